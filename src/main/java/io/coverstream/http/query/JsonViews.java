package io.coverstream.http.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.NodeState;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.names.Text;
import io.coverstream.http.server.ApiException;
import io.coverstream.http.server.Response;
import io.coverstream.settings.Setting;
import io.coverstream.stream.state.History;
import io.coverstream.stream.state.Totals;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.state.ids.StoredAssignment;
import java.time.Instant;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The bodies of the query routes, as openapi.json describes them. */
final class JsonViews {
  /** How many of its missing nodes a color in a list names. */
  private static final int NAMED_IN_LIST = 10;

  private JsonViews() {}

  static ObjectNode row(CatalogEntry entry, Totals totals, @Nullable Long bound) {
    return Response.object()
        .put("id", entry.id())
        .put("policy", entry.definition().settings().policy().toString())
        .put("nodes", entry.definition().nodeCount())
        .setAll(totals(totals, bound));
  }

  static ObjectNode summary(RankedSnapshot snapshot) {
    Engine engine = snapshot.engine();
    CatalogEntry entry = snapshot.hypergraph().entry();
    PolicySettings settings = entry.definition().settings();
    ObjectNode json =
        row(entry, snapshot.history().latest(), snapshot.bound())
            .put("nodes", snapshot.nodeCount())
            .put("places", engine.places())
            .put("tolerance", entry.definition().tolerance())
            .put("withdrawals", entry.definition().withdrawals())
            .put("revision", snapshot.history().revision())
            .put("potential", engine.potential())
            .put("budget", engine.budget())
            .put("floor", engine.outlook().floor())
            .put("vetoes", engine.vetoes())
            .put("medianDegree", snapshot.medianDegree())
            .put("unfinishedColors", snapshot.unfinished())
            .put("brokenCovers", engine.changes().brokenCovers())
            .put("lastEdgeTime", time(snapshot.history().lastEdgeTime()))
            .put("targetCovers", given(settings.targetCovers()))
            .put("seed", given(settings.seed()))
            .put("knownDegree", given(settings.knownDegree()))
            .put("ignoreUnknownNodes", entry.definition().ignoreUnknownNodes());
    snapshot.deadLetters().forEach(json.putObject("deadLetters")::put);
    ArrayNode findings = json.putArray("diagnosis");
    for (Diagnosis.Finding finding : Diagnosis.of(snapshot)) {
      findings.addObject().put("code", finding.code()).put("message", finding.message());
    }
    return json;
  }

  static ObjectNode history(RankedSnapshot snapshot) {
    ObjectNode json = Response.object();
    ArrayNode points = json.putArray("points");
    History history = snapshot.history();
    history
        .points()
        .forEach(
            point ->
                points.add(
                    totals(
                        point,
                        point.equals(history.latest())
                            ? snapshot.bound()
                            : history.boundAt(point))));
    ArrayNode covers = json.putArray("recentCovers");
    for (History.Cover cover : snapshot.history().recentCovers()) {
      covers
          .addObject()
          .put("ordinal", cover.totals().covers())
          .put("color", cover.color())
          .put("sequence", cover.totals().edges())
          .put("minDegree", cover.totals().minDegree())
          .put("time", time(cover.totals().time()));
    }
    ArrayNode left = json.putArray("recentWithdrawals");
    for (History.Departure each : history.recentDepartures()) {
      left.addObject()
          .put("edgeId", each.edgeId())
          .put("color", each.color())
          .put("colorState", stateOf(snapshot, each.color()))
          .put("time", time(each.time()));
    }
    return json;
  }

  static ObjectNode brokenCovers(RankedSnapshot snapshot, int limit) {
    ObjectNode json = Response.object();
    ArrayNode colors = json.putArray("colors");
    Engine engine = snapshot.engine();
    LongStream.iterate(
            engine.changes().brokenAfter(0), color -> color != 0, engine.changes()::brokenAfter)
        .limit(limit)
        .forEach(color -> colors.add(gaps(snapshot, color, 0, NAMED_IN_LIST)));
    return json;
  }

  static ObjectNode scarcestNodes(RankedSnapshot snapshot, int limit) {
    ObjectNode json = Response.object();
    ArrayNode nodes = json.putArray("nodes");
    for (int rank = 0; rank < Math.min(limit, snapshot.nodeCount()); rank++) {
      nodes.add(node(snapshot, snapshot.scarcest(rank)));
    }
    return json;
  }

  static ObjectNode node(RankedSnapshot snapshot, String name) {
    int index = snapshot.hypergraph().names().indexOf(name);
    if (index < 0) {
      throw new ApiException(
          404, "unknown-node", "The definition has no node " + Text.quote(name) + ".");
    }
    return node(snapshot, index);
  }

  static ObjectNode nearestColors(RankedSnapshot snapshot, int limit) {
    ObjectNode json = Response.object();
    ArrayNode colors = json.putArray("colors");
    for (int rank = 0; rank < Math.min(limit, snapshot.unfinished()); rank++) {
      colors.add(gaps(snapshot, snapshot.nearest(rank), 0, NAMED_IN_LIST));
    }
    return json;
  }

  /** One offset pages both lists, neither of which is longer than the hypergraph has places. */
  static ObjectNode color(RankedSnapshot snapshot, long color, int offset, int limit) {
    int missing = snapshot.engine().missingNodes(color);
    int end = offset + limit;
    ObjectNode json = gaps(snapshot, color, offset, limit);
    json.put("state", stateOf(snapshot, color));
    boolean more = addMembers(json.putArray("edgeIds"), snapshot, color, offset, limit);
    return json.put("next", more || missing > end ? Integer.valueOf(end) : null);
  }

  /** Adds a page of a color's members, and returns whether there are more. */
  static boolean addMembers(
      ArrayNode to, RankedSnapshot snapshot, long color, int offset, int limit) {
    int[] seen = {0};
    snapshot
        .hypergraph()
        .forEachMember(
            color,
            id -> {
              if (seen[0] >= offset && seen[0] < offset + limit) {
                to.add(new String(id, UTF_8));
              }
              return ++seen[0] <= offset + limit;
            });
    return seen[0] > offset + limit;
  }

  static ObjectNode edge(RankedSnapshot snapshot, String id, long cutoff) {
    StoredAssignment assigned = snapshot.hypergraph().assignmentOf(id.getBytes(UTF_8), cutoff);
    if (assigned == null) {
      throw new ApiException(
          404,
          "unknown-edge",
          "No edge with the id %s is remembered: it has not been colored, or is older than %s."
              .formatted(Text.quote(id), Setting.ID_RETENTION_MS.key()));
    }
    return Response.object()
        .put("edgeId", id)
        .put("sequence", assigned.sequence())
        .put("color", assigned.color())
        .put("newNodes", assigned.newNodes())
        .put("missingNodes", assigned.missingNodes())
        .put("time", time(assigned.time()))
        .put("withdrawn", assigned.withdrawn())
        .put("colorMissingNodes", snapshot.engine().missingNodes(assigned.color()))
        .put("colorState", stateOf(snapshot, assigned.color()));
  }

  private static String stateOf(RankedSnapshot snapshot, long color) {
    int missing = snapshot.engine().missingNodes(color);
    return missing == 0 ? "cover" : missing == snapshot.engine().places() ? "unused" : "unfinished";
  }

  static ObjectNode node(RankedSnapshot snapshot, int index) {
    Engine engine = snapshot.engine();
    NodeState node = engine.node(index);
    // A cover may do without a node, under a tolerance or if the node was added later.
    boolean isOriginal = engine.changes().firstAddedWith(index) < 0;
    boolean isInEveryCover = isOriginal && engine.requirements().tolerance() == 0;
    return Response.object()
        .put("name", snapshot.name(index))
        .put("need", snapshot.engine().need(index))
        .put("degree", node.degree())
        .put("colorsHeld", node.colorsHeld() - engine.changes().colorsVacated(index))
        .put("inCovers", isInEveryCover ? Long.valueOf(engine.covers() * engine.need(index)) : null)
        .put("inUnfinished", isOriginal ? Long.valueOf(snapshot.placesInUnfinished(index)) : null)
        .put("blocking", snapshot.blockedBy(index))
        .put("phase", node.phase())
        .put("w", node.w())
        .put("wStar", node.wStar())
        .put("credited", node.credited())
        .put("exponent", node.exponent());
  }

  private static ObjectNode gaps(RankedSnapshot snapshot, long color, int offset, int limit) {
    ObjectNode json =
        Response.object()
            .put("color", color)
            .put("missingNodes", snapshot.engine().missingNodes(color));
    snapshot.missing(color, offset, limit).forEach(json.putArray("missing")::add);
    return json;
  }

  private static ObjectNode totals(Totals totals, @Nullable Long bound) {
    return Response.object()
        .put("edges", totals.edges())
        .put("covers", totals.covers())
        .put("minDegree", totals.minDegree())
        .put("bound", bound)
        .put("time", time(totals.time()));
  }

  private static @Nullable String time(long millis) {
    return millis == 0 ? null : Instant.ofEpochMilli(millis).toString();
  }

  private static @Nullable Long given(long setting) {
    return setting == 0 ? null : setting;
  }
}
