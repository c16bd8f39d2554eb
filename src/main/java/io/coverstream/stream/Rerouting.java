package io.coverstream.stream;

import io.coverstream.settings.TopicNames;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.streams.processor.StreamPartitioner;

/**
 * The rules of the internal topic that takes a record to its hypergraph's home partition.
 *
 * <p>That topic's partition count is what fixes the homes. Partitions added to the input topics
 * later only pass their records on, so no hypergraph ever moves away from its state.
 */
final class Rerouting {
  static final Duration RETENTION = Duration.ofDays(7);

  private Rerouting() {}

  /** Explicit, since a partitioner.class in the settings would send records round for ever. */
  @SuppressWarnings("removal") // The deprecated form is still the one abstract method.
  static StreamPartitioner<byte[], byte[]> toHome() {
    return (topic, key, value, partitions) ->
        Optional.of(Set.of(TopicNames.partitionOf(key, partitions)));
  }

  /** Keeps a record's place among the other inputs, but not so old that retention would take it. */
  static long timestamp(long original, long now) {
    return Math.min(now, Math.max(original, now - Duration.ofDays(1).toMillis()));
  }
}
