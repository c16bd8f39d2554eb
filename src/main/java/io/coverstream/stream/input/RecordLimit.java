package io.coverstream.stream.input;

import io.coverstream.core.names.Text;
import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.InputHeaders;
import java.util.Arrays;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Keeps copies of users' records within what Kafka takes, since one that it refused would stop the
 * stream at every start. Internal.
 *
 * @param bytes the most that the key, value and headers of one output record may take
 */
public record RecordLimit(int bytes) {
  /** Room for the framing of a record and its batch. */
  private static final int FRAMING_BYTES = 1024;

  private static final int MESSAGE_CHARS = 1_000;

  /** Room for the headers that we add to a copy of a user's record. */
  private static final int OUR_HEADER_BYTES = 4 * MESSAGE_CHARS;

  /** How much of the key and of the value a dead letter keeps, when all is too much. */
  private static final int TRUNCATED_BYTES = 1_024;

  /** Returns the limit under a {@code max.request.size} or a {@code max.message.bytes}. */
  public static RecordLimit under(int kafkaLimit) {
    return new RecordLimit(kafkaLimit - FRAMING_BYTES);
  }

  /** Refuses a record whose headers would leave its outputs no room. */
  public static void checkHeaders(InputRecord record) {
    InputChecks.checkHeaders(record);
  }

  public boolean fitsCopyOf(InputRecord record) {
    return record.bytes() + OUR_HEADER_BYTES <= bytes;
  }

  /** Returns a record's dead letter, which is cut short if the whole would not fit. */
  public Record<byte[], byte[]> deadLetter(
      InputRecord record, Reason reason, String message, long now) {
    boolean whole = fitsCopyOf(record);
    boolean keepHeaders = whole || record.headerBytes() <= InputChecks.HEADER_BYTES;
    Headers headers = keepHeaders ? InputHeaders.forCopy(record.headers()) : new RecordHeaders();
    String text = Text.printable(message.substring(0, Math.min(message.length(), MESSAGE_CHARS)));
    String shown = text.substring(0, Math.min(text.length(), MESSAGE_CHARS));
    new DeadLetter(reason.code(), shown, record.origin(), !whole).addTo(headers);
    byte[] key = whole ? record.key() : start(record.key());
    byte[] value = whole ? record.value() : start(record.value());
    return new Record<>(key, value, now, headers);
  }

  private static byte @Nullable [] start(byte @Nullable [] bytes) {
    return bytes == null ? null : Arrays.copyOf(bytes, Math.min(bytes.length, TRUNCATED_BYTES));
  }
}
