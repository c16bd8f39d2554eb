package io.coverstream.wire;

import org.apache.kafka.common.errors.SerializationException;

/** The record itself is at fault, so trying it again cannot help. Never thrown for an outage. */
public final class BadRecordException extends SerializationException {
  private static final long serialVersionUID = 1L;

  private final Reason reason;

  public BadRecordException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
