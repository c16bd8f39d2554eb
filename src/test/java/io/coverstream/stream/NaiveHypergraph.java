package io.coverstream.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the job must answer, worked out from a list of edges with no counter kept. It knows no
 * policy, so it is told each edge's color.
 */
final class NaiveHypergraph {
  /** A name that is retired and added again is another of these. */
  private static final class Node {
    final String name;
    final Set<Long> exempt;
    int need;

    Node(String name, int need, Set<Long> exempt) {
      this.name = name;
      this.need = need;
      this.exempt = new HashSet<>(exempt);
    }
  }

  private record Edge(
      String id, long sequence, long color, Set<Node> nodes, int added, String answer) {}

  final List<String> assignments = new ArrayList<>();
  final List<String> events = new ArrayList<>();
  final List<String> refusals = new ArrayList<>();

  private final Hypergraph definition;
  private final Map<String, Node> nodes = new TreeMap<>();
  private final Map<String, Edge> edges = new LinkedHashMap<>();
  private final Map<String, Long> withdrawn = new HashMap<>();
  private final Set<String> changes = new HashSet<>();
  private final Set<Long> covers = new TreeSet<>();
  private final Set<Long> everCovers = new TreeSet<>();
  private long sequence;

  NaiveHypergraph(Hypergraph definition) {
    this.definition = definition;
    definition
        .getNodes()
        .forEach(
            name ->
                nodes.put(
                    name.toString(),
                    new Node(name.toString(), needOf(definition.getNeeds(), name), Set.of())));
  }

  private static int needOf(Map<CharSequence, Integer> needs, CharSequence name) {
    return needs.entrySet().stream()
        .filter(need -> need.getKey().toString().contentEquals(name))
        .mapToInt(Map.Entry::getValue)
        .findAny()
        .orElse(1);
  }

  private static Set<String> names(Set<Node> held) {
    return held.stream().map(node -> node.name).collect(Collectors.toSet());
  }

  long minDegree() {
    return nodes.values().stream()
        .filter(node -> node.need > 0)
        .mapToLong(node -> edges.values().stream().filter(e -> e.nodes().contains(node)).count())
        .min()
        .orElseThrow();
  }

  long covers() {
    return covers.size();
  }

  void edge(Hyperedge record, LongSupplier chosen) {
    String id = record.getId().toString();
    Set<Node> held =
        record.getNodes().stream()
            .map(name -> nodes.get(name.toString()))
            .collect(Collectors.toSet());
    Edge first = edges.get(id);
    if (held.contains(null)) {
      refusals.add("unknown-node");
    } else if (first != null && names(first.nodes()).equals(names(held))) {
      assignments.add(first.answer() + " duplicate");
    } else if (first != null) {
      refusals.add("conflicting-edge");
    } else {
      color(id, held, chosen.getAsLong());
    }
  }

  void change(Change change) {
    if (!changes.contains(change.getId().toString())) {
      String refusal =
          change.getKind().toString().equals("withdraw")
              ? withdraw(change.getEdgeId().toString())
              : amend(change);
      (refusal == null ? changes : refusals)
          .add(refusal == null ? change.getId().toString() : refusal);
    }
  }

  private void color(String id, Set<Node> held, long color) {
    Predicate<Long> helps =
        broken ->
            !covers.contains(broken)
                && held.stream()
                    .anyMatch(node -> node.need > 0 && missing(broken).contains(node.name));
    if (withdrawn.containsKey(id) && helps.test(withdrawn.get(id))) {
      assertThat(color).as("%s stays put", id).isEqualTo(withdrawn.get(id));
    } else if (everCovers.stream().anyMatch(helps)) {
      assertThat(helps.test(color)).as("%s mends a color", id).isTrue();
    }
    int before = covers.contains(color) ? 0 : missing(color).size();
    edges.put(id, new Edge(id, ++sequence, color, held, 0, ""));
    int after = covers.contains(color) ? 0 : missing(color).size();
    String answer =
        "%s #%d color %d +%d -%d"
            .formatted(
                id,
                sequence,
                color,
                before - after,
                after <= definition.getTolerance() ? 0 : after);
    edges.put(id, new Edge(id, sequence, color, held, before - after, answer));
    withdrawn.remove(id);
    assignments.add(answer);
    review(color);
  }

  private String withdraw(String id) {
    if (!definition.getWithdrawals()) {
      return "withdrawals-disabled";
    }
    Edge edge = edges.remove(id);
    if (edge != null) {
      withdrawn.put(id, edge.color());
      review(edge.color());
      assignments.add(
          "%s #%d color %d +0 -%d withdrawn"
              .formatted(
                  id,
                  edge.sequence(),
                  edge.color(),
                  covers.contains(edge.color()) ? 0 : missing(edge.color()).size()));
    }
    return withdrawn.containsKey(id) ? null : "unknown-edge";
  }

  private String amend(Change change) {
    int places = nodes.values().stream().mapToInt(node -> node.need).sum();
    for (CharSequence name : change.getRetire()) {
      Node node = nodes.get(name.toString());
      if (node == null || places - node.need <= definition.getTolerance()) {
        return "invalid-change";
      }
      node.need = 0;
    }
    for (CharSequence name : change.getAdd()) {
      Node had = nodes.get(name.toString());
      int need = needOf(change.getNeeds(), name);
      if (had == null || had.need == 0) {
        nodes.put(name.toString(), new Node(name.toString(), need, covers));
      } else if (had.need != need) {
        return "invalid-change";
      }
    }
    Stream.concat(edges.values().stream().map(Edge::color), everCovers.stream())
        .sorted()
        .distinct()
        .toList()
        .forEach(this::review);
    return null;
  }

  private void review(long color) {
    if (missing(color).size() <= definition.getTolerance()
        && edges.values().stream().noneMatch(edge -> edge.color() == color)) {
      nodes.values().forEach(node -> node.exempt.remove(color));
    }
    List<String> missing = missing(color);
    boolean isCover = missing.size() <= definition.getTolerance();
    if (isCover ? covers.add(color) : covers.remove(color)) {
      everCovers.add(color);
      List<String> members =
          edges.values().stream()
              .filter(
                  edge ->
                      edge.color() == color && (edge.added() > 0 || definition.getWithdrawals()))
              .map(Edge::id)
              .toList();
      events.add(event(color, !isCover, covers.size(), members, missing));
    }
  }

  static String event(
      long color, boolean broken, long ordinal, List<String> members, List<String> missing) {
    return "%s %d, now %d: %s lacks %s"
        .formatted(
            broken ? "broken" : "cover",
            color,
            ordinal,
            members,
            missing.stream().sorted().toList());
  }

  private List<String> missing(long color) {
    List<String> missing = new ArrayList<>();
    Map<Node, Long> counts =
        edges.values().stream()
            .filter(edge -> edge.color() == color)
            .flatMap(edge -> edge.nodes().stream())
            .collect(Collectors.groupingBy(node -> node, Collectors.counting()));
    for (Node node : nodes.values()) {
      long holders = counts.getOrDefault(node, 0L);
      missing.addAll(
          Collections.nCopies(
              node.exempt.contains(color) ? 0 : (int) Math.max(0, node.need - holders), node.name));
    }
    return missing;
  }
}
