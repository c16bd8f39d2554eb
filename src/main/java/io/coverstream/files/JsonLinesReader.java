package io.coverstream.files;

import com.fasterxml.jackson.core.JsonToken;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a series of JSON values, or one array of them. Each is an array of nodes, an object with a
 * list of nodes and perhaps an id, or an object with one edge and one node.
 */
final class JsonLinesReader {
  private static final int MAX_CACHED_FIELDS = 1_000;

  private enum Role {
    EDGE,
    ID,
    NODES,
    NODE,
    OTHER
  }

  private final Reading reading;
  private final JsonInput json;
  private final EdgeSink sink;
  private final Map<String, Role> roles = new HashMap<>();
  private boolean sawPairs;
  private boolean sawLists;

  JsonLinesReader(Reading reading, JsonInput json, EdgeSink sink) {
    this.reading = reading;
    this.json = json;
    this.sink = sink;
  }

  /** Tells the first object of JSON Lines from the start of a HIF document. */
  static boolean startsLikeJsonLines(Reading reading, String start) {
    JsonInput json = new JsonInput(reading, new StringReader(start), 1);
    boolean hif = false;
    boolean any = false;
    try {
      json.next();
      for (String field = json.nextField(); field != null; field = json.nextField()) {
        any = true;
        if (field.equals("incidences") || field.equals("network-type")) {
          return false;
        } else if (json.at(JsonToken.START_ARRAY)) {
          while (json.nextElement()) {
            boolean records = json.at(JsonToken.START_OBJECT);
            if (field.equals("nodes") && !records) {
              return true;
            }
            hif |= records && (field.equals("nodes") || field.equals("edges"));
            json.skip();
          }
        } else {
          hif |= field.equals("metadata");
          json.skip();
        }
        if (role(reading.options(), field) != Role.OTHER && !field.equals("nodes")) {
          return true;
        }
      }
      return json.next() != null || (any && !hif);
    } catch (InputException e) {
      return !hif;
    }
  }

  void read() {
    try (Incidences pairs = new Incidences(reading)) {
      boolean first = true;
      while (json.next() != null) {
        long line = json.line();
        if (json.at(JsonToken.START_ARRAY)) {
          json.next();
          if (first && (json.at(JsonToken.START_ARRAY) || json.at(JsonToken.START_OBJECT))) {
            enclosed(pairs);
          } else {
            list(null, restOfNodes(), line);
          }
        } else {
          object(pairs);
        }
        first = false;
      }
      pairs.sendTo(sink);
    }
  }

  /** Reads one array of edges, from its first element on. */
  private void enclosed(Incidences pairs) {
    do {
      if (json.at(JsonToken.START_ARRAY)) {
        long line = json.line();
        json.next();
        list(null, restOfNodes(), line);
      } else {
        object(pairs);
      }
    } while (json.nextElement());
    if (json.next() != null) {
      throw json.fault("more follows the array of edges");
    }
  }

  private void object(Incidences pairs) {
    if (!json.at(JsonToken.START_OBJECT)) {
      throw json.mustBe("an edge", "an array or an object");
    }
    long line = json.line();
    Map<Role, String> fields = new EnumMap<>(Role.class);
    Map<Role, String> values = new EnumMap<>(Role.class);
    List<String> nodes = null;
    for (String field = json.nextField(); field != null; field = json.nextField()) {
      Role role = cachedRole(field);
      if (role == Role.NODE || role == Role.NODES) {
        role = json.at(JsonToken.START_ARRAY) ? Role.NODES : role;
      }
      String rival = role == Role.OTHER ? null : fields.put(role, field);
      if (rival != null) {
        String flag = role == Role.EDGE || role == Role.ID ? "--edge-column" : "--node-column";
        throw json.fault(
            "choose between the fields " + Words.some(List.of(rival, field)) + " with " + flag);
      } else if (role == Role.NODES) {
        json.require(JsonToken.START_ARRAY, Text.quote(field));
        json.next();
        nodes = restOfNodes();
      } else if (role == Role.OTHER || json.at(JsonToken.VALUE_NULL)) {
        json.skip();
      } else {
        values.put(role, json.scalar(role == Role.NODE ? "a node" : "an id"));
      }
    }
    String id = values.getOrDefault(Role.EDGE, values.get(Role.ID));
    String node = values.get(Role.NODE);
    if (id == null && reading.options().edgeColumn() != null) {
      throw reading.fault(line, "the object has no " + Text.quote(reading.options().edgeColumn()));
    } else if (nodes != null) {
      list(id == null ? null : reading.exact(id, line), nodes, line);
    } else if (id != null && node != null && !sawLists) {
      sawPairs = true;
      pairs.add(pairs.edge(reading.name(id, line), line), reading.name(node, line), line);
    } else {
      throw reading.fault(
          line,
          "the object has no array \"nodes\"; if another field holds them, name it with --node-column");
    }
  }

  private void list(@Nullable String id, List<String> nodes, long line) {
    if (sawPairs) {
      throw reading.fault(line, "a list of nodes, where earlier objects each held one node");
    }
    sawLists = true;
    sink.edge(id, nodes, line);
  }

  /** Reads an array from its first element, or its end, on. */
  private List<String> restOfNodes() {
    List<String> nodes = new ArrayList<>();
    for (; !json.at(JsonToken.END_ARRAY); json.next()) {
      if (nodes.size() == Limits.NODES_PER_EDGE) {
        throw reading.edgeTooLarge(json.line());
      }
      nodes.add(json.name("a node"));
    }
    return nodes;
  }

  private Role cachedRole(String field) {
    if (roles.size() > MAX_CACHED_FIELDS) {
      roles.clear();
    }
    return roles.computeIfAbsent(field, name -> role(reading.options(), name));
  }

  private static Role role(ReadOptions options, String field) {
    String edge = options.edgeColumn();
    String node = options.nodeColumn();
    String key = ColumnNames.key(field);
    if (edge != null && key.equals(ColumnNames.key(edge))) {
      return Role.EDGE;
    } else if (node != null && key.equals(ColumnNames.key(node))) {
      return ColumnNames.isList(field) ? Role.NODES : Role.NODE;
    } else if (edge == null && ColumnNames.isId(field)) {
      return Role.ID;
    } else if (edge == null && ColumnNames.isEdge(field) && ColumnNames.isOurOwn(field)) {
      return Role.EDGE;
    } else if (node == null
        && (ColumnNames.isOurOwn(field) || key.equals("items") || key.equals("members"))) {
      return ColumnNames.isList(field)
          ? Role.NODES
          : ColumnNames.isNode(field) ? Role.NODE : Role.OTHER;
    }
    return Role.OTHER;
  }
}
