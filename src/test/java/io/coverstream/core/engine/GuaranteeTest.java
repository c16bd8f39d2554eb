package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coverstream.core.Policy;
import io.coverstream.files.generate.Generators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The guarantee of {@code guarded}, against proposers that work against it. */
class GuaranteeTest {
  private static final PolicySettings GUARDED = PolicySettings.of(Policy.GUARDED);

  /** No edge is a cover by itself, so no cover comes free. */
  private static final Input PAIRS = new Input(4, Generators.uniform(4, 12_000, 2, 1));

  private static final Input NEEDY =
      new Input(
          new Requirements(4, Map.of(0, 2, 1, 3), 0, false), Generators.uniform(4, 36_000, 2, 2));

  /** The fifth node never comes. */
  private static final Input TOLERANT =
      new Input(new Requirements(5, Map.of(), 1, false), Generators.uniform(4, 16_000, 2, 3));

  private static final List<Input> INPUTS =
      List.of(
          PAIRS,
          new Input(1, Streams.random(1, 4_000, 1, 1)),
          new Input(2, Streams.random(2, 12_000, 0.2, 2)),
          new Input(3, Streams.random(3, 12_000, 1, 3)),
          new Input(4, Streams.random(4, 40_000, 0.06, 4)),
          new Input(16, Streams.random(16, 24_000, 1, 5)),
          NEEDY,
          TOLERANT,
          new Input(new Requirements(1, Map.of(0, 5), 0, false), Streams.random(1, 20_000, 1, 6)),
          new Input(
              new Requirements(5, Map.of(0, 2, 4, 2), 2, false),
              Streams.random(4, 45_000, 0.5, 7)));

  private record Input(Requirements requirements, Iterable<int[]> edges) {
    Input(int nodes, Iterable<int[]> edges) {
      this(Requirements.plain(nodes), edges);
    }

    int nodes() {
      return requirements.nodeCount();
    }

    /** Returns the least degree / need. The nodes past the fourth are those that are tolerated. */
    double share(Engine engine) {
      return IntStream.range(0, requirements.tolerance() > 0 ? 4 : nodes())
          .mapToDouble(node -> (double) engine.degree(node) / requirements.need(node))
          .min()
          .orElseThrow();
    }
  }

  private enum Promise {
    POTENTIAL_WITHIN_BUDGET,
    EDGES_PER_PHASE,
    FLOOR
  }

  enum Hostile {
    ALWAYS_ONE,
    RANDOM,
    MIN_USEFUL;

    long propose(Engine engine, int[] edge, Random random) {
      return switch (this) {
        case ALWAYS_ONE -> 1;
        case RANDOM -> 1 + (random.nextLong() >>> (1 + random.nextInt(40)));
        case MIN_USEFUL -> maxHeld(engine, edge);
      };
    }

    /** Of the first colors of the lowest palette, the one that the most nodes hold already. */
    private static long maxHeld(Engine engine, int[] edge) {
      long first = 1L << (lowestPhase(engine, edge) - 1);
      return LongStream.range(first, first + Math.min(first, 4))
          .boxed()
          .max(
              Comparator.comparingLong(
                  color -> Arrays.stream(edge).filter(node -> engine.holds(node, color)).count()))
          .orElseThrow();
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyPromiseHoldsAfterEveryEdge(Hostile proposer) {
    for (Input input : INPUTS) {
      assertThat(brokenPromises(input, proposer, true)).as("n = %d", input.nodes()).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyPromiseBreaksWithoutTheVeto(Hostile proposer) {
    for (Input input : List.of(PAIRS, NEEDY, TOLERANT)) {
      assertThat(brokenPromises(input, proposer, false))
          .containsExactlyInAnyOrder(Promise.values());
    }
  }

  @Test
  void aVetoedEdgeGetsAtLeastTheMeanGainOfEveryPaletteInItsWindow() {
    int n = 6;
    Engine engine = new Engine(Requirements.plain(n), GUARDED, edge -> 1);
    for (int[] edge : Streams.random(n, 4_000, 0.3, 6)) {
      int lowest = lowestPhase(engine, edge);
      double[] gains = gains(engine, edge, lowest + Streams.window(n) - 1);
      long vetoes = engine.vetoes();
      int color = (int) engine.color(edge, edge.length).color();
      for (int k = lowest; engine.vetoes() > vetoes && k < lowest + Streams.window(n); k++) {
        double mean = Arrays.stream(gains, 1 << (k - 1), 1 << k).average().orElseThrow();
        assertThat(gains[color]).isGreaterThanOrEqualTo(mean * (1 - 1e-9));
      }
    }
    assertThat(engine.vetoes()).isGreaterThan(100);
  }

  @Test
  void aNodeIsCreditedWithWhatItHoldsAndMayPassStraightThroughAPhase() {
    Engine engine = new Engine(4, GUARDED);
    int[] edge = {0};
    for (long color : new long[] {2, 3, 5, 1}) {
      engine.replay(edge, 1, color, false);
    }
    assertThat(engine.node(0)).isEqualTo(new NodeState(3, 0, 0, 1, 4, 4, 0));
    assertThat(engine.budget()).isEqualTo(4 + 2);
    assertThat(engine.potential()).isCloseTo(4, within(1e-12));
  }

  @ParameterizedTest
  @EnumSource
  void theFloorHoldsThroughWithdrawalsAndARetirement(Hostile proposer) {
    long[] proposal = new long[1];
    Engine engine =
        new Engine(new Requirements(5, Map.of(), 0, true), GUARDED, edge -> proposal[0]);
    Random random = new Random(1);
    Map<Long, List<int[]>> members = new HashMap<>();
    for (int[] edge : Generators.uniform(4, 24_000, 2, 4)) {
      proposal[0] = proposer.propose(engine, edge, random);
      long color = engine.color(edge, edge.length).color();
      List<int[]> others = members.computeIfAbsent(color, first -> new ArrayList<>());
      others.add(edge);
      if (random.nextInt(50) == 0) {
        int[] leaving = others.remove(random.nextInt(others.size()));
        Streams.withdraw(engine, color, leaving, others);
      }
      if (engine.edges() == 6_000) {
        engine.amend(new Amendment(List.of(4), List.of()));
      }
      while (engine.changes().hasDue()) {
        engine.completeNext();
      }
      assertThat((double) engine.covers()).isGreaterThanOrEqualTo(engine.outlook().floor());
      assertThat(engine.potential()).isLessThanOrEqualTo(engine.budget() * (1 + 1e-12));
    }
    assertThat(engine.outlook().floor()).isPositive();
  }

  private static Set<Promise> brokenPromises(Input input, Hostile proposer, boolean veto) {
    int n = input.nodes();
    double h = Streams.window(input.requirements().places());
    double logBudget = Math.log(64 * input.requirements().places());
    long[] proposal = new long[1];
    Engine engine = new Engine(input.requirements(), GUARDED, edge -> proposal[0]);
    Random random = new Random(n);
    Set<Promise> broken = EnumSet.noneOf(Promise.class);
    double floor = 0;
    for (int[] edge : input.edges()) {
      proposal[0] = proposer.propose(engine, edge, random);
      if (veto) {
        engine.color(edge, edge.length);
      } else {
        engine.replay(edge, edge.length, proposal[0], false);
      }
      double potential = 0;
      long budget = 0;
      for (int index = 0; index < n; index++) {
        NodeState node = engine.node(index);
        potential += Math.exp(node.exponent());
        budget += node.phase();
        if (node.w() > 6 * h * engine.need(index) * (1L << (node.phase() - 1)) * logBudget) {
          broken.add(Promise.EDGES_PER_PHASE);
        }
      }
      if (Math.max(potential, engine.potential()) > budget * (1 + 1e-12)) {
        broken.add(Promise.POTENTIAL_WITHIN_BUDGET);
      }
      floor = input.share(engine) / (144 * h * logBudget) - 0.25;
      if (engine.covers() < floor) {
        broken.add(Promise.FLOOR);
      }
    }
    assertThat(engine.outlook().floor()).isCloseTo(floor, within(1e-9)).isGreaterThan(1);
    assertThat(engine.vetoes() > 0).isEqualTo(veto);
    return broken;
  }

  private static int lowestPhase(Engine engine, int[] edge) {
    return Arrays.stream(edge).map(node -> engine.node(node).phase()).min().orElseThrow();
  }

  /** Returns each color's gain after step 1, from the definition. */
  private static double[] gains(Engine engine, int[] edge, int lastPalette) {
    double[] gains = new double[1 << lastPalette];
    for (int index : edge) {
      NodeState node = engine.node(index);
      if (node.phase() <= lastPalette) {
        int b = 1 << (node.phase() - 1);
        double x = node.exponent() + 1.0 / (4 * Streams.window(engine.nodeCount()) * b);
        double gain = Math.exp(x) * (1 - Math.exp(-0.5 / (b - node.credited())));
        IntStream.range(b, 2 * b)
            .filter(color -> !engine.holds(index, color))
            .forEach(color -> gains[color] += gain);
      }
    }
    return gains;
  }
}
