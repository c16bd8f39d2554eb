package io.coverstream.wire;

import org.apache.kafka.common.errors.SerializationException;

/** The record itself is at fault, so trying it again cannot help. Never thrown for an outage. */
public final class BadRecordException extends SerializationException {
  private static final long serialVersionUID = 1L;

  private final Reason reason;
  private final boolean otherRecord;

  public BadRecordException(Reason reason, String message) {
    this(reason, message, false);
  }

  /** {@code otherRecord} says that the value is not the record asked for, so it may be another. */
  BadRecordException(Reason reason, String message, boolean otherRecord) {
    super(message);
    this.reason = reason;
    this.otherRecord = otherRecord;
  }

  boolean isOtherRecord() {
    return otherRecord;
  }

  public Reason reason() {
    return reason;
  }
}
