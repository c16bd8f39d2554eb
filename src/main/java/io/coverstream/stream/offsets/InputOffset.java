package io.coverstream.stream.offsets;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import org.jspecify.annotations.Nullable;

/**
 * How far a task has applied one of its input topics. It commits with the rest of the state, so it
 * stays true when the consumer group's offsets expire or are reset.
 *
 * <p>Its row is a version, the offset and the topic's id. Version 2 has the same fields, and says
 * that the stores have their marks.
 *
 * @param topicId Kafka's id, which differs when a topic of the same name is created again
 * @param next the offset after the last record that was applied
 */
public record InputOffset(String topicId, long next) {
  private static final int VERSION = 2;

  byte[] encode() {
    return RowEncoder.versioned(VERSION, 40).varLong(next).text(topicId).toArray();
  }

  static boolean saysStoresAreMarked(byte @Nullable [] row) {
    return row != null && row[0] > 1;
  }

  static InputOffset decode(byte[] row) {
    RowDecoder in = RowDecoder.versioned(VERSION, row, "an input's offset");
    long next = in.varLong();
    return new InputOffset(in.text(), next);
  }
}
