package io.coverstream.stream.state.waiting;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.wire.headers.RecordPosition;

/** A partition of one of the two input topics. Kafka keeps order only within one. */
public record Source(boolean definitions, int partition) {
  public static Source of(InputRecord record, TopicNames topics) {
    RecordPosition origin = record.origin();
    return new Source(origin.topic().equals(topics.hypergraphs()), origin.partition());
  }

  RowEncoder writeTo(RowEncoder out) {
    return out.uint8(definitions ? 1 : 0).varLong(partition);
  }

  static Source readFrom(RowDecoder in) {
    return new Source(in.uint8() == 1, in.varInt());
  }
}
