package io.coverstream.compare;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * What every policy, and an offline search, make of one hypergraph. Every count of covers has been
 * checked against a recount from the edges' colors.
 *
 * @param positions the numbers of edges at which the curves are sampled, from 0 to all of them
 * @param minDegrees δ at each of those
 * @param offline the covers that the search found: the optimum if they equal δ, else a lower bound
 */
public record Comparison(
    int nodes, List<Integer> positions, List<Long> minDegrees, List<Run> runs, long offline) {
  private static final int SAMPLES = 240;

  /**
   * What the progress of {@link #of} counts up to: as many steps for the search as for a policy.
   */
  public static final long STEPS = (Policy.values().length + 1L) * SAMPLES;

  /**
   * One policy's result.
   *
   * @param curve its covers at each of the comparison's positions
   * @param edgesPerSecond by the processor time of this one run, compilation included
   */
  public record Run(Policy policy, List<Long> curve, long edgesPerSecond) {
    /** Returns the covers at the end. */
    public long covers() {
      return curve.get(curve.size() - 1);
    }
  }

  /** Returns δ at the end. */
  public long minDegree() {
    return minDegrees.get(minDegrees.size() - 1);
  }

  /** Runs the policies, {@code known-degree} with the true δ, and then searches from the best. */
  public static Comparison of(Instance instance, Duration searchTime, LongConsumer progress) {
    List<Integer> positions =
        IntStream.rangeClosed(0, SAMPLES)
            .mapToObj(i -> (int) ((long) instance.edgeCount() * i / SAMPLES))
            .distinct()
            .toList();
    List<Run> runs = new ArrayList<>();
    long[] bestColors = new long[0];
    long most = -1;
    for (Policy policy : Policy.values()) {
      long[] colors = new long[instance.edgeCount()];
      long before = (long) runs.size() * SAMPLES;
      Run run = run(instance, policy, positions, colors, done -> progress.accept(before + done));
      runs.add(run);
      if (run.covers() > most) {
        most = run.covers();
        bestColors = colors;
      }
    }
    long start = CpuClock.nanos();
    long limit = Math.max(1, searchTime.toNanos());
    BooleanSupplier stop =
        () -> {
          long spent = CpuClock.nanos() - start;
          progress.accept(STEPS - SAMPLES + SAMPLES * spent / limit);
          return spent >= limit;
        };
    long offline = instance.covers(new OfflineSearch(instance, bestColors).run(stop)).length;
    List<Long> minDegrees = positions.stream().map(at -> minDegreeAt(instance, at)).toList();
    return new Comparison(instance.nodeCount(), positions, minDegrees, List.copyOf(runs), offline);
  }

  private static Run run(
      Instance instance,
      Policy policy,
      List<Integer> positions,
      long[] colors,
      LongConsumer progress) {
    long knownDegree = policy == Policy.KNOWN_DEGREE ? Math.max(1, instance.minDegree()) : 0;
    Engine engine = new Engine(instance.nodeCount(), new PolicySettings(policy, 0, 0, knownDegree));
    List<Long> curve = new ArrayList<>();
    long start = CpuClock.nanos();
    int edge = 0;
    for (int position : positions) {
      for (; edge < position; edge++) {
        int[] nodes = instance.nodesOf(edge);
        colors[edge] = engine.color(nodes, nodes.length).color();
      }
      curve.add(engine.covers());
      progress.accept(curve.size());
    }
    long nanos = Math.max(1, CpuClock.nanos() - start);
    int recount = instance.covers(colors).length;
    if (recount != engine.covers()) {
      throw new IllegalStateException(
          policy + " claims " + engine.covers() + " covers, but made " + recount);
    }
    return new Run(policy, List.copyOf(curve), Math.round(edge * 1e9 / nanos));
  }

  private static long minDegreeAt(Instance instance, int position) {
    long least = Long.MAX_VALUE;
    for (int node = 0; node < instance.nodeCount() && least > 0; node++) {
      int found = Arrays.binarySearch(instance.edgesOf(node), position);
      least = Math.min(least, found >= 0 ? found : -found - 1);
    }
    return least;
  }
}
