package io.coverstream.files.formats;

import com.fasterxml.jackson.core.JsonToken;
import io.coverstream.files.sink.EdgeSink;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import java.io.Reader;
import java.io.StringReader;
import java.util.Set;

/**
 * Reads one JSON object that maps each edge's id to its nodes, or that holds such a map, or an
 * array of arrays, beside its nodes. XGI writes the second kind.
 */
public final class JsonMapReader {
  private static final Set<String> EDGES = Set.of("edge-dict", "edges", "hyperedges");
  private static final Set<String> NODES = Set.of("node-data", "nodes", "vertices");

  /** What the start of a file shows. */
  public enum Shape {
    MAP,
    WRAPPED,
    OTHER
  }

  private JsonMapReader() {}

  public static Shape shape(InputFile input, String start) {
    JsonInput json = new JsonInput(input, new StringReader(start), 1);
    boolean wrapped = false;
    int lists = 0;
    int fields = 0;
    try {
      if (input.has(Flag.NODE_COLUMN) || json.next() != JsonToken.START_OBJECT) {
        return Shape.OTHER;
      }
      for (String field = json.nextField(); field != null; field = json.nextField()) {
        if (field.equals("incidences")) {
          return Shape.OTHER;
        }
        boolean array = json.at(JsonToken.START_ARRAY);
        wrapped |=
            field.equals("node-data") || (EDGES.contains(field) && json.at(JsonToken.START_OBJECT));
        boolean names = array && !JsonLinesReader.isKnown(field);
        while (array && json.nextElement()) {
          wrapped |= EDGES.contains(field) && json.at(JsonToken.START_ARRAY);
          names &= !json.at(JsonToken.START_ARRAY) && !json.at(JsonToken.START_OBJECT);
          json.skip();
        }
        json.skip();
        fields++;
        lists += names ? 1 : 0;
      }
      if (json.next() != null) {
        return Shape.OTHER;
      }
    } catch (InputException e) {
      // The sample ends here, or else the real reading will report this.
    }
    return wrapped ? Shape.WRAPPED : lists > 0 && lists == fields ? Shape.MAP : Shape.OTHER;
  }

  public static void read(InputFile input, Reader in, long firstLine, Shape shape, EdgeSink sink) {
    JsonInput json = new JsonInput(input, in, firstLine);
    json.next();
    if (shape == Shape.MAP) {
      edges(input, json, sink);
    }
    for (String field; shape == Shape.WRAPPED && (field = json.nextField()) != null; json.skip()) {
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
    if (json.next() != null) {
      throw json.fault("more follows the object of edges");
    }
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
