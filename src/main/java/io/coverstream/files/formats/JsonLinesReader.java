package io.coverstream.files.formats;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.core.names.Text;
import io.coverstream.files.sink.EdgeSink;
import io.coverstream.files.sink.Incidences;
import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Messages;
import io.coverstream.json.Pointer;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a series of JSON values, or one array of them. Each is an array of nodes, an object with a
 * list of nodes and perhaps an id, or an object with one edge and one node. A flag names a field,
 * or gives a {@link Pointer} to a nested one. The array may also stand below a key of one object.
 */
public final class JsonLinesReader {
  private static final int MAX_CACHED_FIELDS = 1_000;

  private enum Role {
    EDGE,
    ID,
    NODES,
    NODE,
    OTHER
  }

  private final InputFile input;
  private final JsonInput json;
  private final EdgeSink sink;
  private final Map<String, Role> roles = new HashMap<>();
  private final Map<Role, String> fields = new EnumMap<>(Role.class);
  private final Map<Role, String> values = new EnumMap<>(Role.class);

  /** The fields of the first object that hold arrays, any of which may be the nodes. */
  private final List<String> arrays = new ArrayList<>();

  private @Nullable List<String> nodes;
  private boolean sawPairs;
  private boolean sawLists;

  public JsonLinesReader(InputFile input, Reader in, long firstLine, EdgeSink sink) {
    this.input = input;
    this.json = new JsonInput(input, in, firstLine);
    this.sink = sink;
  }

  static boolean hasRole(InputFile input, String field) {
    return role(input, field) != Role.OTHER;
  }

  static boolean holdsNodes(InputFile input, String field) {
    String flag = Objects.requireNonNullElse(input.get(Flag.NODE_COLUMN), "");
    Role role = role(input, field);
    return role == Role.NODES
        || role == Role.NODE
        || (flag + "/").startsWith(Pointer.stepTo(field) + "/");
  }

  /** Takes what {@link JsonShape#keys} gives. */
  public void read(List<String> keys) {
    try (Incidences pairs = new Incidences(input)) {
      if (!keys.isEmpty()) {
        input.note("The records are the items of '{}'.", String.join("/", keys));
        json.next();
        below(keys, pairs);
        json.requireEndAfter("the array of edges");
      }
      for (boolean first = true; json.next() != null; first = false) {
        edge(pairs, first);
      }
      pairs.sendTo(sink);
    }
  }

  /** Reads the present value: an edge or, if it is the first, perhaps the array of all edges. */
  private void edge(Incidences pairs, boolean isFirst) {
    long line = json.line();
    if (!json.at(JsonToken.START_ARRAY)) {
      object(pairs);
    } else if (json.nextElement() && isFirst && json.atContainer()) {
      do {
        edge(pairs, false);
      } while (json.nextElement());
      json.requireEndAfter("the array of edges");
    } else {
      list(null, json.restOfNodes(), line);
    }
  }

  private void below(List<String> keys, Incidences pairs) {
    for (String field = json.nextField(); field != null; json.skip(), field = json.nextField()) {
      if (field.equals(keys.get(0)) && keys.size() > 1) {
        below(keys.subList(1, keys.size()), pairs);
      } else if (field.equals(keys.get(0)) && json.at(JsonToken.START_ARRAY)) {
        while (json.nextElement()) {
          edge(pairs, false);
        }
      }
    }
  }

  private void object(Incidences pairs) {
    if (!json.at(JsonToken.START_OBJECT)) {
      throw json.mustBe("an edge", "an array or an object");
    }
    long line = json.line();
    fields.clear();
    values.clear();
    nodes = null;
    children("");
    String id = values.getOrDefault(Role.EDGE, values.get(Role.ID));
    String node = values.get(Role.NODE);
    String idField = input.get(Flag.EDGE_COLUMN);
    if (id == null && idField != null && !idField.equals(Flag.NONE)) {
      throw input.fault(line, "the object has no '{}'", idField);
    } else if (nodes != null) {
      list(id == null ? null : input.exact(id, line), nodes, line);
    } else if (id != null && node != null && !sawLists) {
      sawPairs = true;
      pairs.add(pairs.edge(input.id(id, line), line), input.id(node, line), line);
    } else {
      String wanted = Objects.requireNonNullElse(input.get(Flag.NODE_COLUMN), "nodes");
      throw input
          .fault(line, "the object has no array '{}'", wanted)
          .or(Flag.NODE_COLUMN, arrays.toArray());
    }
  }

  /** Goes through the members of the present object or array, whose pointer is {@code parent}. */
  private void children(String parent) {
    boolean array = json.at(JsonToken.START_ARRAY);
    for (int index = 0; ; index++) {
      String name = !array ? json.nextField() : json.nextElement() ? "" + index : null;
      if (name == null) {
        return;
      }
      String pointer = parent + Pointer.stepTo(name);
      Role role = cachedRole(pointer);
      boolean plain = role == Role.OTHER && parent.isEmpty() && !name.startsWith("/");
      member(plain ? name : pointer, pointer, plain ? cachedRole(name) : role);
    }
  }

  private void member(String field, String pointer, Role given) {
    boolean array = json.at(JsonToken.START_ARRAY);
    Role role = given == Role.NODE && array ? Role.NODES : given;
    String rival = role == Role.OTHER ? null : fields.put(role, field);
    boolean first = !sawLists && !sawPairs && arrays.size() < Messages.EXAMPLES;
    String nodeFlag = Objects.requireNonNullElse(input.get(Flag.NODE_COLUMN), "");
    if (rival != null) {
      Flag flag = role == Role.EDGE || role == Role.ID ? Flag.EDGE_COLUMN : Flag.NODE_COLUMN;
      throw json.fault("choose between the fields {}", List.of(rival, field))
          .or(flag, rival, field);
    } else if (array
        && nodeFlag.startsWith(pointer + "/")
        && Pointer.hasEveryItem(nodeFlag.substring(pointer.length()))) {
      nodes = json.nodesAt(nodeFlag.substring(pointer.length()));
    } else if (role == Role.NODES) {
      json.require(JsonToken.START_ARRAY, Text.quote(field));
      if (json.next() == JsonToken.START_OBJECT) {
        throw json.fault("the items of '{}' are objects, and a node must be a name", field)
            .or(Flag.NODE_COLUMN, pointersInto(pointer, json.tree()).toArray());
      }
      nodes = json.restOfNodes();
    } else if (role != Role.OTHER && !json.at(JsonToken.VALUE_NULL)) {
      values.put(role, json.scalar(role == Role.NODE ? "a node" : "an id"));
    } else if (json.atContainer() && (isPointedInto(pointer) || (first && !array))) {
      children(pointer);
    } else if (first && array) {
      JsonNode item = json.tree().path(0);
      arrays.addAll(item.isObject() ? pointersInto(pointer, item) : List.of(field));
    } else {
      json.skip();
    }
  }

  /** Returns a pointer to each field of an array's items, those with text first. */
  private static List<String> pointersInto(String array, JsonNode item) {
    return item.propertyStream()
        .sorted(Comparator.comparing(field -> !field.getValue().isTextual()))
        .map(field -> array + "/*" + Pointer.stepTo(field.getKey()))
        .toList();
  }

  private boolean isPointedInto(String pointer) {
    return input.options().flags().values().stream()
        .anyMatch(flag -> flag.startsWith(pointer + "/"));
  }

  private void list(@Nullable String id, List<String> members, long line) {
    if (sawPairs) {
      throw input.fault(line, "a list of nodes, where earlier objects each held one node");
    }
    sawLists = true;
    sink.edge(id, members, line);
  }

  private Role cachedRole(String field) {
    if (roles.size() > MAX_CACHED_FIELDS) {
      roles.clear();
    }
    return roles.computeIfAbsent(field, name -> role(input, name));
  }

  static boolean isKnown(String field) {
    return ColumnName.OWN.matches(field) || ColumnName.key(field).matches("items|members");
  }

  /** Returns the role of a field at the top of an object, or of a pointer. */
  private static Role role(InputFile input, String field) {
    String edge = input.get(Flag.EDGE_COLUMN);
    String node = input.get(Flag.NODE_COLUMN);
    Role nodeRole = ColumnName.NODES.matches(field) ? Role.NODES : Role.NODE;
    if (names(edge, field) || names(node, field)) {
      return names(edge, field) ? Role.EDGE : nodeRole;
    } else if (field.startsWith("/") || !isKnown(field)) {
      return Role.OTHER;
    } else if (ColumnName.ID.matches(field) || ColumnName.EDGE.matches(field)) {
      return edge != null ? Role.OTHER : ColumnName.ID.matches(field) ? Role.ID : Role.EDGE;
    }
    return node == null ? nodeRole : Role.OTHER;
  }

  private static boolean names(@Nullable String given, String field) {
    if (given == null || given.startsWith("/") || field.startsWith("/")) {
      return field.equals(given);
    }
    return ColumnName.key(given).equals(ColumnName.key(field));
  }
}
