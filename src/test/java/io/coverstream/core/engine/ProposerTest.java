package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.core.Policy;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProposerTest {
  private static final PolicySettings GUARDED = PolicySettings.of(Policy.GUARDED);
  private static final PolicySettings DET = PolicySettings.of(Policy.DET);

  @ParameterizedTest
  @CsvSource({"20, 32", "30, 100", "64, 700", "128, 256", "300, 400"})
  void onGeneratedFamiliesItIsWithinFivePercentOfDet(int nodes, int degree) {
    int size = 8;
    long edges = (long) nodes * degree / size;
    for (Generator stream :
        List.of(
            Generators.star(nodes, degree / 16),
            Generators.planted(nodes, degree, size, 1),
            Generators.lateNode(nodes, edges, size, 2),
            Generators.sweep(nodes, 3 * edges, size, 3),
            Generators.skewed(nodes, 6 * edges, size, 4),
            Generators.uniform(nodes, 4L * degree, nodes / 4, 5))) {
      assertThat(Streams.colorAll(nodes, GUARDED, stream).covers())
          .isPositive()
          .isGreaterThanOrEqualTo(Streams.colorAll(nodes, DET, stream).covers() * 95 / 100);
    }
  }

  @ParameterizedTest
  @CsvSource({"4, 500", "8, 1000", "32, 400", "128, 4", "128, 256", "400, 16"})
  void theHubOfAStarGetsAsManyColorsAsUnderDet(int nodes, int copies) {
    Generator star = Generators.star(nodes, copies);
    assertThat(Streams.colorAll(nodes, GUARDED, star).covers())
        .isGreaterThanOrEqualTo(Streams.colorAll(nodes, DET, star).covers());
  }

  @Test
  void ofTwoColorsThatAnEdgeWouldCompleteItTakesTheOneThatAddsMoreNodes() {
    Engine engine = new Engine(3, GUARDED);
    engine.replay(new int[] {0, 1, 2}, 3, 1, false);
    engine.replay(new int[] {1, 2}, 2, 8, false);
    engine.replay(new int[] {2}, 1, 9, false);
    for (int color = 2; color < 8; color++) {
      engine.replay(new int[] {0, 1, 2}, 3, color, false);
    }
    assertThat(engine.color(new int[] {0, 1}, 2).color()).isEqualTo(9);
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 24, 100, 300, 600})
  void aTargetIsMetSoonerAndColoringGoesOnPastIt(int target) {
    Generator stream = Generators.uniform(200, 30_000, 10, 1);
    PolicySettings aimed = new PolicySettings(Policy.GUARDED, target, 0, 0);
    assertThat(edgesUntil(target, aimed, stream)).isLessThan(edgesUntil(target, GUARDED, stream));
    assertThat(Streams.colorAll(200, aimed, stream).covers())
        .isGreaterThan(Streams.colorAll(200, GUARDED, stream).covers() * 95 / 100);
  }

  @Test
  void withNoVetoThereIsACoverAsSoonAsEveryNodeHasAppeared() {
    Engine engine = new Engine(300, GUARDED);
    for (int[] edge : Generators.skewed(300, 3_000, 8, 1)) {
      engine.color(edge, edge.length);
      assertThat(engine.covers() > 0).isEqualTo(engine.minDegree() > 0);
    }
    assertThat(engine.covers()).isPositive();
  }

  @Test
  void onALargeStarTheVetoCanLeaveNoCoverThoughEveryNodeHasAppeared() {
    Engine engine = new Engine(441, GUARDED);
    IntStream.rangeClosed(1, 440).forEach(spoke -> engine.color(new int[] {0, spoke}, 2));

    assertThat(engine.minDegree()).isOne();
    assertThat(engine.vetoes()).isPositive();
    assertThat(engine.covers()).isZero();
  }

  @Test
  void aShortlistFindsTheColorThatMostNodesLack() {
    Random random = new Random(1);
    for (int size = 1; size <= Shortlist.MAX_NODES; size++) {
      NodeTable nodes = new NodeTable(Requirements.plain(1_000));
      CurrentEdge edge = new CurrentEdge();
      edge.load(nodes, IntStream.range(0, size).toArray(), size);
      int[] lacking = new int[257];
      Arrays.fill(lacking, size);
      for (int i = 0; i < size; i++) {
        Node node = edge.node(i);
        random
            .ints(20 + 6 * size, 1, 257)
            .forEach(color -> lacking[color] -= node.hold(color) ? 1 : 0);
      }
      ColorScores scores = new ColorScores(new ColorTable(1_000, 0), 61, 0, 0, 0, 256);
      new Shortlist().score(edge, 61, 250, scores);

      assertThat(scores.best())
          .isEqualTo(
              (long)
                  IntStream.rangeClosed(61, 250)
                      .reduce((one, other) -> lacking[other] > lacking[one] ? other : one)
                      .orElseThrow());
    }
  }

  @Test
  void aTargetInTheMillionsChangesNothingUntilItIsNear() {
    Generator stream = Generators.uniform(50, 20_000, 10, 1);

    assertThat(
            Streams.colorAll(50, new PolicySettings(Policy.GUARDED, 5_000_000, 0, 0), stream)
                .covers())
        .isEqualTo(Streams.colorAll(50, GUARDED, stream).covers());
  }

  @Test
  void anEdgeAlwaysAddsANodeUnlessItIsVetoed() {
    for (int nodes : new int[] {1, 5, 600}) {
      Engine engine = new Engine(nodes, GUARDED);
      assertThat(Streams.random(nodes, 2_000, 0.1, nodes))
          .map(edge -> engine.color(edge, edge.length))
          .allMatch(assignment -> assignment.newNodes() > 0 || assignment.vetoed());
    }
  }

  @Test
  void gapWeightsEqualPlainSums() {
    Random random = new Random(1);
    MissingNodeWeights gaps = new MissingNodeWeights();
    for (int round = 0; round < 40; round++) {
      int words = 1 + round % MissingNodeWeights.MAX_WORDS;
      int[] expected = new int[64 * words];
      int[] counts = new int[expected.length];
      gaps.start(65, 64 + 64L * words);
      gaps.addAt(70, round);
      expected[5] = round;
      for (int sets = random.nextInt(600); sets > 0; sets--) {
        ColorSet set = new ColorSet();
        random.longs(random.nextInt(400), 1, 400).forEach(set::add);
        int weight = random.nextInt(new int[] {1, 6, MissingNodeWeights.MAX_WEIGHT + 1}[round % 3]);
        gaps.add(set, weight);
        Arrays.setAll(expected, at -> expected[at] + (set.contains(65 + at) ? 0 : weight));
        Arrays.setAll(counts, at -> counts[at] + (set.contains(65 + at) ? 0 : 1));
      }
      gaps.finish();
      assertThat(IntStream.range(0, expected.length).map(at -> (int) gaps.weightAt(at)).toArray())
          .isEqualTo(expected);
      assertThat(IntStream.range(0, counts.length).map(gaps::countAt).toArray()).isEqualTo(counts);
    }
  }

  private static long edgesUntil(int covers, PolicySettings settings, Generator stream) {
    Engine engine = new Engine(stream.nodeCount(), settings);
    for (int[] edge : stream) {
      engine.color(edge, edge.length);
      if (engine.covers() == covers) {
        return engine.edges();
      }
    }
    return Long.MAX_VALUE;
  }
}
