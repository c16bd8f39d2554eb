package io.coverstream.advice;

import io.coverstream.core.engine.Engine;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The few nodes whose next edges would finish the most colors.
 *
 * <p>They are seldom the scarcest: a scarce node is in few edges, but the policy has already spent
 * those well. What counts is which nodes the nearly finished colors lack <em>together</em>. Finding
 * the best set is NP-hard, so nodes are taken greedily, from several starts. The policy may not put
 * an edge where it would finish a color, so the figures come from trying the edges on a copy.
 *
 * @param nodes the most useful first
 * @param edges how many edges to send, each of which holds all the nodes
 * @param covers how many covers those edges would add; 0 if no such few nodes would add any
 */
public record Wanted(List<Integer> nodes, int edges, long covers) {
  private static final int MAX_COLORS = 1_000;
  private static final int MAX_GAPS = 100_000;
  private static final int MAX_TRIED_EDGES = 2_000;
  private static final int STARTS = 8;

  /** An edge past the first is advised only if the edges make a cover for every few. */
  private static final double EDGES_PER_COVER = 4;

  /** A color that few enough nodes could finish. */
  private record Goal(int places, Map<Integer, Integer> placesByNode, int maxPlaces) {}

  private record Choice(List<Integer> nodes, int finished, int places) {}

  /**
   * Names up to {@code limit} nodes.
   *
   * @param scratch gives another engine in the same state, to try edges on
   */
  public static Wanted of(Ranking ranking, int limit, Supplier<Engine> scratch) {
    List<Goal> goals = goals(ranking, limit);
    // An edge that holds every node is a cover, but to ask for one is no advice.
    int fewer = Math.min(limit, ranking.nodeCount() - 1);
    Choice best = choose(goals, fewer);
    best = best.finished() > 0 || fewer == limit ? best : choose(goals, limit);
    if (best.finished() > 0) {
      return tried(best, scratch.get());
    }
    IntStream lacking =
        ranking.unfinished() > 0
            ? ranking.gaps(ranking.nearest(0))
            : IntStream.range(0, ranking.nodeCount()).map(ranking::scarcest);
    return new Wanted(lacking.limit(limit).boxed().toList(), 0, 0);
  }

  private static List<Goal> goals(Ranking ranking, int limit) {
    Engine engine = ranking.engine();
    int maxNeed = IntStream.range(0, engine.nodeCount()).map(engine::need).max().orElseThrow();
    // With no color begun, the goal is one that is not used yet.
    long[] colors =
        ranking.unfinished() > 0
            ? ranking.nearestFew(MAX_COLORS).toArray()
            : new long[] {Long.MAX_VALUE};
    List<Goal> goals = new ArrayList<>();
    for (int i = 0, gaps = 0; i < colors.length && gaps < MAX_GAPS; i++) {
      long color = colors[i];
      int places = ranking.shortOfCover(color);
      if (places <= limit * maxNeed) {
        Map<Integer, Integer> byNode = new LinkedHashMap<>();
        ranking.gaps(color).forEach(node -> byNode.put(node, engine.missingPlaces(node, color)));
        goals.add(new Goal(places, byNode, Collections.max(byNode.values())));
        gaps += byNode.size();
      }
    }
    return goals;
  }

  private static Choice choose(List<Goal> goals, int limit) {
    Choice best = greedily(goals, limit, -1);
    int starts = Math.min(goals.size(), limit > STARTS ? 1 : STARTS);
    for (int first = 0; first < starts; first++) {
      Choice other = greedily(goals, limit, first);
      best = other.finished() > best.finished() ? other : best;
    }
    return best;
  }

  /** Finishes the goal {@code first}, unless that is -1, before it takes nodes for the others. */
  private static Choice greedily(List<Goal> goals, int limit, int first) {
    int[] left = goals.stream().mapToInt(Goal::places).toArray();
    List<Integer> nodes = new ArrayList<>();
    Choice best = new Choice(List.of(), 0, 0);
    while (nodes.size() < limit) {
      Map<Integer, Double> scores = scores(goals, left, limit - nodes.size());
      nodes.forEach(scores::remove);
      if (first >= 0 && left[first] > 0) {
        scores.keySet().retainAll(goals.get(first).placesByNode().keySet());
      }
      if (scores.isEmpty()) {
        break;
      }
      int node = Collections.max(scores.entrySet(), Map.Entry.comparingByValue()).getKey();
      nodes.add(node);
      int finished = 0;
      int places = 0;
      for (int i = 0; i < left.length; i++) {
        left[i] -= goals.get(i).placesByNode().getOrDefault(node, 0);
        finished += left[i] <= 0 ? 1 : 0;
        places += left[i] <= 0 ? goals.get(i).maxPlaces() : 0;
      }
      best = finished > best.finished() ? new Choice(List.copyOf(nodes), finished, places) : best;
    }
    return best;
  }

  /** A node scores the square of its part in what each goal within reach still lacks. */
  private static Map<Integer, Double> scores(List<Goal> goals, int[] left, int nodesToCome) {
    Map<Integer, Double> scores = new LinkedHashMap<>();
    for (int i = 0; i < left.length; i++) {
      double lacks = left[i];
      if (lacks > 0 && lacks <= nodesToCome * goals.get(i).maxPlaces()) {
        goals
            .get(i)
            .placesByNode()
            .forEach(
                (node, places) ->
                    scores.merge(node, Math.pow(Math.min(1, places / lacks), 2), Double::sum));
      }
    }
    return scores;
  }

  private static Wanted tried(Choice choice, Engine scratch) {
    while (scratch.changes().hasDue()) {
      scratch.completeNext();
    }
    int[] edge = choice.nodes().stream().mapToInt(node -> node).sorted().toArray();
    double cost = choice.finished() / (EDGES_PER_COVER * choice.places());
    long before = scratch.covers();
    Wanted best = new Wanted(choice.nodes(), 0, 0);
    for (int edges = 1; edges <= MAX_TRIED_EDGES && best.covers() < choice.finished(); edges++) {
      boolean covered = scratch.color(edge, edge.length).completesCover();
      long covers = scratch.covers() - before;
      if (covered
          && (best.covers() == 0 || covers - best.covers() >= cost * (edges - best.edges()))) {
        best = new Wanted(choice.nodes(), edges, covers);
      }
    }
    return best;
  }
}
