package io.coverstream.http.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.names.Csv;
import io.coverstream.http.server.ApiException;
import io.coverstream.http.server.RequestTarget;
import io.coverstream.http.server.Response;
import java.util.function.Function;

/** A hypergraph's covers with their members: in pages of JSON, or whole as CSV. */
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

  /**
   * Joins all pages into a row for each member. A cover whose members have expired has one row,
   * with no edge.
   *
   * @param pages gives the answer for a value of {@code after}
   */
  static Response csv(Function<String, ApiClient.Answer> pages) {
    // The text is held twice while it grows, and again as bytes, by several queries at once.
    long maxChars = Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 64);
    StringBuilder csv = new StringBuilder("edge,color\n");
    for (String after = "0"; after != null; ) {
      ApiClient.Answer page = pages.apply(after);
      if (page.status() != 200) {
        return Response.json(page.status(), page.body());
      } else if (csv.length() > maxChars) {
        throw new ApiException(
            507,
            "too-large",
            "The covers do not fit in one file with this heap. Read the route covers page by page.");
      }
      for (JsonNode cover : page.body().path("covers")) {
        String end = "," + cover.path("color") + "\n";
        for (JsonNode member : cover.path("edgeIds")) {
          Csv.appendCell(csv, member.asText());
          csv.append(end);
        }
        csv.append(cover.path("edgeIds").isEmpty() ? end : "");
      }
      after = page.body().path("next").textValue();
    }
    return new Response(200, Response.CSV_TYPE, csv.toString().getBytes(UTF_8));
  }
}
