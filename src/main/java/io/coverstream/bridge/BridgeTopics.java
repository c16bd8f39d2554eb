package io.coverstream.bridge;

import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.names.Text;
import io.coverstream.settings.SettingException;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.input.RecordLimit;
import io.coverstream.stream.store.Stores;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.config.TopicConfig;

/**
 * What a bridge learns from its source and the job's topics. It creates none of them.
 *
 * @param homes how many partitions the job spreads hypergraphs over
 */
record BridgeTopics(int sourcePartitions, int homes, RecordLimit limit) {
  /** A truncated dead letter must fit, with the most headers that it keeps. */
  private static final int MIN_MESSAGE_BYTES = 1 << 17;

  /** Refuses the job's own topics: what the bridge wrote would come back to it, without end. */
  static void checkSource(String source, Settings settings) {
    TopicNames job = settings.topics();
    List<String> ours = new ArrayList<>(job.inputs());
    ours.addAll(job.outputs());
    ours.addAll(Stores.changelogs(settings.applicationId()));
    if (!source.matches("[\\w.-]{1,249}") || source.matches("\\.\\.?")) {
      throw new UsageException("--from takes the name of one topic, not " + Text.quote(source));
    } else if (ours.contains(source)) {
      throw new UsageException(
          "--from %s is one of the job's topics, so the bridge would read its own output"
              .formatted(Text.quote(source)));
    }
  }

  static BridgeTopics read(String source, Settings settings) {
    TopicNames job = settings.topics();
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      int sources = requireSource(admin, source, settings);
      int edges = admin.requireTopic(job.hyperedges());
      admin.requireTopic(job.deadLetters());
      int homes = admin.partitionCounts(List.of(job.reroute())).getOrDefault(job.reroute(), edges);
      return new BridgeTopics(sources, Math.min(homes, edges), limit(admin, settings));
    }
  }

  /**
   * Refuses a table's group whose stored rows do not go with its offsets, or with its source.
   * Returns whether it has a changelog yet.
   */
  boolean checkChangelog(String changelog, String group, Settings settings) {
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      // In this order, since another instance may be starting.
      boolean hasRead = !admin.committed(group).isEmpty();
      int partitions = admin.partitionCounts(List.of(changelog)).getOrDefault(changelog, 0);
      if (partitions == 0 && hasRead) {
        throw new UsageException(
            "the group has read events, but has no topic " + changelog + "; give a new --group");
      } else if (partitions != 0 && partitions != sourcePartitions) {
        throw new UsageException(
            "the source's partitions have changed in number, which moves its keys; close the"
                + " hypergraphs, and follow a new snapshot in a new topic");
      }
      String policy =
          admin.setting(List.of(changelog), TopicConfig.CLEANUP_POLICY_CONFIG).get(changelog);
      if (policy != null && !policy.equals(TopicConfig.CLEANUP_POLICY_COMPACT)) {
        throw new SettingException(
            "the topic %s has cleanup.policy=%s, which would delete the table's rows; set it to compact"
                .formatted(changelog, policy));
      }
      return partitions != 0;
    }
  }

  /** Returns the number of the source's partitions. */
  static int requireSource(TopicAdmin admin, String source, Settings settings) {
    Integer partitions = admin.partitionCounts(List.of(source)).get(source);
    if (partitions == null) {
      throw new UsageException(
          "the topic %s does not exist at %s; check --from"
              .formatted(Text.quote(source), settings.bootstrapServers()));
    }
    return partitions;
  }

  /** Returns the least of the producer's limit and those of the topics that it writes. */
  static RecordLimit limit(TopicAdmin admin, Settings settings) {
    TopicNames job = settings.topics();
    int min = KafkaClients.maxRequestBytes(settings);
    List<String> written = List.of(job.hyperedges(), job.deadLetters());
    for (var topic : admin.setting(written, TopicConfig.MAX_MESSAGE_BYTES_CONFIG).entrySet()) {
      int bytes = Integer.parseInt(topic.getValue());
      if (bytes < MIN_MESSAGE_BYTES) {
        throw new SettingException(
            "the topic '%s' has max.message.bytes=%d; the bridge needs %d at least"
                .formatted(topic.getKey(), bytes, MIN_MESSAGE_BYTES));
      }
      min = Math.min(min, bytes);
    }
    return RecordLimit.under(min);
  }
}
