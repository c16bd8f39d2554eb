package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.coverstream.core.Assignment;
import io.coverstream.core.Policy;
import io.coverstream.files.generate.Generators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EngineTest {
  private static final String ALL = "io.coverstream.core.engine.Streams#allSettings";
  private static final PolicySettings GUARDED = PolicySettings.of(Policy.GUARDED);

  @ParameterizedTest
  @MethodSource(ALL)
  void everyCountEqualsAnIndependentRecount(PolicySettings settings) {
    for (int n : new int[] {1, 2, 3, 9, 70}) {
      Engine engine = new Engine(n, settings);
      Map<Long, BitSet> held = new TreeMap<>();
      long[] degrees = new long[n];
      long covers = 0;
      long sequence = 0;
      for (int[] edge : Streams.random(n, 2_000, n % 2 == 0 ? 0.1 : 1, n)) {
        Assignment got = engine.color(edge, edge.length);
        BitSet nodes = held.computeIfAbsent(got.color(), color -> new BitSet());
        int before = nodes.cardinality();
        for (int node : edge) {
          nodes.set(node);
          degrees[node]++;
        }
        int after = nodes.cardinality();
        covers += before < n && after == n ? 1 : 0;
        assertThat(got)
            .isEqualTo(
                new Assignment(++sequence, got.color(), after - before, n - after, got.vetoed()));
        assertThat(engine.covers()).isEqualTo(covers);
        assertThat(engine.minDegree()).isEqualTo(Arrays.stream(degrees).min().orElseThrow());
      }
      assertThat((double) covers).isPositive().isGreaterThanOrEqualTo(engine.outlook().floor());
      assertQueriesAgree(engine, held);
    }
  }

  @Test
  void greedyKeepsOneColorOpenUntilItIsACover() {
    Engine engine = new Engine(2, PolicySettings.of(Policy.GREEDY));
    assertThat(List.of(0, 0, 1, 1, 0, 1))
        .map(node -> engine.color(new int[] {node}, 1).color())
        .containsExactly(1L, 1L, 1L, 2L, 2L, 3L);
  }

  @Test
  void aBadEdgeIsRefusedAndChangesNothing() {
    Engine engine = new Engine(3, GUARDED);
    for (int[] edge : new int[][] {{}, {0, 3}, {-1}, {1, 0}, {1, 1}}) {
      assertThatIllegalArgumentException().isThrownBy(() -> engine.color(edge, edge.length));
    }
    assertThatIllegalArgumentException().isThrownBy(() -> engine.replay(new int[1], 1, 0, false));
    assertThat(engine.edges()).isZero();
    assertThat(engine.node(0)).isEqualTo(new NodeState(1, 0, 0, 0, 0, 0, 0));
    assertThat(engine.checkpointBytes()).isZero();
  }

  @Test
  void normalizeSortsAndDropsRepeats() {
    Random random = new Random(1);
    for (int round = 0; round < 2_000; round++) {
      int count = random.nextInt(round % 2 == 0 ? 5 : 80);
      int[] nodes = random.ints(count + 2, 0, 60).toArray();
      int[] expected = Arrays.stream(nodes, 0, count).sorted().distinct().toArray();
      assertThat(Arrays.copyOf(nodes, Engine.normalize(nodes, count))).isEqualTo(expected);
    }
  }

  @Test
  void finishedColorsTakeNoMemory() {
    Engine brief = Streams.colorAll(8, GUARDED, Generators.uniform(8, 10_000, 4, 1));
    Engine lengthy = Streams.colorAll(8, GUARDED, Generators.uniform(8, 300_000, 4, 1));
    assertThat(lengthy.covers()).isGreaterThan(25 * brief.covers());
    assertThat(lengthy.heapBytes()).isLessThan(2 * brief.heapBytes());
    assertThat(lengthy.checkpointBytes()).isLessThan(4_000);
  }

  @Test
  void aNodeThatNeverAppearsCostsAFewBytesForEachColor() {
    Engine engine = Streams.colorAll(51, GUARDED, Generators.uniform(50, 100_000, 10, 1));
    assertThat(engine.covers()).isZero();
    assertThat(engine.heapBytes()).isLessThan(12 * engine.unfinishedCount());
  }

  private static void assertQueriesAgree(Engine engine, Map<Long, BitSet> held) {
    int n = engine.nodeCount();
    List<Long> unfinished = new ArrayList<>();
    engine.unfinishedColors().forEachRemaining((long color) -> unfinished.add(color));
    assertThat(unfinished)
        .isEqualTo(held.keySet().stream().filter(c -> held.get(c).cardinality() < n).toList())
        .hasSize((int) engine.unfinishedCount());
    held.forEach(
        (color, nodes) -> {
          BitSet holders = new BitSet();
          for (int node = 0; node < n; node++) {
            holders.set(node, engine.holds(node, color));
          }
          assertThat(holders).isEqualTo(nodes);
          assertThat(engine.missingNodes(color)).isEqualTo(n - nodes.cardinality());
          assertThat(engine.isCover(color)).isEqualTo(nodes.cardinality() == n);
        });
    for (long unused : new long[] {Long.MIN_VALUE, 0, Long.MAX_VALUE}) {
      assertThat(engine.missingNodes(unused)).isEqualTo(n);
      assertThat(engine.holds(0, unused)).isFalse();
    }
  }
}
