package io.coverstream.stream.input;

import io.coverstream.wire.headers.RecordPosition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A user's record as it came, unchecked, with where it was first written. */
public final class InputRecord {

  private final byte @Nullable [] key;
  private final byte @Nullable [] value;
  private final Headers headers;
  private final long timestamp;
  private final RecordPosition origin;

  public InputRecord(
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers,
      long timestamp,
      RecordPosition origin) {
    this.key = key;
    this.value = value;
    this.headers = headers;
    this.timestamp = timestamp;
    this.origin = origin;
  }

  public byte @Nullable [] key() {
    return key;
  }

  public byte @Nullable [] value() {
    return value;
  }

  public Headers headers() {
    return headers;
  }

  public long timestamp() {
    return timestamp;
  }

  public RecordPosition origin() {
    return origin;
  }

  /** Returns a bound on the bytes that the headers take in a record. */
  public long headerBytes() {
    long bytes = 0;
    for (Header header : headers.toArray()) {
      bytes += 10 + 3L * header.key().length() + length(header.value());
    }
    return bytes;
  }

  /** Returns a bound on the bytes of the key, the value and the headers. */
  public long bytes() {
    return headerBytes() + length(key) + length(value);
  }

  private static int length(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }
}
