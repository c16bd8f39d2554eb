package io.coverstream.http.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.names.Csv;
import io.coverstream.http.server.RequestTarget;
import io.coverstream.http.server.Response;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Every remembered edge of a hypergraph with its color, in pages: first the members, color by
 * color, and then the spare ids, which are stored in no order. Each page of those takes a pass over
 * the ids, which keeps it right while checkpoints move them. The default policy makes few.
 */
final class MemberPages {
  static final int MAX_ROWS = 10_000;
  private static final String SPARE = "spare:";

  private MemberPages() {}

  /**
   * Takes a color and a position in it, or {@code spare:} and an id, as {@code next} gives them.
   */
  static Function<RankedSnapshot, JsonNode> page(String after, int limit, long cutoff) {
    if (after.startsWith(SPARE)) {
      return snapshot -> spare(snapshot, after.substring(SPARE.length()), limit, cutoff);
    }
    String[] parts = after.split(":", 2);
    long color = RequestTarget.number("after", parts[0], 0, Long.MAX_VALUE);
    long position =
        parts.length == 1 ? 0 : RequestTarget.number("A position", parts[1], 1, Long.MAX_VALUE);
    return snapshot -> members(snapshot, color, position, limit);
  }

  static void appendRows(JsonNode page, StringBuilder csv) {
    for (JsonNode row : page.path("members")) {
      Csv.appendCell(csv, row.path("edge").asText());
      csv.append(',')
          .append(row.path("color"))
          .append(',')
          .append(row.path("complete"))
          .append('\n');
    }
  }

  private static ObjectNode members(RankedSnapshot snapshot, long first, long from, int limit) {
    ObjectNode json = Response.object();
    ArrayNode rows = json.putArray("members");
    Engine engine = snapshot.engine();
    for (long next = from > 0 ? first : engine.colorAfter(first);
        next != 0 && !json.has("next");
        next = engine.colorAfter(next)) {
      long color = next;
      snapshot
          .hypergraph()
          .forEachMember(
              color,
              color == first ? from : 0,
              (name, position) -> {
                if (rows.size() == limit) {
                  json.put("next", color + ":" + position);
                  return false;
                }
                add(rows, snapshot, new String(name, UTF_8), color);
                return true;
              });
    }
    boolean allAreMembers = snapshot.hypergraph().entry().definition().withdrawals();
    return json.has("next") ? json : json.put("next", allAreMembers ? null : SPARE);
  }

  private static ObjectNode spare(RankedSnapshot snapshot, String after, int limit, long cutoff) {
    TreeMap<String, Long> first = new TreeMap<>();
    snapshot
        .hypergraph()
        .forEachSpare(
            cutoff,
            (id, color) -> {
              if (id.compareTo(after) > 0 && first.put(id, color) == null && first.size() > limit) {
                first.pollLastEntry();
              }
            });
    ObjectNode json = Response.object();
    ArrayNode rows = json.putArray("members");
    first.forEach((id, color) -> add(rows, snapshot, id, color));
    return json.put("next", first.size() < limit ? null : SPARE + first.lastKey());
  }

  private static void add(ArrayNode rows, RankedSnapshot snapshot, String edge, long color) {
    rows.addObject()
        .put("edge", edge)
        .put("color", color)
        .put("complete", snapshot.engine().isCover(color));
  }
}
