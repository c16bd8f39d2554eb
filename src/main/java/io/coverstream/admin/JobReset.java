package io.coverstream.admin;

import io.coverstream.clients.Polling;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.store.Stores;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;

/**
 * What a reset deletes, and the deleting.
 *
 * <p>Output goes with the state: a job that starts again numbers its edges from 1, and would
 * contradict it. A topic is emptied by creating it anew, since deleted records would look to {@code
 * verify} like retention.
 */
public final class JobReset {
  private static final Duration DELETION_TIMEOUT = Duration.ofSeconds(60);

  private final TopicAdmin admin;
  private final String servers;
  private final String group;
  private final List<String> internal;
  private final List<String> kept;
  private final List<NewTopic> emptied = new ArrayList<>();
  private final Map<String, Uuid> oldIds = new HashMap<>();

  /** Looks at the cluster and changes nothing. Refuses while the job runs. */
  public JobReset(Settings settings, TopicAdmin admin, boolean inputsToo) {
    this.admin = admin;
    servers = settings.bootstrapServers();
    group = settings.applicationId();
    TopicNames topics = settings.topics();
    List<String> inputs = List.of(topics.hypergraphs(), topics.hyperedges());
    List<String> ours = new ArrayList<>(Stores.changelogs(group));
    ours.add(topics.reroute());
    internal = List.copyOf(admin.partitionCounts(ours).keySet());
    List<String> toEmpty = new ArrayList<>(topics.outputs());
    if (inputsToo) {
      toEmpty.addAll(inputs);
    }
    kept = inputsToo ? List.of() : List.copyOf(admin.partitionCounts(inputs).keySet());
    admin.describe(toEmpty).values().forEach(topic -> emptied.add(twinOf(topic)));
    if (internal.isEmpty() && emptied.isEmpty()) {
      throw new UsageException(
          "none of the job's topics is at " + servers + "; check the address and the settings");
    }
    // With the wrong application.id, or with the inputs, the topics may be another job's.
    boolean othersMatter = internal.isEmpty() || inputsToo;
    Set<String> names = admin.await(admin.admin().listTopics().names());
    for (GroupListing listing : admin.await(admin.admin().listGroups().all())) {
      String id = listing.groupId();
      if (isRunning(listing)
          && (id.equals(group)
              || (othersMatter && isJobThatReads(id, topics.hyperedges(), names)))) {
        throw running(id);
      }
    }
  }

  public List<String> describe() {
    List<String> lines = new ArrayList<>();
    lines.add("At " + Text.printable(servers) + ", reset will:");
    lines.add("  delete the consumer group " + Text.printable(group) + ", with its offsets");
    internal.forEach(name -> lines.add("  delete the topic " + name));
    emptied.forEach(topic -> lines.add("  delete every record of the topic " + topic.name()));
    kept.forEach(name -> lines.add("  keep the topic " + name + ", for the job to read again"));
    if (internal.isEmpty()) {
      lines.add(
          "Warning: this application.id has no state here. If the job runs under another one,"
              + " these are its topics.");
    }
    return lines;
  }

  public void run() {
    // First, since the broker refuses this if an instance has started since the check.
    try {
      admin.awaitUnless(
          admin.admin().deleteConsumerGroups(List.of(group)).all(), GroupIdNotFoundException.class);
    } catch (KafkaException e) {
      throw e.getCause() instanceof GroupNotEmptyException ? running(group) : e;
    }
    try {
      admin.delete(internal);
      for (NewTopic topic : emptied) {
        admin.delete(List.of(topic.name()));
        // Deletion ends a moment after it is accepted, and until then the name is taken.
        until(
            topic.name(),
            () -> {
              admin.create(List.of(topic));
              return admin.describe(List.of(topic.name())).values().stream()
                  .anyMatch(now -> !now.topicId().equals(oldIds.get(topic.name())));
            });
      }
      until(String.join(", ", internal), () -> admin.partitionCounts(internal).isEmpty());
    } catch (KafkaException e) {
      throw new KafkaException(
          "the reset is half done; do not start the job until it has been run to its end", e);
    }
  }

  private static boolean isRunning(GroupListing listing) {
    GroupState state = listing.groupState().orElse(GroupState.UNKNOWN);
    return state != GroupState.EMPTY && state != GroupState.DEAD;
  }

  private boolean isJobThatReads(String id, String edges, Set<String> names) {
    return names.containsAll(Stores.changelogs(id))
        && admin.committed(id).keySet().stream()
            .anyMatch(partition -> partition.topic().equals(edges));
  }

  private static KafkaException running(String group) {
    return new KafkaException(
        ("the job is running: its group %s has members. Stop every instance; one that was killed,"
                + " or that has a group.instance.id, counts until its session times out")
            .formatted(Text.quote(group)));
  }

  /** Returns a topic with the same partitions, replicas and settings of its own. */
  private NewTopic twinOf(TopicDescription topic) {
    oldIds.put(topic.name(), topic.topicId());

    short replicas = (short) topic.partitions().get(0).replicas().size();
    return new NewTopic(topic.name(), topic.partitions().size(), replicas)
        .configs(admin.ownSettings(topic.name()));
  }

  private static void until(String topics, BooleanSupplier done) {
    Polling.until(DELETION_TIMEOUT, done, "Kafka is still deleting " + topics);
  }
}
