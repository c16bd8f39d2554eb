package io.coverstream.files.formats;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where a JSON text has its edges, judged by as much of its first object as the sample holds.
 *
 * @param keys what leads to the records, if they stand below a key of one object
 */
public record JsonShape(Kind kind, List<String> keys) {
  /** Records with an edge each; ids mapped to nodes, alone or beside the nodes; a HIF document. */
  public enum Kind {
    RECORDS,
    MAP,
    WRAPPED,
    HIF
  }

  public static JsonShape of(InputFile input, String start) {
    JsonInput json = new JsonInput(input, new StringReader(start), 1);
    ObjectNode first = JsonNodeFactory.instance.objectNode();
    boolean isOnly = true;
    try {
      if (json.next() == JsonToken.START_OBJECT) {
        json.fill(first);
        isOnly = json.next() == null;
      }
    } catch (InputException e) {
      // The sample ends here, or else the real reading will report this.
    }
    if (isOnly && !input.has(Flag.NODE_COLUMN) && !first.has("incidences")) {
      if (first.has("node-data")
          || JsonMapReader.EDGES.stream()
              .map(first::path)
              .anyMatch(edges -> edges.isObject() || edges.path(0).isArray())) {
        return new JsonShape(Kind.WRAPPED, List.of());
      } else if (!first.isEmpty() && first.propertyStream().allMatch(JsonShape::isEdge)) {
        return new JsonShape(Kind.MAP, List.of());
      }
    }
    boolean isHif = first.has("incidences") || first.has("network-type");
    boolean mayBeHif =
        first.isEmpty()
            || first.has("metadata")
            || (hasEntries(first) && !input.has(Flag.NODE_COLUMN));
    boolean isRecord = !isOnly;
    boolean hasOwnField = first.path("nodes").path(0).isValueNode();
    for (Map.Entry<String, JsonNode> field : first.properties()) {
      String name = field.getKey();
      boolean isList =
          isRecords(input, field.getValue(), true) || isRecords(input, field.getValue(), false);
      isRecord |= JsonLinesReader.holdsNodes(input, name) && !isList;
      hasOwnField |= JsonLinesReader.hasRole(input, name) && !name.equals("nodes");
    }
    isHif = isOnly ? isHif || (mayBeHif && !hasOwnField) : isHif && !hasOwnField;
    List<String> keys =
        find(input, first, true).or(() -> find(input, first, false)).orElse(List.of());
    return new JsonShape(isHif ? Kind.HIF : Kind.RECORDS, isRecord ? List.of() : keys);
  }

  /** Returns whether an id is a key of a map, and so no field that a flag could name. */
  public boolean isMap() {
    return kind == Kind.MAP || kind == Kind.WRAPPED;
  }

  private static boolean isEdge(Map.Entry<String, JsonNode> field) {
    return field.getValue().isArray()
        && !JsonLinesReader.isKnown(field.getKey())
        && field.getValue().valueStream().allMatch(JsonNode::isValueNode);
  }

  private static boolean hasEntries(JsonNode first) {
    return first.path("nodes").path(0).isObject() || first.path("edges").path(0).isObject();
  }

  /** Returns the keys of the first array of records in an object, or in the objects below it. */
  private static Optional<List<String>> find(InputFile input, JsonNode value, boolean withNodes) {
    if (isRecords(input, value, withNodes)) {
      return Optional.of(List.of());
    }
    return value
        .propertyStream()
        .flatMap(
            field ->
                find(input, field.getValue(), withNodes).stream()
                    .map(rest -> Stream.concat(Stream.of(field.getKey()), rest.stream()).toList()))
        .findFirst();
  }

  /** Records have a field of nodes, or else any array, which a remedy can then name. */
  private static boolean isRecords(InputFile input, JsonNode array, boolean withNodes) {
    JsonNode record = array.path(0);
    return withNodes
        ? record.propertyStream().anyMatch(f -> JsonLinesReader.holdsNodes(input, f.getKey()))
        : record.isObject()
            && !input.has(Flag.NODE_COLUMN)
            && record.valueStream().anyMatch(JsonNode::isArray);
  }
}
