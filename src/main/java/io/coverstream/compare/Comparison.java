package io.coverstream.compare;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.offline.CpuClock;
import io.coverstream.offline.InMemoryHypergraph;
import io.coverstream.offline.OfflineColoring;
import io.coverstream.offline.OfflineSearch;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * What every policy, and an offline search, make of one hypergraph. Every count of covers has been
 * checked against a recount from the edges' colors.
 *
 * @param positions the numbers of edges at which the curves are sampled, from 0 to all of them
 * @param bounds an upper bound on the covers at each of those
 * @param boundName what to call that
 * @param runs one for each policy, and last {@code guarded} with its best target if that helps
 * @param offline the covers that the search found: the optimum if they equal the bound, else a
 *     lower bound
 */
public record Comparison(
    int nodes,
    List<Integer> positions,
    List<Long> bounds,
    String boundName,
    long minDegree,
    List<Run> runs,
    long offline) {
  private static final int SAMPLES = 240;

  /**
   * What the progress of {@link #of} counts up to: as many steps for the search as for a policy.
   */
  public static final long STEPS = (Policy.values().length + 2L) * SAMPLES;

  /**
   * One policy's result.
   *
   * @param target its {@code targetCovers}, or 0
   * @param curve its covers at each of the comparison's positions
   * @param edgesPerSecond by the processor time of this one run, compilation included
   */
  public record Run(Policy policy, long target, List<Long> curve, long edgesPerSecond) {
    public String name() {
      return policy + (target == 0 ? "" : "-with-target");
    }

    /** Returns the covers at the end. */
    public long covers() {
      return curve.get(curve.size() - 1);
    }
  }

  /** Returns the bound at the end. */
  public long bound() {
    return bounds.get(bounds.size() - 1);
  }

  /**
   * Runs the policies that can honor the requirements, {@code known-degree} with the true δ, and
   * then searches from the best.
   */
  public static Comparison of(
      InMemoryHypergraph hypergraph, Duration searchTime, LongConsumer progress) {
    List<Integer> positions =
        IntStream.rangeClosed(0, SAMPLES)
            .mapToObj(i -> (int) ((long) hypergraph.edgeCount() * i / SAMPLES))
            .distinct()
            .toList();
    List<Run> runs = new ArrayList<>();
    OfflineColoring best = OfflineColoring.of(hypergraph, edge -> OfflineColoring.NONE);
    Queue<PolicySettings> policies = policiesFor(hypergraph);
    while (!policies.isEmpty()) {
      PolicySettings policy = policies.remove();
      long[] colors = new long[hypergraph.edgeCount()];
      long before = (long) runs.size() * SAMPLES;
      Run run = run(hypergraph, policy, positions, colors, done -> progress.accept(before + done));
      runs.add(run);
      OfflineColoring recount = OfflineColoring.of(hypergraph, edge -> colors[edge]);
      if (recount.covers() != run.covers()) {
        throw new IllegalStateException(
            run.name() + " claims " + run.covers() + " covers, but made " + recount.covers());
      }
      best = recount.covers() > best.covers() ? recount : best;
      if (policy.policy() == Policy.GUARDED
          && run.target() == 0
          && run.covers() < hypergraph.bound()) {
        TargetSearch.Trial with = TargetSearch.best(hypergraph);
        if (with.covers() > run.covers()) {
          policies.add(new PolicySettings(Policy.GUARDED, with.target(), 0, 0));
        }
      }
    }
    DoubleConsumer searched = share -> progress.accept(STEPS - SAMPLES + (long) (SAMPLES * share));
    long offline = OfflineSearch.run(hypergraph, best, 0, searchTime, searched).covers();
    List<Long> bounds = positions.stream().map(at -> boundAt(hypergraph, at)).toList();
    return new Comparison(
        hypergraph.nodeCount(),
        positions,
        bounds,
        hypergraph.requirements().isPlain() ? "δ" : "bound",
        hypergraph.minDegree(),
        List.copyOf(runs),
        offline);
  }

  private static Queue<PolicySettings> policiesFor(InMemoryHypergraph hypergraph) {
    Queue<PolicySettings> all = new ArrayDeque<>();
    for (Policy policy : Policy.values()) {
      long knownDegree = policy == Policy.KNOWN_DEGREE ? Math.max(1, hypergraph.minDegree()) : 0;
      if (hypergraph.requirements().isHonoredBy(policy)) {
        all.add(new PolicySettings(policy, 0, 0, knownDegree));
      }
    }
    return all;
  }

  private static Run run(
      InMemoryHypergraph hypergraph,
      PolicySettings policy,
      List<Integer> positions,
      long[] colors,
      LongConsumer progress) {
    Engine engine = new Engine(hypergraph.requirements(), policy);
    List<Long> curve = new ArrayList<>();
    long start = CpuClock.nanos();
    int edge = 0;
    for (int position : positions) {
      for (; edge < position; edge++) {
        int[] nodes = hypergraph.nodesOf(edge);
        colors[edge] = engine.color(nodes, nodes.length).color();
      }
      curve.add(engine.covers());
      progress.accept(curve.size());
    }
    long nanos = Math.max(1, CpuClock.nanos() - start);
    return new Run(
        policy.policy(), policy.targetCovers(), List.copyOf(curve), Math.round(edge * 1e9 / nanos));
  }

  private static long boundAt(InMemoryHypergraph hypergraph, int position) {
    long[] degrees = new long[hypergraph.nodeCount()];
    for (int node = 0; node < degrees.length; node++) {
      int found = Arrays.binarySearch(hypergraph.edgesOf(node), position);
      degrees[node] = found >= 0 ? found : -found - 1;
    }
    return hypergraph.requirements().bound(degrees);
  }
}
