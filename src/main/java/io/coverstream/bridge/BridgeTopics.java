package io.coverstream.bridge;

import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.names.Text;
import io.coverstream.settings.SettingException;
import io.coverstream.settings.TopicNames;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.RecordLimit;
import io.coverstream.stream.store.Stores;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;

/**
 * What a bridge learns from the job's topics. It creates none of them.
 *
 * @param homes how many partitions the job spreads hypergraphs over
 */
record BridgeTopics(int homes, RecordLimit limit) {
  /** A truncated dead letter must fit, with the most headers that it keeps. */
  private static final int LEAST_MESSAGE_BYTES = 1 << 17;

  /** Refuses the job's own topics: what the bridge wrote would come back to it, without end. */
  static void checkSource(String source, Map<String, ?> settings) {
    TopicNames job = TopicNames.from(settings);
    List<String> ours = new ArrayList<>(job.inputs());
    ours.addAll(List.of(job.assignments(), job.covers(), job.deadLetters()));
    ours.addAll(Stores.changelogs(TopicNames.applicationId(settings)));
    if (!source.matches("[\\w.-]{1,249}") || source.matches("\\.\\.?")) {
      throw new UsageException("--from takes the name of one topic, not " + Text.quote(source));
    } else if (ours.contains(source)) {
      throw new UsageException(
          "--from %s is one of the job's topics, so the bridge would read its own output"
              .formatted(Text.quote(source)));
    }
  }

  static BridgeTopics read(String source, Map<String, ?> settings) {
    TopicNames job = TopicNames.from(settings);
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      requireSource(admin, source, settings);
      int edges = admin.requireTopic(job.hyperedges());
      admin.requireTopic(job.deadLetters());
      int homes = admin.partitionCounts(List.of(job.reroute())).getOrDefault(job.reroute(), edges);
      return new BridgeTopics(Math.min(homes, edges), limit(admin, settings));
    }
  }

  static void requireSource(TopicAdmin admin, String source, Map<String, ?> settings) {
    if (admin.partitionCounts(List.of(source)).isEmpty()) {
      throw new UsageException(
          "the topic %s does not exist at %s; check --from"
              .formatted(Text.quote(source), settings.get("bootstrap.servers")));
    }
  }

  /** Returns the least of the producer's limit and those of the topics that it writes. */
  static RecordLimit limit(TopicAdmin admin, Map<String, ?> settings) {
    TopicNames job = TopicNames.from(settings);
    int least = KafkaClients.maxRequestBytes(settings);
    List<String> written = List.of(job.hyperedges(), job.deadLetters());
    for (var topic : admin.setting(written, TopicConfig.MAX_MESSAGE_BYTES_CONFIG).entrySet()) {
      int bytes = Integer.parseInt(topic.getValue());
      if (bytes < LEAST_MESSAGE_BYTES) {
        throw new SettingException(
            "the topic '%s' has max.message.bytes=%d; the bridge needs %d at least"
                .formatted(topic.getKey(), bytes, LEAST_MESSAGE_BYTES));
      }
      least = Math.min(least, bytes);
    }
    return RecordLimit.under(least);
  }
}
