package io.coverstream.http.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The figures and sentences of the dashboard, against a recount from the topics alone. */
class SentencesIT extends WithTwoInstances {
  private static final List<String> NODES = List.of("a", "b", "c", "d", "e", "f");

  private final Map<String, Integer> needs = new TreeMap<>();
  private final Map<String, List<String>> edges = new HashMap<>();
  private final Map<Long, Set<String>> members = new TreeMap<>();
  private final Set<Long> everCovers = new TreeSet<>();
  private final Set<Long> withoutAdded = new HashSet<>();
  private final List<String> withdrawn = new ArrayList<>();
  private String id;
  private int tolerance;

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 7})
  void theyHoldUnderNeedsAToleranceWithdrawalsAndAmendments(int seed) {
    Random random = new Random(seed);
    id = "recount" + seed;
    tolerance = seed % 2 * 2;
    NODES.forEach(node -> needs.put(node, seed % 4 < 2 ? 1 : 1 + random.nextInt(2)));
    cluster.produce(
        cluster.topics().hypergraphs(),
        null,
        id,
        Hypergraph.class,
        List.of(
            Hypergraph.newBuilder()
                .setNodes(List.copyOf(NODES))
                .setNeeds(new HashMap<>(needs))
                .setTolerance(tolerance)
                .setWithdrawals(true)
                .build()));
    send(random, 40);
    if (seed >= 4) {
      cluster.cli("amend", id, "--retire", "f").succeeded();
      needs.remove("f");
      readOutputs();
      withoutAdded.addAll(everCovers);
      cluster.cli("amend", id, "--add", "g").succeeded();
      needs.put("g", 1);
      send(random, 25);
    }
    edges.keySet().stream().sorted().filter(edge -> random.nextInt(3) == 0).forEach(withdrawn::add);
    cluster
        .cli(Stream.concat(Stream.of("withdraw", id), withdrawn.stream()).toArray(String[]::new))
        .succeeded();
    long revision = withdrawn.size() + (seed >= 4 ? 2L : 0);
    first.web().awaitBody(BASE + "/" + id, body -> body.get("revision").asLong() == revision);
    readOutputs();

    checkSummary();
    checkNodes();
    checkAdvice();
  }

  @Test
  void aColorThatThreeNodesCannotCompleteIsDescribedByWhatItLacks() {
    id = "far";
    cluster.cli("define", id, "a", "b", "c", "d", "e", "f", "--tolerance", "1").succeeded();
    add(List.of(List.of("a")));

    assertThat(read("/far/wanted").get("message").asText())
        .startsWith(
            "The color nearest to a cover, 1, lacks 5 places, and with the tolerance it must fill 4 of them; start with ");
  }

  private void checkSummary() {
    JsonNode summary = read("/" + id);
    List<Long> broken = everCovers.stream().filter(color -> lacks(color) > tolerance).toList();
    long oneShort = unfinished().filter(color -> lacks(color) == tolerance + 1).count();

    assertThat(summary.get("covers").asLong())
        .isEqualTo(covers())
        .isLessThanOrEqualTo(summary.get("bound").asLong());
    assertThat(summary.get("unfinishedColors").asLong()).isEqualTo(unfinished().count());
    assertThat(summary.get("brokenCovers").asInt()).isEqualTo(broken.size()).isPositive();
    assertThat(summary.get("diagnosis").toString())
        .contains("have broken " + broken.size() + " cover")
        .containsPattern(
            "Of %d unfinished colors?, %d (is|are) one place short"
                .formatted(unfinished().count(), oneShort));
    assertThat(Instant.parse(summary.get("lastEdgeTime").asText()))
        .isBefore(Instant.parse(summary.get("time").asText()));
    assertThat(read("/" + id + "/broken?limit=100").get("colors"))
        .map(color -> color.get("color") + ":" + color.get("missingNodes"))
        .isEqualTo(broken.stream().map(color -> color + ":" + lacks(color)).toList());
    assertThat(read("/" + id + "/history").at("/recentWithdrawals/0/edgeId").asText())
        .isEqualTo(withdrawn.get(withdrawn.size() - 1));
  }

  private void checkNodes() {
    for (JsonNode node : read("/" + id + "/nodes").get("nodes")) {
      String name = node.get("name").asText();
      assertThat(node.get("degree").asLong())
          .isEqualTo(members.keySet().stream().mapToLong(color -> holders(color, name)).sum());
      assertThat(node.get("blocking").asLong())
          .isEqualTo(
              unfinished()
                  .filter(color -> lacks(color) == tolerance + 1 && lacks(color, name) > 0)
                  .count());
      assertThat(node.get("inUnfinished").asText())
          .isEqualTo(
              name.equals("g")
                  ? "null"
                  : "" + unfinished().mapToLong(color -> filled(color, name)).sum());
      assertThat(node.get("colorsHeld").asLong())
          .isEqualTo(
              members.keySet().stream()
                  .filter(color -> lacks(color) <= tolerance || lacks(color, name) == 0)
                  .count());
      long inCovers =
          members.keySet().stream()
              .filter(color -> lacks(color) == 0)
              .mapToLong(color -> filled(color, name))
              .sum();
      assertThat(node.get("inCovers").asText())
          .isEqualTo(name.equals("g") || tolerance > 0 ? "null" : "" + inCovers);
    }
  }

  /** Does as the advice says. */
  private void checkAdvice() {
    JsonNode wanted = read("/" + id + "/wanted");
    long before = covers();
    List<String> nodes = wanted.get("nodes").findValuesAsText("name");
    add(Collections.nCopies(wanted.get("edges").asInt(), nodes));
    readOutputs();

    assertThat(wanted.get("message").asText())
        .contains("would complete " + (covers() - before) + " more cover");
  }

  private void send(Random random, int count) {
    List<String> names = List.copyOf(needs.keySet());
    add(
        Stream.generate(
                () -> random.ints(3, 0, names.size()).mapToObj(names::get).distinct().toList())
            .limit(count)
            .toList());
  }

  private void add(List<List<String>> more) {
    List<Hyperedge> records = new ArrayList<>();
    for (List<String> nodes : more) {
      records.add(new Hyperedge("e" + edges.size(), List.copyOf(nodes)));
      edges.put("e" + edges.size(), nodes);
    }
    first.send(id, records);
    first.web().awaitEdges(id, edges.size());
  }

  private void readOutputs() {
    members.clear();
    for (ColorAssignment answer : cluster.awaitAssignments(1)) {
      if (id.contentEquals(answer.getHypergraph())) {
        Set<String> color = members.computeIfAbsent(answer.getColor(), none -> new HashSet<>());
        assertThat(
                answer.getWithdrawn()
                    ? color.remove(answer.getEdgeId().toString())
                    : color.add(answer.getEdgeId().toString()))
            .isTrue();
      }
    }
    cluster.awaitCovers(1).stream()
        .filter(cover -> id.contentEquals(cover.getHypergraph()))
        .forEach(cover -> everCovers.add(cover.getColor()));
  }

  private long covers() {
    return members.keySet().stream().filter(color -> lacks(color) <= tolerance).count();
  }

  private Stream<Long> unfinished() {
    int places = needs.values().stream().mapToInt(need -> need).sum();
    return members.keySet().stream()
        .filter(color -> lacks(color) > tolerance && lacks(color) < places);
  }

  private long lacks(long color) {
    return needs.keySet().stream().mapToLong(node -> lacks(color, node)).sum();
  }

  private long lacks(long color, String node) {
    return node.equals("g") && withoutAdded.contains(color)
        ? 0
        : needs.get(node) - filled(color, node);
  }

  private long filled(long color, String node) {
    return Math.min(needs.get(node), holders(color, node));
  }

  private long holders(long color, String node) {
    return members.get(color).stream().filter(edge -> edges.get(edge).contains(node)).count();
  }
}
