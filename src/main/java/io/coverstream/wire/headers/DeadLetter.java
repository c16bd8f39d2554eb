package io.coverstream.wire.headers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.wire.Reason;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.header.Headers;

/**
 * What the headers of a dead letter say. Its key and value are the original bytes.
 *
 * @param reason a {@link Reason#code}, kept as text so that newer codes can be read
 * @param truncated whether the original was too large to copy whole; it is then at {@code origin}
 */
public record DeadLetter(String reason, String message, RecordPosition origin, boolean truncated) {
  private static final String REASON = RecordPosition.HEADER_PREFIX + "reason";
  private static final String MESSAGE = RecordPosition.HEADER_PREFIX + "message";
  private static final String TRUNCATED = RecordPosition.HEADER_PREFIX + "truncated";

  /** Returns whether this says what happened to an input topic, and so stands for no record. */
  public boolean isNotice() {
    return reason.equals(Reason.INPUT_LOST.code()) || reason.equals(Reason.INPUT_REPLACED.code());
  }

  public void addTo(Headers headers) {
    headers.add(REASON, reason.getBytes(UTF_8));
    headers.add(MESSAGE, message.getBytes(UTF_8));
    origin.addTo(headers);
    if (truncated) {
      headers.add(TRUNCATED, "true".getBytes(UTF_8));
    }
  }

  /** Returns the dead letter that these headers describe, if they do. */
  public static Optional<DeadLetter> in(Headers headers) {
    String reason = RecordPosition.text(headers, REASON);
    if (reason == null) {
      return Optional.empty();
    }
    String message = Objects.requireNonNullElse(RecordPosition.text(headers, MESSAGE), "");
    boolean truncated = headers.lastHeader(TRUNCATED) != null;
    return RecordPosition.in(headers)
        .map(origin -> new DeadLetter(reason, message, origin, truncated));
  }
}
