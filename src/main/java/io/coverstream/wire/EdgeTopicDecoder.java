package io.coverstream.wire;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.settings.Settings;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the values of the edges' topic, each of which is a {@link Hyperedge} or a {@link Change}.
 */
public final class EdgeTopicDecoder {
  private final ValueDecoder<Hyperedge> edges;
  private final ValueDecoder<Change> changes;

  public EdgeTopicDecoder(Settings settings) {
    edges = new ValueDecoder<>(Hyperedge.class, settings);
    changes = new ValueDecoder<>(Change.class, settings);
  }

  /** Throws {@link BadRecordException} if the record is at fault. */
  public SpecificRecord decode(String topic, Headers headers, byte @Nullable [] value) {
    try {
      return edges.decode(topic, headers, value);
    } catch (BadRecordException notAnEdge) {
      if (!notAnEdge.isOtherRecord()) {
        throw notAnEdge;
      }
      try {
        return changes.decode(topic, headers, value);
      } catch (BadRecordException notAChange) {
        throw notAChange.isOtherRecord() ? notAnEdge : notAChange;
      }
    }
  }

  public SpecificRecord decode(ConsumerRecord<byte[], byte[]> record) {
    return decode(record.topic(), record.headers(), record.value());
  }

  /** Returns the record's change, or null for an edge and for a bad record. */
  public @Nullable Change changeIn(ConsumerRecord<byte[], byte[]> record) {
    try {
      return decode(record) instanceof Change change ? change : null;
    } catch (BadRecordException e) {
      return null;
    }
  }
}
