package io.coverstream.wire.decode;

import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import org.apache.avro.Schema;

/**
 * Passes over the fields that a writer has and we lack. Avro's own skipping follows the writer's
 * schema wherever it leads: down a recursive type until the stack ends, or through millions of
 * items that take no bytes. Here both have fixed bounds, so the verdict is the same on every JVM.
 */
public final class FieldSkipper {
  private static final int MAX_DEPTH = 200;
  private static final int FREE_STEPS = 10_000;
  private static final int STEPS_PER_BYTE = 16;

  private final BoundedDecoder in;
  private long steps;

  public FieldSkipper(BoundedDecoder in) {
    this.in = in;
    this.steps = FREE_STEPS + (long) STEPS_PER_BYTE * in.remaining();
  }

  public void skip(Schema schema) {
    skip(schema, 0);
  }

  private void skip(Schema schema, int depth) {
    if (depth > MAX_DEPTH) {
      throw new BadRecordException(
          Reason.TOO_LARGE, "values nest more than " + MAX_DEPTH + " deep");
    }
    if (--steps < 0) {
      throw new BadRecordException(Reason.TOO_LARGE, "there are far more values than bytes");
    }
    switch (schema.getType()) {
      case NULL -> {}
      case BOOLEAN -> in.readBoolean();
      case INT, ENUM -> in.readInt();
      case LONG -> in.readLong();
      case FLOAT -> in.readFloat();
      case DOUBLE -> in.readDouble();
      case STRING, BYTES -> in.skipBytes();
      case FIXED -> in.skipFixed(schema.getFixedSize());
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          skip(field.schema(), depth + 1);
        }
      }
      case UNION -> skip(schema.getTypes().get(in.readBranch(schema.getTypes().size())), depth + 1);
      case ARRAY -> skipBlocks(schema.getElementType(), false, depth + 1);
      case MAP -> skipBlocks(schema.getValueType(), true, depth + 1);
    }
  }

  private void skipBlocks(Schema item, boolean keyed, int depth) {
    for (long count = in.blockCount(); count > 0; count = in.blockCount()) {
      int end = in.blockEnd();
      for (long i = 0; i < count; i++) {
        if (keyed) {
          in.skipBytes();
        }
        skip(item, depth);
      }
      in.checkBlockEnd(end);
    }
  }
}
