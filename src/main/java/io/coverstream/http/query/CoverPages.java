package io.coverstream.http.query;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.names.Csv;
import io.coverstream.http.server.RequestTarget;
import io.coverstream.http.server.Response;

/** A hypergraph's covers with their members: in pages. */
final class CoverPages {
  /** Keeps a page of the longest ids within what one instance takes from another. */
  private static final int MAX_MEMBERS = 10_000;

  /** Past the cover of a color, or past so many of its members. */
  record Cursor(long color, int members) {
    static Cursor parse(String text) {
      String[] parts = text.split(":", 2);
      return new Cursor(
          RequestTarget.number("after", parts[0], 0, Long.MAX_VALUE),
          parts.length == 1
              ? 0
              : (int) RequestTarget.number("An offset", parts[1], 1, Integer.MAX_VALUE / 2));
    }
  }

  private CoverPages() {}

  static ObjectNode page(RankedSnapshot snapshot, Cursor after, int limit) {
    Engine engine = snapshot.engine();
    ObjectNode json = Response.object();
    ArrayNode covers = json.putArray("covers");
    long color = engine.coverAfter(Math.max(0, after.color() - (after.members() > 0 ? 1 : 0)));
    int room = MAX_MEMBERS;
    long last = 0;
    for (; color != 0 && covers.size() < limit && room > 0; color = engine.coverAfter(color)) {
      int offset = color == after.color() ? after.members() : 0;
      ArrayNode members = covers.addObject().put("color", color).putArray("edgeIds");
      if (JsonViews.addMembers(members, snapshot, color, offset, room)) {
        return json.put("next", color + ":" + (offset + room));
      }
      room -= members.size();
      last = color;
    }
    return json.put("next", color == 0 ? null : Long.toString(last));
  }

  /** Appends a row for each member. A cover whose members have expired has one, with no edge. */
  static void appendRows(JsonNode page, StringBuilder csv) {
    for (JsonNode cover : page.path("covers")) {
      String end = "," + cover.path("color") + "\n";
      for (JsonNode member : cover.path("edgeIds")) {
        Csv.appendCell(csv, member.asText());
        csv.append(end);
      }
      csv.append(cover.path("edgeIds").isEmpty() ? end : "");
    }
  }
}
