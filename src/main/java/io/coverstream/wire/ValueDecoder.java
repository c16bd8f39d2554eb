package io.coverstream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.settings.Settings;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Decodes the values of a topic on which a null value is a bad record. */
public final class ValueDecoder<T extends SpecificRecord> {
  private final Deserializer<T> deserializer;

  public ValueDecoder(Class<T> type, Settings settings) {
    deserializer = AvroSerdes.of(type, settings.given()).deserializer();
  }

  /** Returns a record's key as text, which is empty for a null key. */
  public static String keyOf(ConsumerRecord<byte[], byte[]> record) {
    return record.key() == null ? "" : new String(record.key(), UTF_8);
  }

  public T decode(ConsumerRecord<byte[], byte[]> record) {
    return decode(record.topic(), record.headers(), record.value());
  }

  /** Throws {@link BadRecordException} if the record is at fault. */
  public T decode(String topic, Headers headers, byte @Nullable [] value) {
    if (value == null) {
      throw new BadRecordException(Reason.MISSING_VALUE, "the value is null");
    }
    return deserializer.deserialize(topic, headers, value);
  }
}
