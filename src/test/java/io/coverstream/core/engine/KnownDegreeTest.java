package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.core.Policy;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KnownDegreeTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 10, 60})
  void atLeastHalfOfItsColorsBecomeCovers(int n) {
    int size = (n + 3) / 4;
    for (Generator stream :
        List.of(
            Generators.star(n, 20),
            Generators.planted(n, 3, size, 1),
            Generators.planted(n, 150, size, 2),
            Generators.lateNode(n, 2_000, size, 3),
            Generators.sweep(n, 3_000, size, 4),
            Generators.skewed(n, 5_000, size, 5),
            Generators.uniform(n, 1_000, n - 1, 6))) {
      long delta = Streams.colorAll(n, PolicySettings.of(Policy.GREEDY), stream).minDegree();
      for (long promised : new long[] {delta, (delta + 2) / 3}) {
        Engine engine = Streams.colorAll(n, promising(promised), stream);
        long colors = Math.max(1, (long) (promised / Math.log(2 * n)));
        assertThat(engine.outlook().floor()).isEqualTo(colors / 2.0);
        assertThat(engine.covers()).isBetween((colors + 1) / 2, colors);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7})
  void theExpectedNumberOfGapsNeverRises(int n) {
    int promised = 200;
    long colors = (long) (promised / Math.log(2 * n));
    Engine engine = new Engine(n, promising(promised));
    long[] heldInTime = new long[n];
    double before = colors / 2.0;
    for (int[] edge : Streams.random(n, 1_500, 0.3, n)) {
      engine.color(edge, edge.length);
      double gaps = 0;
      for (int index = 0; index < n; index++) {
        NodeState node = engine.node(index);
        heldInTime[index] = node.degree() <= promised ? node.colorsHeld() : heldInTime[index];
        long edgesLeft = Math.max(0, promised - node.degree());
        gaps += (colors - heldInTime[index]) * Math.pow(1 - 1.0 / colors, (double) edgesLeft);
      }
      assertThat(gaps).isLessThanOrEqualTo(before * (1 + 1e-9));
      before = gaps;
    }
  }

  @Test
  void theGreatestPromiseCostsNothingAndIsNotAFloorUntilItIsKept() {
    Engine engine =
        Streams.colorAll(
            5, promising(PolicySettings.MAX_SETTING), Streams.random(5, 20_000, 0.1, 1));
    assertThat(engine.outlook().floor()).isZero();
    assertThat(engine.heapBytes()).isLessThan(1 << 20);
  }

  private static PolicySettings promising(long degree) {
    return new PolicySettings(Policy.KNOWN_DEGREE, 0, 0, degree);
  }
}
