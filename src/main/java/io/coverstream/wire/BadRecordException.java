package io.coverstream.wire;

import io.coverstream.wire.registry.SchemaId;
import org.apache.kafka.common.errors.SerializationException;

/** The record itself is at fault, so trying it again cannot help. Never thrown for an outage. */
public final class BadRecordException extends SerializationException {
  private static final long serialVersionUID = 1L;

  private final Reason reason;
  private final boolean otherRecord;

  public BadRecordException(Reason reason, String message) {
    this(reason, message, false);
  }

  private BadRecordException(Reason reason, String message, boolean otherRecord) {
    super(message);
    this.reason = reason;
    this.otherRecord = otherRecord;
  }

  /** The value is not the record that was asked for at all, so it may be another of ours. */
  static BadRecordException otherRecord(String message) {
    return new BadRecordException(Reason.WRONG_TYPE, message, true);
  }

  static BadRecordException unknownSchema(SchemaId id) {
    return new BadRecordException(Reason.UNKNOWN_SCHEMA, "the registry has no schema with " + id);
  }

  boolean isOtherRecord() {
    return otherRecord;
  }

  public Reason reason() {
    return reason;
  }
}
