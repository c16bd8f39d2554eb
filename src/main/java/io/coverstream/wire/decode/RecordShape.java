package io.coverstream.wire.decode;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.avro.Schema;

/**
 * Decides which of our records a writer's record is, and which of its fields are ours.
 *
 * <p>Every field of ours has a default, so by Avro's rules alone any record would pass for any
 * other. A record with one of our names is that record. ksqlDB and Connect make up their own names,
 * so any other record is the input with which it shares most fields, if it has a field that the
 * input cannot do without. A tie goes to the record that the reader asks for.
 */
public final class RecordShape {
  private static final List<Schema> INPUTS =
      List.of(Hyperedge.getClassSchema(), Change.getClassSchema(), Hypergraph.getClassSchema());
  private static final List<String> NAMES =
      List.of(
          Hyperedge.class.getSimpleName(),
          Change.class.getSimpleName(),
          Hypergraph.class.getSimpleName(),
          ColorAssignment.class.getSimpleName(),
          CoverCompleted.class.getSimpleName());

  /** An input needs one of these fields. Only the job writes outputs, so they go by name. */
  private static final Map<String, List<String>> ESSENTIAL =
      Map.of(
          Hyperedge.class.getSimpleName(), List.of("nodes"),
          Change.class.getSimpleName(), List.of("kind"),
          Hypergraph.class.getSimpleName(), List.of("nodes", "nodeCount"));

  private static final int LISTED_FIELDS = 20;

  private RecordShape() {}

  /** Returns what the writer's type is instead of our record, or empty if it is our record. */
  static Optional<String> mismatch(Schema writer, Schema ours) {
    String name = Text.quote(writer.getFullName());
    if (writer.getType() != Schema.Type.RECORD) {
      return Optional.of(name);
    } else if (writer.getName().equals(ours.getName())) {
      return Optional.empty();
    } else if (NAMES.contains(writer.getName()) || !ESSENTIAL.containsKey(ours.getName())) {
      return Optional.of(name);
    } else if (!hasEssentialField(writer, ours)) {
      return Optional.of(
          "%s, which has no field %s among %s"
              .formatted(name, String.join(" or ", essential(ours)), names(writer.getFields())));
    }
    int shared = sharedFields(writer, ours).size();
    return INPUTS.stream()
        .filter(other -> hasEssentialField(writer, other))
        .filter(other -> sharedFields(writer, other).size() > shared)
        .findFirst()
        .map(
            other ->
                "%s, whose fields %s make it a %s"
                    .formatted(name, names(sharedFields(writer, other)), other.getName()));
  }

  /**
   * Returns the writer's field of exactly this name, or else all those that spell it in another
   * case or with underscores between its words.
   */
  static List<Schema.Field> fieldsNamed(Schema writer, String name) {
    Schema.Field exact = writer.getField(name);
    if (exact != null) {
      return List.of(exact);
    }
    String underscored = name.replaceAll("(?=[A-Z])", "_");
    return writer.getFields().stream()
        .filter(f -> f.name().equalsIgnoreCase(name) || f.name().equalsIgnoreCase(underscored))
        .toList();
  }

  /** Lists fields for a message. */
  public static String names(List<Schema.Field> fields) {
    return fields.stream()
        .limit(LISTED_FIELDS)
        .map(field -> Text.quote(field.name()))
        .collect(Collectors.joining(", ", "[", fields.size() > LISTED_FIELDS ? ", ...]" : "]"));
  }

  private static List<String> essential(Schema ours) {
    return ESSENTIAL.getOrDefault(ours.getName(), List.of());
  }

  private static boolean hasEssentialField(Schema writer, Schema ours) {
    return essential(ours).stream().anyMatch(name -> !fieldsNamed(writer, name).isEmpty());
  }

  private static List<Schema.Field> sharedFields(Schema writer, Schema ours) {
    return ours.getFields().stream()
        .flatMap(field -> fieldsNamed(writer, field.name()).stream().limit(1))
        .toList();
  }
}
