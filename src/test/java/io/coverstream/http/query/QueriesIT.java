package io.coverstream.http.query;

import static io.coverstream.testing.ServedJob.edge;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.core.engine.NodeState;
import io.coverstream.http.server.Health;
import io.coverstream.http.server.Response;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Described;
import io.coverstream.testing.Web;
import io.coverstream.wire.Reason;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QueriesIT extends WithTwoInstances {
  @Test
  void theSummaryAndTheHistoryAreTheCoresOwn() {
    JsonNode summary = read("/field");
    JsonNode history = read("/field/history");

    assertThat(summary.get("covers").asLong())
        .isPositive()
        .isEqualTo(HELD.values().stream().filter(nodes -> nodes.size() == 20).count());
    assertThat(summary.get("minDegree").asLong()).isEqualTo(CORE.minDegree());
    assertThat(summary.get("policy").asText()).isEqualTo("guarded");
    assertThat(summary.get("potential").asDouble()).isEqualTo(CORE.potential());
    assertThat(summary.get("floor").asDouble()).isEqualTo(CORE.outlook().floor());
    assertThat(texts(history.get("points"), "edges")).startsWith("16").endsWith("300");
    assertThat(history.at("/recentCovers/0/ordinal").asLong()).isEqualTo(CORE.covers());
  }

  @Test
  void nodesComeScarcestFirstWithTheirCounters() {
    JsonNode nodes = read("/field/nodes?limit=100").get("nodes");

    assertThat(nodes).hasSize(20).map(node -> node.get("degree").asLong()).isSorted();
    for (JsonNode node : nodes) {
      String name = node.get("name").asText();
      NodeState state = CORE.node(Integer.parseInt(name) - 1);
      assertThat(read("/field/nodes/" + name)).isEqualTo(node);
      assertThat(
              Stream.of("degree", "phase", "w", "wStar", "credited", "blocking")
                  .map(field -> node.get(field).asLong()))
          .containsExactly(
              state.degree(),
              (long) state.phase(),
              state.w(),
              state.wStar(),
              state.credited(),
              HELD.values().stream()
                  .filter(held -> held.size() == 19 && !held.contains(name))
                  .count());
    }
  }

  @Test
  void aColorsPagesGiveItsMembersAndItsMissingNodes() {
    for (long color : HELD.keySet()) {
      List<String> members = new ArrayList<>();
      List<String> nodes = new ArrayList<>(HELD.get(color));
      for (String offset = "0"; offset != null; ) {
        JsonNode page = read("/field/colors/" + color + "?limit=6&offset=" + offset);
        page.get("edgeIds").forEach(id -> members.add(id.asText()));
        page.get("missing").forEach(name -> nodes.add(name.asText()));
        offset = page.get("next").asText(null);
      }

      assertThat(nodes).hasSize(20).doesNotHaveDuplicates();
      assertThat(members)
          .isEqualTo(
              ASSIGNED.stream()
                  .filter(a -> a.color() == color && a.newNodes() > 0)
                  .map(a -> "e" + a.sequence())
                  .toList());
    }
    assertThat(read("/field/colors/" + Long.MAX_VALUE).get("state").asText()).isEqualTo("unused");
    assertThat(read("/field/colors?limit=100").get("colors"))
        .map(color -> color.get("missingNodes").asInt())
        .isEqualTo(
            HELD.values().stream()
                .map(held -> 20 - held.size())
                .filter(gap -> gap > 0)
                .sorted()
                .toList());
  }

  @Test
  void anEdgeGivesItsAssignment() {
    JsonNode edge = read("/field/edges/e123");

    assertThat(edge.get("sequence").asLong()).isEqualTo(123);
    assertThat(edge.get("color").asLong()).isEqualTo(ASSIGNED.get(122).color());
    assertThat(edge.get("missingNodes").asInt()).isEqualTo(ASSIGNED.get(122).missingNodes());
  }

  @Test
  void theHeatMapIsExactWhenSmallAndBoundedWhenLarge() {
    JsonNode small = read("/field/heatmap");
    first.define("large", "greedy", 200_000);
    first.send("large", List.of(edge("only", "7")));
    first.web().awaitEdges("large", 1);
    JsonNode large = read("/large/heatmap");

    assertThat(small.get("rows")).hasSize(20);
    for (JsonNode row : small.get("rows")) {
      for (int column = 0; column < small.get("columns").size(); column++) {
        Set<String> held = HELD.get(small.get("columns").get(column).get("color").asLong());
        assertThat(row.get("missing").get(column).asDouble())
            .isEqualTo(held.contains(row.get("name").asText()) ? 0 : 1);
      }
    }
    assertThat(small.get("columns")).isNotEmpty();
    assertThat(large.get("rows")).hasSize(HeatMap.ROWS);
  }

  @Test
  void idsAndNamesMayHoldAnyCharacterAndPagesListEachOnceInByteOrder() {
    List<String> names =
        List.of("..", "<script>", "a b+c%2F?#;", "a/nodes/b", "é\n", "\uFFFD", "😀");
    for (String name : names) {
      first.define(name, "greedy", name);
      first.send(name, List.of(edge(name, name)));
    }
    for (String name : names) {
      String segment = "/" + Web.segment(name);
      first.web().awaitEdges(name, 1);
      assertThat(read(segment + "/nodes" + segment).get("name").asText()).isEqualTo(name);
      assertThat(read(segment + "/edges" + segment).get("edgeId").asText()).isEqualTo(name);
    }

    List<String> listed = new ArrayList<>();
    for (String after = ""; after != null; ) {
      JsonNode page = read("?limit=2&after=" + URLEncoder.encode(after, UTF_8));
      assertThat(page.get("hypergraphs").size()).isBetween(1, 2);
      listed.addAll(texts(page.get("hypergraphs"), "id"));
      after = page.get("next").textValue();
    }
    assertThat(listed)
        .containsSubsequence(names)
        .isEqualTo(texts(read("").get("hypergraphs"), "id"));
    assertThat(status("--json").rows()).hasSize(listed.size() - 1);
    assertThat(status("é\n").out()).contains("é\\u000a");
  }

  @Test
  void theDiagnosisFollowsAHypergraphFromUndefinedToOptimal() {
    first.send("why", List.of(edge("1", "a", "b")));
    JsonNode waiting =
        second.web().awaitBody(BASE + "/why", body -> body.path("waitingEdges").asInt() == 1);
    assertThat(waiting.get("message").asText()).contains("not defined", "1 edge will be colored");

    first.define("why", "greedy", "a", "b", "rare");
    assertThat(diagnosis(1)).containsExactly("unseen-nodes");

    first.send("why", Collections.nCopies(8, edge(null, "a", "b")));
    first.send("why", List.of(edge("2", "rare")));
    assertThat(diagnosis(10)).containsExactly("rare-nodes", "optimal");

    first.send("why", List.of(edge("3", "rare"), edge("4", "rare")));
    assertThat(diagnosis(12)).containsExactly("bound", "unfinished", "policy");

    first.send("why", List.of(edge("5", "stranger")));
    JsonNode refused =
        second
            .web()
            .awaitBody(BASE + "/why", body -> body.at("/deadLetters/unknown-node").asInt() == 1);
    assertThat(texts(refused.get("diagnosis"), "code")).endsWith("dead-letters");

    cluster.cli("close", "why").succeeded();
    second
        .web()
        .awaitBody(
            BASE + "/why", body -> body.path("error").asText().equals("undefined-hypergraph"));
  }

  @Test
  void everyRouteAnswersAsTheOpenApiDescriptionSays() {
    Described described = new Described(first.web());
    for (String route : described.routes()) {
      String known =
          route.replace("{id}", "field").replace("{edgeId}", "e1").replaceAll("\\{\\w+}", "1");
      HttpResponse<String> found = first.web().get(known);
      assertThat(found.statusCode()).as(known).isEqualTo(200);
      described.check(route, found);
      described.check(route, first.web().get(route.replaceAll("\\{\\w+}", "nothing")));
    }
  }

  @Test
  void refusalsKeepTheirStatusAndCodeOnTheWayBack() {
    Map.of(
            "/nothing", "404 undefined-hypergraph",
            "/field/nodes/21", "404 unknown-node",
            "/field/edges/e301", "404 unknown-edge",
            "/field/other", "404 no-route",
            "/field/nodes/1/more", "404 no-route",
            "/field/colors/0", "400 bad-request",
            "?limit=1001", "400 bad-request")
        .forEach(
            (path, expected) ->
                assertThat(
                        Stream.of(first, second).map(instance -> instance.web().get(BASE + path)))
                    .map(
                        response ->
                            response.statusCode() + " " + Web.json(response).get("error").asText())
                    .containsOnly(expected));
  }

  @Test
  void aForwardedRequestIsNeverSentOnAgain() {
    int partition = first.job().partitionOf("field");
    Web other = (first.partitions().contains(partition) ? second : first).web();

    for (String path : List.of(BASE, BASE + "/field")) {
      assertThat(other.get(path, PeerForwarder.FORWARDED, "" + partition).statusCode())
          .isEqualTo(503);
    }
  }

  @Test
  void aCopyIsReusedWhileNothingChangesAndRefusedIfItWouldNotFit() {
    int partition = first.job().partitionOf("field");
    CommittedState state =
        first.job().committed(partition).or(() -> second.job().committed(partition)).orElseThrow();
    CatalogEntry entry = state.find("field").orElseThrow();
    SnapshotCache roomy = new SnapshotCache(1 << 20, () -> 1 << 20);
    Function<RankedSnapshot, JsonNode> identity =
        copy -> Response.object().put("copy", System.identityHashCode(copy));

    await()
        .until(() -> roomy.read(state, entry, identity).equals(roomy.read(state, entry, identity)));
    assertThatThrownBy(() -> new SnapshotCache(0, () -> 100).read(state, entry, identity))
        .hasMessageContaining("does not fit");
  }

  @Test
  void noMetricHasALabelWithoutABound() {
    first.send("users-text", List.of(edge("users-text", "users-text"), edge("empty")));
    first.define("users-text", "greedy", "users-text");
    first.web().awaitEdges("users-text", 1);
    String all = first.web().get("/metrics").body() + second.web().get("/metrics").body();
    String thread = "(StreamThread|StateUpdater)-1";
    Map<String, String> bounds =
        Map.of(
            "reason",
            Arrays.stream(Reason.values()).map(Reason::code).collect(Collectors.joining("|")),
            "state",
            Arrays.stream(Health.Stage.values())
                .map(Health.Stage::code)
                .collect(Collectors.joining("|")),
            "le",
            "[\\d.]+|\\+Inf",
            "area|id",
            "[a-zA-Z1 '-]+",
            "thread_id",
            thread,
            "client_id",
            thread + "-(consumer|restore-consumer|producer)",
            "task_id",
            "0_[0-3]",
            "partition",
            "[0-3]",
            "processor_node_id",
            "input|color|assignments|covers|dead-letters|reroute",
            "topic",
            cluster.settings().get("application.id") + "-[a-z-]+");

    assertThat(all)
        .contains("kafka_stream_thread_process_total{", "kafka_consumer_fetch_manager_records_lag{")
        .doesNotContain("users-text");
    assertThat(Pattern.compile("[{,](\\w+)=\"([^\"]*)\"").matcher(all).results())
        .isNotEmpty()
        .filteredOn(
            label ->
                bounds.entrySet().stream()
                    .noneMatch(
                        bound ->
                            label.group(1).matches(bound.getKey())
                                && label.group(2).matches(bound.getValue())))
        .map(MatchResult::group)
        .isEmpty();
  }

  @Test
  void statusShowsTheSameInATerminal() {
    String scarcest = read("/field/nodes").at("/nodes/0/name").asText();
    long color = ASSIGNED.get(0).color();

    assertThat(status().out())
        .containsPattern(
            "field +guarded +20 +300 +%d +%d ".formatted(CORE.covers(), CORE.minDegree()));
    assertThat(status("field").out())
        .contains(
            "Node '" + scarcest + "'",
            "Scarcest nodes",
            "Colors nearest completion",
            "Recent covers");
    assertThat(status("field", "--node", "3", "--json").out().strip())
        .isEqualTo(read("/field/nodes/3").toString());
    assertThat(status("field").out()).startsWith(read("/field/wanted").get("message").asText());
    assertThat(ASSIGNED.get(0).missingNodes()).isPositive();
    assertThat(status("field", "--edge", "e1").out())
        .containsPattern("color +" + color + "\\Rstate +cover\\RmissingNodes +0\\R");
    assertThat(status("field", "--color", "" + color).out()).containsPattern("edgeIds +e1, ");
  }

  @Test
  void statusSaysWhatIsWrongAndExitsWithTwo() {
    String url = first.http().url();

    assertThat(
            List.of(
                cluster.cli("status", "nothing", "--url", url),
                Cli.run("status", "--url", url),
                Cli.run("status", "--url", "localhost")))
        .allMatch(result -> result.status() == 2)
        .map(Cli::err)
        .satisfiesExactly(
            err -> assertThat(err).contains("'nothing' is not defined"),
            err -> assertThat(err).contains("COVERSTREAM_HTTP_TOKEN"),
            err -> assertThat(err).contains("--url must be like"));
    assertThat(cluster.cli("status", "--url", cluster.settings().get("schema.registry.url")).err())
        .contains("is not Coverstream");
  }

  private static List<String> diagnosis(long edges) {
    return texts(second.web().awaitEdges("why", edges).get("diagnosis"), "code");
  }

  private static List<String> texts(JsonNode rows, String field) {
    return rows.findValuesAsText(field);
  }

  private static Cli status(String... words) {
    List<String> args = cluster.command("status", "--url", second.http().url() + "/");
    args.addAll(List.of(words));
    return Cli.run(args).succeeded();
  }
}
