package io.coverstream.wire;

import io.coverstream.core.names.Text;
import io.coverstream.wire.decode.RecordReader;
import io.coverstream.wire.decode.RecordShape;
import io.coverstream.wire.headers.InputHeaders;
import io.coverstream.wire.headers.SchemaIdFrame;
import io.coverstream.wire.registry.SchemaId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the two serdes share: Kafka's interfaces, null for null, and the memory of how to read each
 * writer's schema and how to write to each topic. Thread-safe.
 */
public abstract class RecordSerde<T extends SpecificRecord> implements Serde<T> {
  private static final Logger LOG = LoggerFactory.getLogger(RecordSerde.class);
  private static final int MAX_READERS = 1_000;

  /** Reads the values of one schema. Their Avro bytes begin at {@code start}. */
  public interface ValueReader<T> {
    T read(@Nullable Headers headers, byte[] bytes, int start);
  }

  /** Writes the values of one topic. */
  public interface ValueWriter<T> {
    byte[] write(@Nullable Headers headers, T record);
  }

  /** An id alone is not enough: a registry with contexts resolves it by subject. */
  private record Source(String topic, SchemaId id) {}

  private final Map<String, ValueWriter<T>> writers = new ConcurrentHashMap<>();
  private final Map<Source, ValueReader<T>> readers = new ConcurrentHashMap<>();
  private final Set<Source> warned = ConcurrentHashMap.newKeySet();

  /** The value is not the record that was asked for at all, so it may be another of ours. */
  public static BadRecordException otherRecord(String message) {
    return new BadRecordException(Reason.WRONG_TYPE, message, true);
  }

  protected static BadRecordException unknownSchema(SchemaId id) {
    return new BadRecordException(Reason.UNKNOWN_SCHEMA, "the registry has no schema with " + id);
  }

  /** Settles the schema under which records go to {@code topic}. */
  protected abstract ValueWriter<T> newWriter(String topic);

  /** Throws {@link BadRecordException} if the registry lacks the schema. */
  protected abstract ValueReader<T> newReader(String topic, SchemaId id);

  final ValueWriter<T> writerFor(String topic) {
    // Not computeIfAbsent: a thread that waits for the registry must not hold a lock.
    ValueWriter<T> writer = writers.get(topic);
    if (writer == null) {
      writer = newWriter(topic);
      writers.put(topic, writer);
    }
    return writer;
  }

  public final void warnOnceOfAMissingId(String topic, SchemaId id, RecordReader<T> reader) {
    List<Schema.Field> skipped = reader.skippedInPlaceOfAnId();
    if (!skipped.isEmpty() && warned.size() < MAX_READERS && warned.add(new Source(topic, id))) {
      LOG.warn(
          "The schema with {} on topic {} gives its edges no id, so an edge that is sent twice is"
              + " colored twice. Its fields {} are ignored; if one of them is the id, name it id",
          id,
          Text.quote(topic),
          RecordShape.names(skipped));
    }
  }

  private byte[] write(String topic, @Nullable Headers headers, T record) {
    if (headers != null && headers.lastHeader(InputHeaders.VALUE_SCHEMA) != null) {
      // Left over from another record, it would win over our prefix in every reader.
      headers.remove(InputHeaders.VALUE_SCHEMA);
    }
    return writerFor(topic).write(headers, record);
  }

  private T read(String topic, @Nullable Headers headers, byte[] bytes) {
    SchemaIdFrame frame = SchemaIdFrame.of(headers, bytes);
    Source source = new Source(topic, frame.schemaId());
    ValueReader<T> reader = readers.get(source);
    if (reader == null) {
      reader = newReader(topic, source.id);
      if (readers.size() >= MAX_READERS) {
        readers.clear();
      }
      readers.put(source, reader);
    }
    return reader.read(headers, bytes, frame.start());
  }

  @Override
  public final Serializer<T> serializer() {
    return new Serializer<>() {
      @Override
      public byte @Nullable [] serialize(String topic, @Nullable T record) {
        return serialize(topic, null, record);
      }

      @Override
      public byte @Nullable [] serialize(
          String topic, @Nullable Headers headers, @Nullable T record) {
        return record == null ? null : write(topic, headers, record);
      }
    };
  }

  @Override
  public final Deserializer<T> deserializer() {
    return new Deserializer<>() {
      @Override
      public @Nullable T deserialize(String topic, byte @Nullable [] bytes) {
        return deserialize(topic, null, bytes);
      }

      @Override
      public @Nullable T deserialize(
          String topic, @Nullable Headers headers, byte @Nullable [] bytes) {
        return bytes == null ? null : read(topic, headers, bytes);
      }
    };
  }
}
