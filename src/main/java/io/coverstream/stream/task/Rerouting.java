package io.coverstream.stream.task;

import io.coverstream.settings.TopicNames;
import io.coverstream.wire.headers.RecordPosition;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.StreamPartitioner;

/**
 * The rules of the internal topic that takes a record to its hypergraph's home partition.
 *
 * <p>That topic's partition count is what fixes the homes. Partitions added to the input topics
 * later only pass their records on, so no hypergraph ever moves away from its state.
 */
public final class Rerouting {
  public static final Duration RETENTION = Duration.ofDays(7);

  private static final String TIMESTAMP = RecordPosition.HEADER_PREFIX + "source.timestamp";

  private Rerouting() {}

  /** Explicit, since a partitioner.class in the settings would send records round for ever. */
  @SuppressWarnings("removal")
  public // The deprecated form is still the one abstract method.
  static StreamPartitioner<byte[], byte[]> toHome() {
    return (topic, key, value, partitions) ->
        Optional.of(Set.of(TopicNames.partitionOf(key, partitions)));
  }

  /** Carries a record's own timestamp in a header, since the broker may refuse it on our topic. */
  static void addTimestamp(Headers headers, long timestamp) {
    headers.add(TIMESTAMP, ByteBuffer.allocate(Long.BYTES).putLong(timestamp).array());
  }

  public static long timestampIn(Headers headers, long otherwise) {
    Header header = headers.lastHeader(TIMESTAMP);
    boolean present =
        header != null && header.value() != null && header.value().length == Long.BYTES;
    return Math.max(0, present ? ByteBuffer.wrap(header.value()).getLong() : otherwise);
  }
}
