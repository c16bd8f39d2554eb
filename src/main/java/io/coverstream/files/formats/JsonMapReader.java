package io.coverstream.files.formats;

import com.fasterxml.jackson.core.JsonToken;
import io.coverstream.files.sink.EdgeSink;
import io.coverstream.files.text.InputFile;
import java.io.Reader;
import java.util.Set;

/**
 * Reads one JSON object that maps each edge's id to its nodes, or that holds such a map, or an
 * array of arrays, beside its nodes. XGI writes the second kind.
 */
public final class JsonMapReader {
  static final Set<String> EDGES = Set.of("edge-dict", "edges", "hyperedges");
  private static final Set<String> NODES = Set.of("node-data", "nodes", "vertices");

  private JsonMapReader() {}

  public static void read(
      InputFile input, Reader in, long firstLine, JsonShape shape, EdgeSink sink) {
    JsonInput json = new JsonInput(input, in, firstLine);
    json.next();
    boolean wrapped = shape.kind() == JsonShape.Kind.WRAPPED;
    if (!wrapped) {
      edges(input, json, sink);
    }
    for (String field; wrapped && (field = json.nextField()) != null; json.skip()) {
      if (EDGES.contains(field)) {
        edges(input, json, sink);
      } else if (NODES.contains(field) && json.at(JsonToken.START_OBJECT)) {
        for (String node = json.nextField(); node != null; json.skip(), node = json.nextField()) {
          sink.declare(input.id(node, json.line()), json.line());
        }
      } else if (NODES.contains(field) && json.at(JsonToken.START_ARRAY)) {
        while (json.nextElement()) {
          sink.declare(json.name("a node"), json.line());
        }
      }
    }
    json.requireEndAfter("the object of edges");
  }

  private static void edges(InputFile input, JsonInput json, EdgeSink sink) {
    boolean array = json.at(JsonToken.START_ARRAY);
    if (!array) {
      json.require(JsonToken.START_OBJECT, "the edges");
    }
    for (String id = null; array ? json.nextElement() : (id = json.nextField()) != null; ) {
      long line = json.line();
      sink.edge(id == null ? null : input.exact(id, line), json.nodes("an edge"), line);
    }
  }
}
