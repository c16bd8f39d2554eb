package io.coverstream.files.formats;

import com.fasterxml.jackson.core.JsonToken;
import io.coverstream.core.names.Text;
import io.coverstream.files.sink.EdgeSink;
import io.coverstream.files.sink.Incidences;
import io.coverstream.files.sink.Spool;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Messages;
import java.io.Reader;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * Reads the Hypergraph Interchange Format, and refuses what its schema refuses. Edges arrive in the
 * order of their first incidences. Weights, directions and attributes are checked and not used.
 */
public final class HifReader {
  private static final List<String> NETWORK_TYPES = List.of("undirected", "directed", "asc");
  private static final List<String> DIRECTIONS = List.of("head", "tail");

  private final InputFile input;
  private final JsonInput json;
  private final EdgeSink sink;
  private String edge = "";
  private String node = "";
  private boolean directed;

  public HifReader(InputFile input, Reader in, long firstLine, EdgeSink sink) {
    this.input = input;
    this.json = new JsonInput(input, in, firstLine);
    this.sink = sink;
  }

  public void read() {
    try (Incidences incidences = new Incidences(input);
        Spool declaredEdges = new Spool()) {
      json.next();
      json.require(JsonToken.START_OBJECT, "a HIF document");
      Set<String> seen = new HashSet<>();
      for (String field = json.nextField(); field != null; field = json.nextField()) {
        checkOnce(seen, field);
        switch (field) {
          case "network-type" -> oneOf(field, NETWORK_TYPES);
          case "metadata" -> skipObject(field);
          case "nodes" -> each(field, false, true, line -> sink.declare(node, line));
          case "edges" -> each(field, true, false, line -> declaredEdges.write(edge));
          case "incidences" ->
              each(
                  field,
                  true,
                  true,
                  line -> incidences.add(incidences.edge(edge, line), node, line));
          default -> throw json.fault("HIF has no field '{}'", field);
        }
      }
      long end = json.line();
      if (!seen.contains("incidences")) {
        throw json.fault("a HIF document needs the field 'incidences'");
      }
      json.requireEndAfter("the HIF document");
      // Only now, so that the order of the document's fields does not change the order of edges.
      for (Spool.Cursor ids = declaredEdges.read(); ids.hasNext(); ) {
        incidences.edge(ids.text(), end);
      }
      incidences.sendTo(sink);
    }
    if (directed) {
      input.note("Directions are not used: an edge covers both its heads and its tails.");
    }
  }

  private void each(String array, boolean hasEdge, boolean hasNode, LongConsumer action) {
    json.require(JsonToken.START_ARRAY, Text.quote(array));
    String entry = "an entry of " + Text.quote(array);
    while (json.nextElement()) {
      json.require(JsonToken.START_OBJECT, entry);
      long line = json.line();
      Set<String> seen = new HashSet<>();
      for (String field = json.nextField(); field != null; field = json.nextField()) {
        checkOnce(seen, field);
        if (hasEdge && field.equals("edge")) {
          edge = json.name("'edge'");
        } else if (hasNode && field.equals("node")) {
          node = json.name("'node'");
        } else if (hasEdge && hasNode && field.equals("direction")) {
          oneOf(field, DIRECTIONS);
          directed = true;
        } else if (field.equals("attrs")) {
          skipObject(field);
        } else if (!field.equals("weight")) {
          throw json.fault("in HIF, {} has no field '{}'", entry, field);
        } else if (!json.atNumber()) {
          throw json.mustBe("'weight'", "a number");
        }
      }
      boolean lacksEdge = hasEdge && !seen.contains("edge");
      if (lacksEdge || (hasNode && !seen.contains("node"))) {
        throw input.fault(line, "{} needs the field '{}'", entry, lacksEdge ? "edge" : "node");
      }
      action.accept(line);
    }
  }

  private void checkOnce(Set<String> seen, String field) {
    if (!seen.add(field)) {
      throw json.fault("the field '{}' appears twice", field);
    }
  }

  private void oneOf(String field, List<String> allowed) {
    if (!json.at(JsonToken.VALUE_STRING) || !allowed.contains(json.text())) {
      throw json.mustBe(Text.quote(field), Messages.format("one of {}", allowed));
    }
  }

  private void skipObject(String field) {
    json.require(JsonToken.START_OBJECT, Text.quote(field));
    json.skip();
  }
}
