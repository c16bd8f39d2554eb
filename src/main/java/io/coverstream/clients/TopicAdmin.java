package io.coverstream.clients;

import io.coverstream.core.names.Text;
import io.coverstream.settings.SettingException;
import io.coverstream.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks at and changes topics, and says plainly when the cluster does not answer. */
public final class TopicAdmin implements AutoCloseable {
  private static final Duration APPEARANCE_TIMEOUT = Duration.ofSeconds(10);

  private static final Duration TRANSACTION_TIMEOUT = Duration.ofMinutes(2);

  /** How long a person may wait for Kafka before being told so. */
  private static final long QUIET_MS = 3_000;

  private static final Logger LOG = LoggerFactory.getLogger(TopicAdmin.class);

  /** Kafka did not answer in time. Nothing is known to be wrong with the request. */
  public static final class NoAnswerException extends KafkaException {
    private static final long serialVersionUID = 1L;

    NoAnswerException(String servers) {
      super(
          "no answer from Kafka at "
              + servers
              + "; check the address, that the broker is up, and security.protocol");
    }
  }

  private final Admin admin;
  private final String servers;
  private volatile boolean saidWaiting;

  public TopicAdmin(Settings settings) {
    admin = KafkaClients.admin(settings);
    servers = settings.bootstrapServers();
  }

  /** Repeats a call for as long as Kafka does not answer. Each try has waited for its time-out. */
  public static <T> T untilKafkaAnswers(Supplier<T> call) {
    while (true) {
      try {
        return call.get();
      } catch (NoAnswerException e) {
        LOG.warn("Waiting: {}", e.getMessage());
      }
    }
  }

  public Admin admin() {
    return admin;
  }

  /** Describes those topics that exist, by name. */
  public Map<String, TopicDescription> describe(Collection<String> topics) {
    Map<String, TopicDescription> found = new TreeMap<>();
    admin
        .describeTopics(topics)
        .topicNameValues()
        .forEach(
            (name, answer) ->
                awaitOn(name, "Describe", answer, UnknownTopicOrPartitionException.class)
                    .ifPresent(topic -> found.put(name, topic)));
    return found;
  }

  /** Returns the partition counts of those topics that exist. */
  public Map<String, Integer> partitionCounts(Collection<String> topics) {
    Map<String, Integer> counts = new TreeMap<>();
    describe(topics).forEach((name, topic) -> counts.put(name, topic.partitions().size()));
    return counts;
  }

  /** Returns a topic's partition count, and refuses a topic that does not exist. */
  public int requireTopic(String topic) {
    Integer partitions = partitionCounts(List.of(topic)).get(topic);
    if (partitions == null) {
      throw new SettingException(
          ("the topic '%s' does not exist at %s; start the job once to create it, or check the"
                  + " coverstream.topic settings")
              .formatted(topic, servers));
    }
    return partitions;
  }

  /** Returns all partitions of those topics that exist. */
  public List<TopicPartition> partitions(Collection<String> topics) {
    List<TopicPartition> all = new ArrayList<>();
    partitionCounts(topics)
        .forEach(
            (topic, count) ->
                IntStream.range(0, count)
                    .forEach(number -> all.add(new TopicPartition(topic, number))));
    return all;
  }

  /** Returns the first offsets that retention has left. */
  public Map<TopicPartition, Long> starts(Collection<TopicPartition> partitions) {
    return offsets(partitions, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
  }

  public Map<TopicPartition, Long> ends(
      Collection<TopicPartition> partitions, IsolationLevel level) {
    return offsets(partitions, OffsetSpec.latest(), level);
  }

  /**
   * Returns a topic's high watermarks, once each transaction under them has committed or aborted.
   */
  public Map<TopicPartition, Long> decidedEnds(String topic) {
    Map<TopicPartition, Long> written =
        ends(partitions(List.of(topic)), IsolationLevel.READ_UNCOMMITTED);
    Polling.until(
        TRANSACTION_TIMEOUT,
        () ->
            ends(written.keySet(), IsolationLevel.READ_COMMITTED).entrySet().stream()
                .allMatch(stable -> stable.getValue() >= written.getOrDefault(stable.getKey(), 0L)),
        "a transaction on the topic '%s' has been open for %d s; see kafka-transactions.sh"
            .formatted(topic, TRANSACTION_TIMEOUT.toSeconds()));
    return written;
  }

  /** Returns whether a group is known to have no members. A user who may not ask cannot know. */
  public boolean isEmptyGroup(String group) {
    try {
      return awaitUnless(
              admin.describeConsumerGroups(List.of(group)).all(), GroupIdNotFoundException.class)
          .map(groups -> groups.values().stream().allMatch(found -> found.members().isEmpty()))
          .orElseGet(() -> committed(group).isEmpty());
    } catch (KafkaException e) {
      if (Causes.include(e, AuthorizationException.class)) {
        return false;
      }
      throw e;
    }
  }

  /** Returns the offsets that a group has committed, which are none if there is no such group. */
  public Map<TopicPartition, Long> committed(String group) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    commits(group).forEach((partition, commit) -> offsets.put(partition, commit.offset()));
    return offsets;
  }

  /** As {@link #committed}, with each offset's metadata. */
  public Map<TopicPartition, OffsetAndMetadata> commits(String group) {
    Map<TopicPartition, OffsetAndMetadata> commits =
        new HashMap<>(
            awaitUnless(
                    admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata(),
                    GroupIdNotFoundException.class)
                .orElse(Map.of()));
    commits.values().removeIf(Objects::isNull);
    return commits;
  }

  /** Streams puts its stream time in the metadata. The tools that set offsets put nothing. */
  public static boolean isFromStreams(OffsetAndMetadata commit) {
    return !commit.metadata().isEmpty();
  }

  /** Returns a topic's id. The broker that is asked may not yet know of a topic just created. */
  public Uuid awaitTopicId(String topic) {
    Map<String, TopicDescription> found = new TreeMap<>();
    Polling.until(
        APPEARANCE_TIMEOUT,
        () -> {
          found.putAll(describe(List.of(topic)));
          return !found.isEmpty();
        },
        "the topic '" + topic + "' has not appeared at " + servers);
    return Objects.requireNonNull(found.get(topic)).topicId();
  }

  /** Creates topics. Another instance may be doing the same. */
  public void create(List<NewTopic> topics) {
    admin
        .createTopics(topics)
        .values()
        .forEach((name, answer) -> awaitOn(name, "Create", answer, TopicExistsException.class));
  }

  /** Adds partitions. Another instance may be doing the same. */
  public void grow(String topic, int partitions) {
    awaitOn(
        topic,
        "Alter",
        admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions))).all(),
        InvalidPartitionsException.class);
  }

  public void delete(Collection<String> topics) {
    admin
        .deleteTopics(topics)
        .topicNameValues()
        .forEach(
            (name, answer) ->
                awaitOn(name, "Delete", answer, UnknownTopicOrPartitionException.class));
  }

  /** Changes one setting of a topic. */
  public void set(String topic, String key, String value) {
    AlterConfigOp change = new AlterConfigOp(new ConfigEntry(key, value), AlterConfigOp.OpType.SET);
    awaitOn(
        topic,
        "AlterConfigs",
        admin
            .incrementalAlterConfigs(
                Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(change)))
            .all());
  }

  /** Returns the settings that a topic has of its own, and not from the broker. */
  public Map<String, String> ownSettings(String topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    Map<String, String> own = new HashMap<>();
    awaitOn(topic, "DescribeConfigs", admin.describeConfigs(List.of(resource)).all())
        .orElseThrow()
        .values()
        .stream()
        .flatMap(config -> config.entries().stream())
        .filter(entry -> entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
        .forEach(entry -> own.put(entry.name(), entry.value()));
    return own;
  }

  /** Returns one setting of those topics whose settings we may and can read. */
  public Map<String, String> setting(Collection<String> topics, String key) {
    Map<String, String> values = new TreeMap<>();
    admin
        .describeConfigs(
            topics.stream()
                .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                .toList())
        .values()
        .forEach(
            (topic, answer) ->
                awaitUnless(
                        answer,
                        AuthorizationException.class,
                        UnknownTopicOrPartitionException.class)
                    .map(config -> config.get(key))
                    .map(entry -> entry.value())
                    .ifPresent(value -> values.put(topic.name(), value)));
    return values;
  }

  /** Waits for an answer of {@link #admin}. */
  public <T> T await(Future<T> answer) {
    return awaitUnless(answer).orElseThrow();
  }

  /** Waits for an answer of {@link #admin}, which is empty after an expected kind of failure. */
  public <T> Optional<T> awaitUnless(Future<T> answer, Class<?>... expected) {
    try {
      try {
        return Optional.ofNullable(answer.get(QUIET_MS, TimeUnit.MILLISECONDS));
      } catch (java.util.concurrent.TimeoutException slow) {
        if (!saidWaiting) {
          saidWaiting = true;
          LOG.warn("Kafka at {} has not answered yet; still trying", servers);
        }
        return Optional.ofNullable(answer.get());
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      for (Class<?> kind : expected) {
        if (kind.isInstance(cause)) {
          return Optional.empty();
        }
      }
      if (cause instanceof TimeoutException) {
        throw new NoAnswerException(servers);
      } else if (cause instanceof InvalidTopicException) {
        throw new SettingException("check the coverstream.topic settings: " + cause.getMessage());
      }
      throw new KafkaException("Kafka at " + servers + " refused a request", cause);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  /**
   * As {@link #awaitUnless}, and names the topic and the missing permission, which Kafka does not.
   */
  private <T> Optional<T> awaitOn(
      String topic, String operation, Future<T> answer, Class<?>... expected) {
    try {
      return awaitUnless(answer, expected);
    } catch (KafkaException e) {
      if (e.getCause() instanceof AuthorizationException) {
        throw new TopicAuthorizationException(
            "this user lacks the permission %s on the topic %s at %s"
                .formatted(operation, Text.quote(topic), servers),
            Set.of(topic));
      }
      throw e;
    }
  }

  private Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which, IsolationLevel level) {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions.forEach(partition -> wanted.put(partition, which));
    ListOffsetsResult answers = admin.listOffsets(wanted, new ListOffsetsOptions(level));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    for (TopicPartition partition : partitions) {
      awaitOn(partition.topic(), "Describe", answers.partitionResult(partition))
          .ifPresent(found -> offsets.put(partition, found.offset()));
    }
    return offsets;
  }
}
