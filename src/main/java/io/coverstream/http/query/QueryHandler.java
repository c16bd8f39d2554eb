package io.coverstream.http.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.http.server.ApiException;
import io.coverstream.http.server.RequestTarget;
import io.coverstream.http.server.Response;
import io.coverstream.stream.runtime.Job;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.Totals;
import io.coverstream.stream.state.catalog.CatalogEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/** Answers the routes under /api/hypergraphs, from committed state here or by asking its owner. */
public final class QueryHandler {
  public static final List<String> ROOT = List.of("api", "hypergraphs");
  private static final int MAX_ROWS = 1000;
  private static final int MAX_WAITING = 20;
  private static final int WANTED = 3;

  /** Each row of these lists may cost a pass over the nodes or the colors. */
  private static final int MAX_RANKED = 100;

  private static final Comparator<JsonNode> BY_ID =
      Comparator.comparing(row -> row.path("id").asText().getBytes(UTF_8), Arrays::compareUnsigned);

  private final Job job;
  private final PeerForwarder peers;
  private final SnapshotCache snapshots;

  public QueryHandler(Job job, PeerForwarder peers) {
    this.job = job;
    this.peers = peers;
    long heap = Runtime.getRuntime().maxMemory();
    snapshots = new SnapshotCache(heap / 8, () -> (heap - job.cachedBytes()) / 2);
  }

  /** Takes the value of {@link PeerForwarder#FORWARDED}, which is null unless a peer asks. */
  public Response answer(RequestTarget target, @Nullable String forwarded) {
    try {
      List<String> path = target.path();
      if (path.equals(ROOT)) {
        return list(target, forwarded);
      }
      String file = path.size() == ROOT.size() + 2 ? path.get(ROOT.size() + 1) : "";
      if (file.equals("covers.csv")) {
        return csv(target, forwarded, MAX_ROWS, "edge,color", CoverPages::appendRows);
      } else if (file.equals("members.csv")) {
        return csv(
            target,
            forwarded,
            MemberPages.MAX_ROWS,
            "edge,color,complete",
            MemberPages::appendRows);
      }
      ApiClient.Answer answer = one(target, forwarded != null);
      return Response.json(answer.status(), answer.body());
    } catch (InvalidStateStoreException moved) {
      throw ApiException.rebalancing();
    }
  }

  /** Joins all pages of the route that has the file's name. */
  private Response csv(
      RequestTarget file,
      @Nullable String forwarded,
      int limit,
      String header,
      BiConsumer<JsonNode, StringBuilder> rows) {
    List<String> path = new ArrayList<>(file.path());
    String route = path.remove(path.size() - 1).replace(".csv", "");
    path.add(route);
    // The text is held twice while it grows, and again as bytes, by several queries at once.
    long maxChars = Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 64);
    StringBuilder csv = new StringBuilder(header + "\n");
    for (String after = "0"; after != null; ) {
      Map<String, String> query = Map.of("after", after, "limit", Integer.toString(limit));
      ApiClient.Answer page = one(new RequestTarget(path, query), forwarded != null);
      if (page.status() != 200) {
        return Response.json(page.status(), page.body());
      } else if (csv.length() > maxChars) {
        throw new ApiException(
            507,
            "too-large",
            "The %s do not fit in one file with this heap. Read the route %s page by page."
                .formatted(route, route));
      }
      rows.accept(page.body(), csv);
      after = page.body().path("next").textValue();
    }
    return new Response(200, Response.CSV_TYPE, csv.toString().getBytes(UTF_8));
  }

  private ApiClient.Answer one(RequestTarget target, boolean forwarded) {
    String id = target.path().get(ROOT.size());
    Function<RankedSnapshot, JsonNode> view = viewFor(target);
    int partition = job.partitionOf(id);
    Optional<CommittedState> local = job.committed(partition);
    if (local.isPresent()) {
      CommittedState state = local.get();
      return state
          .find(id)
          .flatMap(entry -> snapshots.read(state, entry, view))
          .map(json -> new ApiClient.Answer(200, json))
          .orElseThrow(() -> undefined(id, state.waitingEdges(id)));
    } else if (forwarded) {
      throw ApiException.rebalancing();
    }
    List<Integer> wanted = List.of(partition);
    return peers.ask(peers.of(wanted).keySet().iterator().next(), wanted, target);
  }

  /** Checks the rest of the request before any state is decoded for it. */
  private Function<RankedSnapshot, JsonNode> viewFor(RequestTarget target) {
    List<String> rest = target.path().subList(ROOT.size() + 1, target.path().size());
    String name = rest.size() == 2 ? rest.get(1) : "";
    long cutoff = System.currentTimeMillis() - job.idRetentionMs();
    return switch (rest.isEmpty() ? "" : rest.get(0) + "/*".repeat(rest.size() - 1) + "/") {
      case "" -> JsonViews::summary;
      case "history/" -> JsonViews::history;
      case "heatmap/" -> snapshot -> HeatMap.of(snapshot, snapshot::name);
      case "wanted/" -> {
        int limit = target.number("limit", WANTED, 1, MAX_RANKED);
        yield snapshot -> WantedView.of(snapshot, limit);
      }
      case "covers/" -> {
        CoverPages.Cursor after =
            CoverPages.Cursor.parse(target.query().getOrDefault("after", "0"));
        int limit = target.number("limit", 100, 1, MAX_ROWS);
        yield snapshot -> CoverPages.page(snapshot, after, limit);
      }
      case "members/" ->
          MemberPages.page(
              target.query().getOrDefault("after", "0"),
              target.number("limit", 100, 1, MemberPages.MAX_ROWS),
              cutoff);
      case "nodes/" -> {
        int limit = target.number("limit", 10, 1, MAX_RANKED);
        yield snapshot -> JsonViews.scarcestNodes(snapshot, limit);
      }
      case "nodes/*/" -> snapshot -> JsonViews.node(snapshot, name);
      case "colors/" -> {
        int limit = target.number("limit", 10, 1, MAX_RANKED);
        yield snapshot -> JsonViews.nearestColors(snapshot, limit);
      }
      case "broken/" -> {
        int limit = target.number("limit", 10, 1, MAX_RANKED);
        yield snapshot -> JsonViews.brokenCovers(snapshot, limit);
      }
      case "colors/*/" -> {
        long color = RequestTarget.number("A color", name, 1, Long.MAX_VALUE);
        int offset = target.number("offset", 0, 0, Limits.NODES);
        int limit = target.number("limit", 100, 1, MAX_ROWS);
        yield snapshot -> JsonViews.color(snapshot, color, offset, limit);
      }
      case "edges/*/" -> snapshot -> JsonViews.edge(snapshot, name, cutoff);
      default -> throw ApiException.noRoute();
    };
  }

  /** A page is whole or refused: with a partition left out, it would pass for complete. */
  private Response list(RequestTarget target, @Nullable String forwarded) {
    String after = target.query().getOrDefault("after", "");
    int limit = target.number("limit", 100, 1, MAX_ROWS);
    List<JsonNode> rows = new ArrayList<>();
    List<JsonNode> waiting = new ArrayList<>();
    List<Integer> elsewhere = new ArrayList<>();
    boolean more = false;
    for (int partition : partitionsIn(forwarded)) {
      Optional<CommittedState> local = job.committed(partition);
      if (local.isEmpty()) {
        elsewhere.add(partition);
        continue;
      }
      for (CatalogEntry entry : local.get().list(after, limit + 1)) {
        Totals totals = local.get().totals(entry);
        rows.add(
            JsonViews.row(
                entry,
                totals,
                local.get().isBoundMinDegree(entry) ? Long.valueOf(totals.minDegree()) : null));
      }
      local
          .get()
          .waitingForDefinition(MAX_WAITING)
          .forEach(
              (id, count) ->
                  waiting.add(Response.object().put("id", id).put("waitingEdges", count)));
      more |= keepFirst(rows, limit);
    }
    if (forwarded != null && !elsewhere.isEmpty()) {
      throw ApiException.rebalancing();
    }
    for (Map.Entry<HostInfo, List<Integer>> owner : peers.of(elsewhere).entrySet()) {
      ApiClient.Answer page = peers.ask(owner.getKey(), owner.getValue(), target);
      if (page.status() != 200) {
        return Response.json(page.status(), page.body());
      }
      page.body().path("hypergraphs").forEach(rows::add);
      page.body().path("waiting").forEach(waiting::add);
      more |= keepFirst(rows, limit) || page.body().hasNonNull("next");
    }
    ObjectNode json = Response.object();
    json.putArray("hypergraphs").addAll(rows);
    keepFirst(waiting, MAX_WAITING);
    json.putArray("waiting").addAll(waiting);
    json.set("next", more ? rows.get(rows.size() - 1).get("id") : null);
    return Response.json(200, json);
  }

  private List<Integer> partitionsIn(@Nullable String forwarded) {
    return forwarded == null
        ? IntStream.range(0, job.partitions()).boxed().toList()
        : Arrays.stream(forwarded.split(","))
            .map(text -> (int) RequestTarget.number("A partition", text, 0, job.partitions() - 1))
            .distinct()
            .toList();
  }

  /** Returns whether any row was dropped. */
  private static boolean keepFirst(List<JsonNode> rows, int limit) {
    rows.sort(BY_ID);
    boolean over = rows.size() > limit;
    rows.subList(Math.min(limit, rows.size()), rows.size()).clear();
    return over;
  }

  private static ApiException undefined(String id, long waiting) {
    String message = "The hypergraph " + Text.quote(id) + " is not defined, or was closed.";
    if (waiting > 0) {
      message += " " + Diagnosis.count(waiting, "edge") + " will be colored once it is defined.";
    }
    return new ApiException(404, "undefined-hypergraph", message).with("waitingEdges", waiting);
  }
}
