package io.coverstream.advice;

import io.coverstream.core.engine.Amendment;
import io.coverstream.core.engine.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What retiring a few nodes, or a tolerance, would give a hypergraph whose bound is its limit. */
public record Remedies(Optional<Retirement> retirement, Optional<Tolerance> tolerance) {
  private static final int MAX_RETIRED = 10;

  /** Below this share of the bound, more covers are to be had without any change. */
  private static final double NEAR_BOUND = 0.9;

  /**
   * Nodes to retire.
   *
   * @param covers the colors that would become covers at once
   */
  public record Retirement(List<Integer> nodes, long covers, long bound) {}

  /** A higher tolerance, and the bound that the same edges would have under it. */
  public record Tolerance(int places, long bound) {}

  public static Remedies of(Ranking ranking) {
    return new Remedies(bestRetirement(ranking), bestTolerance(ranking));
  }

  /** Returns the scarcest nodes whose retirement raises the bound most for each, if any does. */
  private static Optional<Retirement> bestRetirement(Ranking ranking) {
    Engine engine = ranking.engine();
    if (!isBoundTheLimit(ranking) || !Amendment.isHonoredBy(engine.settings().policy())) {
      return Optional.empty();
    }
    int tolerance = engine.requirements().tolerance();
    List<Integer> nodes = new ArrayList<>();
    List<Integer> best = List.of();
    long bestBound = ranking.bound();
    // A group that has lost half of its needs is no longer the group that was asked for.
    int spare = (engine.places() - tolerance) / 2;
    for (int rank = 0; rank < Math.min(MAX_RETIRED, ranking.nodeCount()); rank++) {
      nodes.add(ranking.scarcest(rank));
      spare -= engine.need(ranking.scarcest(rank));
      long bound = spare < 0 ? 0 : engine.outlook().boundWithout(nodes);
      if (gainsMore(ranking, bound, nodes.size(), bestBound, best.size())) {
        best = List.copyOf(nodes);
        bestBound = bound;
      }
    }
    return best.isEmpty()
        ? Optional.empty()
        : Optional.of(new Retirement(best, completedBy(ranking, best), bestBound));
  }

  /** Returns the first tolerance of 1, 2, 4 and so on places more that raises the bound well. */
  private static Optional<Tolerance> bestTolerance(Ranking ranking) {
    Engine engine = ranking.engine();
    int present = engine.requirements().tolerance();
    Tolerance best = new Tolerance(present, ranking.bound());
    for (int more = 1;
        isBoundTheLimit(ranking)
            && present + more <= engine.places() / 2
            && best.bound() < Math.max(1, 2 * ranking.bound());
        more *= 2) {
      long bound = engine.outlook().bound(present + more);
      if (gainsMore(ranking, bound, more, best.bound(), best.places() - present)) {
        best = new Tolerance(present + more, bound);
      }
    }
    return best.places() == present ? Optional.empty() : Optional.of(best);
  }

  private static boolean isBoundTheLimit(Ranking ranking) {
    return ranking.engine().edges() > 0
        && (ranking.hasRareNodes() || ranking.engine().covers() >= NEAR_BOUND * ranking.bound());
  }

  /** Compares two rises of the bound, each for what it gives up. */
  private static boolean gainsMore(
      Ranking ranking, long bound, int cost, long otherBound, int otherCost) {
    return (bound - ranking.bound()) * Math.max(1, otherCost)
        > (otherBound - ranking.bound()) * cost;
  }

  private static long completedBy(Ranking ranking, List<Integer> retired) {
    return IntStream.range(0, ranking.unfinished())
        .mapToLong(ranking::nearest)
        .filter(
            color ->
                ranking.shortOfCover(color)
                    <= retired.stream()
                        .mapToInt(node -> ranking.engine().missingPlaces(node, color))
                        .sum())
        .count();
  }
}
