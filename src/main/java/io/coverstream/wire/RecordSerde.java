package io.coverstream.wire;

import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** What the two serdes share: Kafka's interfaces, and null for null. */
abstract class RecordSerde<T> implements Serde<T> {
  /** Settles the schema id under which records go to {@code topic}. */
  abstract void prepare(String topic);

  abstract byte[] write(String topic, @Nullable Headers headers, T record);

  abstract T read(String topic, @Nullable Headers headers, byte[] bytes);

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
