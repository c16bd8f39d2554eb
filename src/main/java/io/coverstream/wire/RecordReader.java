package io.coverstream.wire;

import io.coverstream.core.names.Text;
import io.coverstream.wire.registry.RegisteredSchema;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.generic.GenericData;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.FastReaderBuilder;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads what one writer's schema wrote as one of our records. Immutable.
 *
 * <p>Every field of ours has a default, so by Avro's rules alone any record would pass for any
 * other. The writer's record must therefore have our name, in whatever namespace. Fields are
 * matched by name and read by Avro's readers; extra ones go to the {@link FieldSkipper}.
 */
final class RecordReader<T extends SpecificRecord> {
  /**
   * One field of the writer's.
   *
   * @param reader null for a field that we lack
   * @param alwaysFits whether every value that the writer may put there is one that ours can hold
   */
  private record Step(
      Schema.Field written,
      int position,
      @Nullable DatumReader<Object> reader,
      boolean alwaysFits) {}

  private final RecordType<T> type;
  private final List<Step> steps = new ArrayList<>();
  private final List<Schema.Field> absent = new ArrayList<>();
  private final @Nullable String refusal;

  private RecordReader(RecordType<T> type, String refusal) {
    this.type = type;
    this.refusal = refusal;
  }

  private RecordReader(RecordType<T> type, Schema writer) {
    this.type = type;
    this.refusal = null;
    for (Schema.Field written : writer.getFields()) {
      Schema.Field ours = type.schema().getField(written.name());
      steps.add(ours == null ? new Step(written, -1, null, true) : step(written, ours));
    }
    for (Schema.Field ours : type.schema().getFields()) {
      if (writer.getField(ours.name()) == null) {
        absent.add(ours);
      }
    }
  }

  /** Returns a reader, which refuses every record if the schema is not of the right type. */
  static <T extends SpecificRecord> RecordReader<T> of(RecordType<T> type, RegisteredSchema found) {
    String wanted = "this topic takes the Avro record " + type.schema().getName();
    if (!found.isAvro()) {
      return new RecordReader<>(type, wanted + ", not " + Text.quote(found.type()));
    }
    Schema writer = found.parse().orElse(null);
    if (writer == null) {
      return new RecordReader<>(type, wanted + ", and the value's schema is not valid Avro");
    }
    if (writer.getType() != Schema.Type.RECORD
        || !writer.getName().equals(type.schema().getName())) {
      String name = writer.isUnion() ? "union" : writer.getFullName();
      return new RecordReader<>(type, wanted + ", not " + Text.quote(name));
    }
    return new RecordReader<>(type, writer);
  }

  private static Step step(Schema.Field written, Schema.Field ours) {
    boolean alwaysFits =
        SchemaCompatibility.checkReaderWriterCompatibility(ours.schema(), written.schema())
                .getType()
            == SchemaCompatibilityType.COMPATIBLE;
    try {
      DatumReader<Object> reader =
          new FastReaderBuilder(GenericData.get())
              .createDatumReader(written.schema(), ours.schema());
      return new Step(written, ours.pos(), reader, alwaysFits);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  T read(byte[] bytes, int start) {
    if (refusal != null) {
      throw new BadRecordException(Reason.WRONG_TYPE, refusal);
    }
    BoundedDecoder in = new BoundedDecoder(bytes, start, type.maxItems());
    FieldSkipper skipper = new FieldSkipper(in);
    T record = type.blank();
    for (Step step : steps) {
      try {
        if (step.reader == null) {
          skipper.skip(step.written.schema());
        } else {
          record.put(step.position, step.reader.read(null, in));
        }
      } catch (BadRecordException e) {
        throw fault(e.reason(), step, String.valueOf(e.getMessage()));
      } catch (IOException | AvroRuntimeException e) {
        throw step.alwaysFits
            ? fault(Reason.MALFORMED, step, "the bytes do not follow the schema")
            : fault(Reason.WRONG_TYPE, step, "expected " + ourType(step));
      }
    }
    if (in.remaining() > 0) {
      throw BoundedDecoder.malformed(in.remaining() + " bytes follow the end of the record");
    }
    for (Schema.Field field : absent) {
      RecordType.setDefault(record, field);
    }
    return record;
  }

  private Schema ourType(Step step) {
    return type.schema().getFields().get(step.position).schema();
  }

  private static BadRecordException fault(Reason reason, Step step, String message) {
    return new BadRecordException(
        reason, "field " + Text.quote(step.written.name()) + ": " + message);
  }
}
