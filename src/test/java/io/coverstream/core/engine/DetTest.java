package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coverstream.core.Policy;
import io.coverstream.files.generate.Generators;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DetTest {
  private static final PolicySettings DET = PolicySettings.of(Policy.DET);

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "2, 0.05", "3, 1", "3, 0.02", "5, 0.01", "8, 1", "13, 0.2"})
  void everyChoiceIsTheLowestColorThatMinimizesThePapersPotential(int n, double rarest) {
    long starredEdges = 0;
    for (long seed = 0; seed < 3; seed++) {
      Engine engine = new Engine(n, DET);
      NaivePaper paper = new NaivePaper(n);
      for (int[] edge : Streams.random(n, 500, rarest, seed)) {
        long expected = lowestMinimizer(paper, edge, paper.arrive(edge));
        assertThat(engine.color(edge, edge.length).color()).isEqualTo(expected);
        paper.color(edge, expected);
        assertSameState(engine, paper, edge);
      }
      starredEdges += Arrays.stream(paper.wStar).flatMapToLong(Arrays::stream).sum();
    }
    if (rarest < 0.1) {
      assertThat(starredEdges).as("w* on a skewed stream").isPositive();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8})
  void meetsThePapersFloorOnStreamsLongEnoughForItToMatter(int n) {
    Engine engine = Streams.colorAll(n, DET, Streams.random(n, 30_000, 0.5, n));
    assertThat(engine.outlook().floor())
        .isGreaterThan(1)
        .isLessThanOrEqualTo((double) engine.covers());
    assertThat(engine.potential()).isPositive().isLessThanOrEqualTo(n);
  }

  @Test
  void makesTheKnownNumberOfCoversOnTheStar() {
    assertThat(Streams.colorAll(128, DET, Generators.star(128, 16)).covers()).isEqualTo(39);
  }

  /** Nodes outside the edge add the same to Φ whatever the color, so they are left out. */
  private static long lowestMinimizer(NaivePaper paper, int[] edge, int pS) {
    double[] with = Arrays.stream(edge).mapToDouble(i -> paper.potential(i, 1)).toArray();
    double[] without = Arrays.stream(edge).mapToDouble(i -> paper.potential(i, 0)).toArray();
    long first = NaivePaper.b(pS);
    double[] change =
        LongStream.range(first, NaivePaper.b(pS + paper.h))
            .mapToDouble(
                color -> {
                  double sum = 0;
                  for (int j = 0; j < edge.length; j++) {
                    sum += paper.gathers(edge[j], color) ? with[j] - without[j] : 0;
                  }
                  return sum;
                })
            .toArray();
    double min = Arrays.stream(change).min().orElseThrow();
    return first
        + IntStream.range(0, change.length)
            .filter(at -> change[at] <= min * (1 - 1e-10))
            .findFirst()
            .orElseThrow();
  }

  private static void assertSameState(Engine engine, NaivePaper paper, int[] edge) {
    for (int i : edge) {
      NodeState node = engine.node(i);
      int p = paper.p[i];
      long degree = Arrays.stream(paper.w[i]).sum() + Arrays.stream(paper.wStar[i]).sum();
      assertThat(new long[] {node.phase(), node.w(), node.wStar(), node.credited(), node.degree()})
          .isEqualTo(new long[] {p, paper.w[i][p], paper.wStar[i][p], paper.c[i][p], degree});
    }
    double potential = IntStream.range(0, paper.n).mapToDouble(i -> paper.potential(i, 0)).sum();
    assertThat(engine.potential())
        .isCloseTo(potential, withinPercentage(1e-7))
        .isLessThanOrEqualTo(paper.n);
  }
}
