package io.coverstream.wire.decode;

import io.coverstream.avro.Hyperedge;
import io.coverstream.core.names.Text;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.RecordSerde;
import io.coverstream.wire.RecordType;
import io.coverstream.wire.registry.RegisteredSchema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads what one writer's schema wrote as one of our records. Immutable.
 *
 * <p>{@link RecordShape} decides whether it is our record, and pairs the fields. Those are read by
 * a {@link FieldReader} each, and the writer's other fields go to the {@link FieldSkipper}.
 */
public final class RecordReader<T extends SpecificRecord> {
  /** One field of the writer's. For a field that we lack, {@code filling} is null. */
  private record Step(Schema.Field written, @Nullable Filling filling) {}

  private record Filling(Schema.Field ours, FieldReader reader) {}

  /** How to read one type at the top of the writer's schema. */
  private sealed interface Branch {}

  private record Accepted(List<Step> steps, List<Schema.Field> absent) implements Branch {}

  private record Refused(Supplier<BadRecordException> fault) implements Branch {}

  private final RecordType<T> type;
  private final boolean isUnion;
  private final List<Branch> branches;

  private RecordReader(RecordType<T> type, boolean isUnion, List<Branch> branches) {
    this.type = type;
    this.isUnion = isUnion;
    this.branches = branches;
  }

  /** Returns a reader, which refuses every record if the schema is not of the right type. */
  public static <T extends SpecificRecord> RecordReader<T> of(
      RecordType<T> type, RegisteredSchema found) {
    return found
        .parse()
        .map(writer -> of(type, writer))
        .orElseGet(
            () ->
                refusing(
                    type,
                    found.isAvro() ? "a schema that is not valid Avro" : Text.quote(found.type())));
  }

  public static <T extends SpecificRecord> RecordReader<T> of(RecordType<T> type, Schema writer) {
    List<Schema> tops = writer.isUnion() ? writer.getTypes() : List.of(writer);
    return new RecordReader<>(
        type, writer.isUnion(), tops.stream().map(top -> branch(type.schema(), top)).toList());
  }

  /** Returns a reader that refuses every record, as being {@code what}. */
  public static <T extends SpecificRecord> RecordReader<T> refusing(
      RecordType<T> type, String what) {
    return new RecordReader<>(type, false, List.of(otherRecord(type.schema(), what)));
  }

  private static Branch otherRecord(Schema ours, String what) {
    String message = "this topic takes the Avro record " + ours.getName() + ", not " + what;
    return new Refused(() -> RecordSerde.otherRecord(message));
  }

  private static Branch branch(Schema ours, Schema writer) {
    if (writer.getType() == Schema.Type.NULL) {
      // Not a tombstone: compaction would keep it, and other readers would see a value.
      return new Refused(
          () -> new BadRecordException(Reason.MISSING_VALUE, "the value is an Avro null"));
    }
    Optional<String> mismatch = RecordShape.mismatch(writer, ours);
    if (mismatch.isPresent()) {
      return otherRecord(ours, mismatch.get());
    }
    Step[] steps = writer.getFields().stream().map(f -> new Step(f, null)).toArray(Step[]::new);
    List<Schema.Field> absent = new ArrayList<>();
    for (Schema.Field field : ours.getFields()) {
      List<Schema.Field> found = sourcesOf(field, writer, ours);
      if (found.size() > 1) {
        String message =
            "each of the fields " + RecordShape.names(found) + " could be " + field.name();
        return new Refused(() -> new BadRecordException(Reason.WRONG_TYPE, message));
      } else if (found.isEmpty()) {
        absent.add(field);
      } else {
        Schema.Field written = found.get(0);
        steps[written.pos()] =
            new Step(written, new Filling(field, FieldReader.of(written.schema(), field)));
      }
    }
    return new Accepted(Arrays.asList(steps), absent);
  }

  /**
   * Release 1.0 skipped a field that was spelled otherwise in a record with our name, so there such
   * a field still is skipped if its type could not be ours.
   */
  private static List<Schema.Field> sourcesOf(Schema.Field field, Schema writer, Schema ours) {
    return RecordShape.fieldsNamed(writer, field.name()).stream()
        .filter(
            written ->
                written.name().equals(field.name())
                    || !writer.getName().equals(ours.getName())
                    || FieldReader.canFill(written.schema(), field))
        .toList();
  }

  /** Tells whether any value of the writer's schema can be read. */
  public boolean readsAny() {
    return branches.stream().anyMatch(Accepted.class::isInstance);
  }

  /** Returns the skipped fields of edges that have no id, since one of them may be meant as it. */
  public List<Schema.Field> skippedInPlaceOfAnId() {
    List<Schema.Field> skipped = new ArrayList<>();
    for (Branch branch : branches) {
      if (type.javaClass() == Hyperedge.class
          && branch instanceof Accepted edge
          && edge.absent.contains(type.schema().getField("id"))) {
        edge.steps.stream().filter(s -> s.filling == null).forEach(s -> skipped.add(s.written));
      }
    }
    return skipped;
  }

  public T read(byte[] bytes, int start) {
    BoundedDecoder in = new BoundedDecoder(bytes, start, type.maxItems());
    Branch branch = branches.get(isUnion ? in.readBranch(branches.size()) : 0);
    if (!(branch instanceof Accepted accepted)) {
      throw ((Refused) branch).fault.get();
    }
    FieldSkipper skipper = new FieldSkipper(in);
    T record = type.blank();
    for (Step step : accepted.steps) {
      try {
        if (step.filling == null) {
          skipper.skip(step.written.schema());
        } else {
          fill(record, step.filling, in);
        }
      } catch (BadRecordException e) {
        throw new BadRecordException(
            e.reason(), "field " + Text.quote(step.written.name()) + ": " + e.getMessage());
      }
    }
    in.checkEnd();
    for (Schema.Field field : accepted.absent) {
      RecordType.setDefault(record, field);
    }
    return record;
  }

  private static void fill(SpecificRecord record, Filling filling, BoundedDecoder in) {
    Object value = filling.reader.read(in);
    // Each of our unions has the default null, which a new record holds already.
    if (value != null) {
      record.put(filling.ours.pos(), value);
    } else if (!filling.ours.schema().isUnion()) {
      RecordType.setDefault(record, filling.ours);
    }
  }
}
