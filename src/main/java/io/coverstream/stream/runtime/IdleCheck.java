package io.coverstream.stream.runtime;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.wire.headers.InputHeaders;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns off Streams' check of idle inputs, which every edge would pay for, unless bare tombstones
 * are in use.
 *
 * <p>The check merges the inputs by timestamp, which is all the order that a bare tombstone has.
 * Without it, the job holds such a tombstone until it has read the edges before it. But an edge
 * that was sent after the tombstone could be read first, above all in a backlog.
 */
final class IdleCheck {
  private static final Logger LOG = LoggerFactory.getLogger(IdleCheck.class);

  /** How many records of each partition count as recent, beside those that are unread. */
  private static final int RECENT = 100;

  private IdleCheck() {}

  static Settings decide(Settings settings) {
    if (settings.given().containsKey(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG)) {
      return settings;
    } else if (TopicAdmin.untilKafkaAnswers(() -> hasRecentBareTombstone(settings))) {
      LOG.warn(
          "Hypergraphs have been closed with bare tombstones, so the job merges its inputs by time, which is slower");
      return settings;
    }
    return settings.with(
        StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
  }

  private static boolean hasRecentBareTombstone(Settings settings) {
    try (TopicAdmin admin = new TopicAdmin(settings);
        TopicReader reader = new TopicReader(settings, settings.topics().hypergraphs())) {
      Map<TopicPartition, Long> read = admin.committed(settings.applicationId());
      Map<TopicPartition, Long> from = new HashMap<>(reader.beginnings());
      from.replaceAll(
          (partition, start) -> Math.max(start, read.getOrDefault(partition, 0L) - RECENT));
      reader.seek(from);
      boolean[] found = {false};
      reader.readUpTo(
          reader.ends(),
          record -> {
            found[0] = record.value() == null && InputHeaders.changeOf(record.headers()) == null;
            return !found[0];
          });
      return found[0];
    }
  }
}
