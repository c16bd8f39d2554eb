package io.coverstream.compare;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.offline.InMemoryHypergraph;
import java.util.Comparator;
import java.util.function.BinaryOperator;
import java.util.stream.LongStream;

/** Finds the target under which {@code guarded} makes the most covers of one hypergraph. */
public final class TargetSearch {
  /** A target, or 0 for none, and the covers that it gives. */
  public record Trial(long target, long covers) {}

  /** Of two that do equally well, the lower is safer. */
  private static final BinaryOperator<Trial> BETTER =
      BinaryOperator.maxBy(
          Comparator.comparingLong(Trial::covers).thenComparingLong(trial -> -trial.target()));

  private TargetSearch() {}

  /** Tries 10, 9, … 4 tenths of the bound. */
  public static Trial bestTenth(InMemoryHypergraph hypergraph) {
    long bound = hypergraph.bound();
    return best(hypergraph, LongStream.rangeClosed(4, 10).map(tenths -> bound * tenths / 10));
  }

  /** Then also tries the covers that the best of those made, and a little more. */
  static Trial best(InMemoryHypergraph hypergraph) {
    Trial coarse = bestTenth(hypergraph);
    long step = 1 + coarse.covers() / 50;
    LongStream finer = LongStream.range(0, 3).map(steps -> coarse.covers() + steps * step);
    return BETTER.apply(
        coarse, best(hypergraph, finer.filter(target -> target != coarse.target())));
  }

  public static Trial run(InMemoryHypergraph hypergraph, long target) {
    Engine engine =
        new Engine(hypergraph.requirements(), new PolicySettings(Policy.GUARDED, target, 0, 0));
    for (int edge = 0; edge < hypergraph.edgeCount(); edge++) {
      engine.color(hypergraph.nodesOf(edge), hypergraph.nodesOf(edge).length);
    }
    return new Trial(target, engine.covers());
  }

  private static Trial best(InMemoryHypergraph hypergraph, LongStream targets) {
    return targets
        .filter(target -> target > 0)
        .distinct()
        .mapToObj(target -> run(hypergraph, target))
        .reduce(BETTER)
        .orElse(new Trial(0, 0));
  }
}
