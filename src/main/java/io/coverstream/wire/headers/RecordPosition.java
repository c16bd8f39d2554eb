package io.coverstream.wire.headers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Where a user's record was first written. It travels in headers, as text. */
public record RecordPosition(String topic, int partition, long offset) {
  /** The prefix of every header of ours. */
  public static final String HEADER_PREFIX = "coverstream.";

  private static final String TOPIC = HEADER_PREFIX + "source.topic";
  private static final String PARTITION = HEADER_PREFIX + "source.partition";
  private static final String OFFSET = HEADER_PREFIX + "source.offset";

  public static RecordPosition of(ConsumerRecord<?, ?> record) {
    return new RecordPosition(record.topic(), record.partition(), record.offset());
  }

  public void addTo(Headers headers) {
    headers.add(TOPIC, topic.getBytes(UTF_8));
    headers.add(PARTITION, Integer.toString(partition).getBytes(UTF_8));
    headers.add(OFFSET, Long.toString(offset).getBytes(UTF_8));
  }

  /** Returns the origin that {@link #addTo} wrote, if these headers have one. */
  public static Optional<RecordPosition> in(Headers headers) {
    String topic = text(headers, TOPIC);
    String partition = text(headers, PARTITION);
    String offset = text(headers, OFFSET);
    if (topic == null || partition == null || offset == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          new RecordPosition(topic, Integer.parseInt(partition), Long.parseLong(offset)));
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  static @Nullable String text(Headers headers, String key) {
    Header header = headers.lastHeader(key);
    return header == null || header.value() == null ? null : new String(header.value(), UTF_8);
  }

  @Override
  public String toString() {
    return topic + "-" + partition + "@" + offset;
  }
}
