package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coverstream.core.Policy;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Compares the engine's arithmetic with the formulas of docs/algorithm.md, written out plainly. */
class FormulasTest {
  @Test
  void theFloorOfDetIsThePapersFigure() {
    Engine engine =
        Streams.colorAll(
            4, PolicySettings.of(Policy.DET), Collections.nCopies(2_000, new int[] {0, 1, 2, 3}));

    assertThat(engine.outlook().floor())
        .isCloseTo(2_000 / (96 * 2 * Math.log(16 * Math.E)) - 0.25, within(1e-12));
  }

  @Test
  void greedyPromisesOneCoverOnceEveryNodeHasAnEdge() {
    Engine engine = new Engine(2, PolicySettings.of(Policy.GREEDY));
    engine.color(new int[] {0}, 1);
    engine.color(new int[] {0}, 1);
    assertThat(engine.degree(0)).isEqualTo(2);
    assertThat(engine.degree(1)).isZero();
    assertThat(engine.outlook().floor()).isZero();

    engine.color(new int[] {1}, 1);
    assertThat(engine.outlook().floor()).isEqualTo(1);
  }

  @Test
  void aGainIsExactInPalettesOfEverySize() {
    Node node = new Node(new ColorSet(), 1);
    node.potential = 3;
    for (int phase = 1; phase <= Phases.LAST_PALETTE; phase++) {
      node.phase = (byte) phase;

      assertThat(Phases.gain(node))
          .as("phase %d", phase)
          .isCloseTo(-3 * Math.expm1(-0.5 / Phases.paletteSize(phase)), withinPercentage(1e-13));
    }
  }

  @Test
  void anErrorInThePotentialIsSummedAwayAfterSixteenUpdatesANode() {
    NodeTable nodes = new NodeTable(Requirements.plain(4));
    Phases phases = new Phases(nodes, nodes.size(), true);
    double error = 0.5;
    phases.restore(4 + error, 4, 0);
    CurrentEdge edge = new CurrentEdge();
    edge.load(nodes, new int[] {0, 2}, 2);

    for (int edges = 1; edges <= 33; edges++) {
      phases.arrive(edge);
      double sum = 2 + edge.node(0).potential + edge.node(1).potential;
      assertThat(phases.potential() - sum)
          .as("edge %d", edges)
          .isCloseTo(edges <= 32 ? error : 0, within(1e-9));
    }
  }

  @Test
  void knownDegreeTakesTheColorThatLeavesTheFewestExpectedGaps() {
    int nodes = 6;
    long promised = 40;
    long colors = (long) (promised / Math.log(2 * nodes));
    for (int seed = 0; seed < 30; seed++) {
      Engine engine = new Engine(nodes, new PolicySettings(Policy.KNOWN_DEGREE, 0, 0, promised));
      Random random = new Random(seed);
      for (int[] edge : Streams.random(nodes, 200, 0.3, seed)) {
        if (random.nextInt(4) > 0) {
          // Poor colors leave gaps, so that the nodes of later edges want different ones.
          engine.replay(edge, edge.length, 1 + random.nextInt((int) colors / 2), false);
          continue;
        }
        double[] gains = new double[(int) colors + 1];
        for (int node : edge) {
          double left = (double) (promised - engine.degree(node));
          for (int color = 1; left > 0 && color <= colors; color++) {
            gains[color] += engine.holds(node, color) ? 0 : Math.pow(1 - 1.0 / colors, left - 1);
          }
        }
        double best = Arrays.stream(gains).max().orElseThrow();

        assertThat(gains[(int) engine.color(edge, edge.length).color()])
            .as("seed %d", seed)
            .isCloseTo(best, within(1e-9));
      }
    }
  }

  @Test
  void theSafeColorGainsAtLeastTheBestMeanOfAPaletteHoweverLittleTheNodesLack() {
    int count = 8;
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      NodeTable nodes = new NodeTable(Requirements.plain(count));
      CurrentEdge edge = new CurrentEdge();
      edge.load(nodes, IntStream.range(0, count).toArray(), 1 + random.nextInt(count));
      for (int i = 0; i < edge.size(); i++) {
        Node node = edge.node(i);
        node.phase = (byte) (4 + random.nextInt(3));
        node.potential = Math.exp(4 * random.nextDouble());
        long size = Phases.paletteSize(node.phase);
        long lacked = size + random.nextInt((int) size);
        for (long color = size; color < 2 * size; color++) {
          if (color != lacked && random.nextInt(10) > 0 && node.hold(color)) {
            node.credited++;
          }
        }
      }
      Phases phases = new Phases(nodes, nodes.size(), true);
      phases.arrive(edge);

      double gain = gainOf(edge, Veto.safeColor(phases, edge));
      for (long size = 8; size <= 32; size *= 2) {
        double mean =
            LongStream.range(size, 2 * size).mapToDouble(color -> gainOf(edge, color)).sum() / size;
        assertThat(gain).as("seed %d", seed).isGreaterThanOrEqualTo(mean - 1e-12);
      }
    }
  }

  /** A seed must give the same colors in every release. The JDK's generator is also SplitMix64. */
  @Test
  void randomDrawsAreThoseOfSplitMix64() {
    long seed = 7;
    long gamma = 0x9E3779B97F4A7C15L;
    SplittableRandom draws = new SplittableRandom(new SplittableRandom(seed - gamma).nextLong());
    Engine engine = new Engine(8, new PolicySettings(Policy.RANDOM, 0, seed, 0));
    for (int[] edge : Streams.random(8, 200, 0.5, 1)) {
      int lowest = Arrays.stream(edge).map(node -> engine.node(node).phase()).min().orElseThrow();
      long size = Phases.paletteSize(lowest + Math.floorMod(draws.nextLong(), 3));
      long expected = size + Math.floorMod(draws.nextLong(), size);

      assertThat(engine.color(edge, edge.length).color()).isEqualTo(expected);
    }
  }

  private static double gainOf(CurrentEdge edge, long color) {
    return IntStream.range(0, edge.size())
        .mapToObj(edge::node)
        .filter(node -> node.phase == Phases.paletteOf(color) && !node.held.contains(color))
        .mapToDouble(Phases::gain)
        .sum();
  }
}
