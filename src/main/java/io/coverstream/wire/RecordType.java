package io.coverstream.wire;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.Limits;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificRecord;

/**
 * One of the generated classes.
 *
 * @param maxItems the longest array that such a record may hold
 */
public record RecordType<T extends SpecificRecord>(
    Class<T> javaClass, Schema schema, Supplier<SpecificRecord> constructor, int maxItems) {
  private static final Map<Class<?>, Integer> FIELDS_IN_RELEASE_1 =
      Map.of(Hypergraph.class, 7, ColorAssignment.class, 11, CoverCompleted.class, 10);

  static <T extends SpecificRecord> RecordType<T> of(Class<T> type) {
    if (type == Hyperedge.class) {
      return of(type, Hyperedge::new, Limits.NODES_PER_EDGE);
    } else if (type == Hypergraph.class) {
      return of(type, Hypergraph::new, Limits.NODES);
    } else if (type == Change.class) {
      return of(type, Change::new, Limits.NODES_PER_EDGE);
    } else if (type == ColorAssignment.class) {
      return of(type, ColorAssignment::new, 0);
    } else if (type == CoverCompleted.class) {
      return of(type, CoverCompleted::new, Limits.NODES);
    }
    throw new IllegalArgumentException(type.getName() + " is not one of Coverstream's records");
  }

  private static <T extends SpecificRecord> RecordType<T> of(
      Class<T> type, Supplier<SpecificRecord> constructor, int maxItems) {
    return new RecordType<>(type, constructor.get().getSchema(), constructor, maxItems);
  }

  /** Returns today's schema, then that of release 1.0 if it had fewer fields. */
  public List<Schema> versions() {
    if (laterFields().isEmpty()) {
      return List.of(schema);
    }
    List<Schema.Field> fields =
        schema.getFields().stream()
            .filter(field -> !laterFields().contains(field))
            .map(field -> new Schema.Field(field, field.schema()))
            .toList();
    return List.of(
        schema,
        Schema.createRecord(
            schema.getName(), schema.getDoc(), schema.getNamespace(), false, fields));
  }

  /** Returns the fields that were added after release 1.0. */
  List<Schema.Field> laterFields() {
    List<Schema.Field> all = schema.getFields();
    return all.subList(FIELDS_IN_RELEASE_1.getOrDefault(javaClass, all.size()), all.size());
  }

  /** Returns a record whose fields are unset. */
  public T blank() {
    return javaClass.cast(constructor.get());
  }

  /** Sets one field to a fresh copy of its default. */
  public static void setDefault(SpecificRecord record, Schema.Field field) {
    GenericData data = GenericData.get();
    record.put(field.pos(), data.deepCopy(field.schema(), data.getDefaultValue(field)));
  }
}
