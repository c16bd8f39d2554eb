package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.coverstream.core.Policy;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProposerTest {
  private static final Path STREAMS = Path.of("../shared/streams");
  private static final PolicySettings GUARDED = PolicySettings.of(Policy.GUARDED);
  private static final PolicySettings DET = PolicySettings.of(Policy.DET);

  @Test
  void onPublicStreamsItNearsTheOfflineResultAndNeverTrailsDet() throws IOException {
    assumeTrue(Files.isDirectory(STREAMS), "../shared is absent");
    List<String> rows = Files.readAllLines(STREAMS.resolve("reference.csv"));
    double shares = 0;
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split(",", -1);
      int nodes = Integer.parseInt(cells[1]);
      List<int[]> edges =
          Files.readAllLines(STREAMS.resolve(cells[0] + ".txt")).stream()
              .map(ProposerTest::parse)
              .toList();
      long det = Streams.colorAll(nodes, DET, edges).covers();
      long guarded = Streams.colorAll(nodes, GUARDED, edges).covers();
      assertThat(det).as("det on %s", cells[0]).isEqualTo(Long.parseLong(cells[5]));
      assertThat(guarded).as(cells[0]).isGreaterThanOrEqualTo(det);
      shares += guarded / Double.parseDouble(cells[7]);
    }
    assertThat(shares / (rows.size() - 1)).isGreaterThanOrEqualTo(0.82);
  }

  @ParameterizedTest
  @CsvSource({"30, 100", "64, 700", "128, 256", "300, 400"})
  void onGeneratedFamiliesItDoesNotTrailDet(int nodes, int degree) {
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
          .isGreaterThanOrEqualTo(Streams.colorAll(nodes, DET, stream).covers());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 24, 100})
  void aTargetIsMetSoonerAndColoringGoesOnPastIt(int target) {
    Generator stream = Generators.uniform(200, 20_000, 10, 1);
    PolicySettings aimed = new PolicySettings(Policy.GUARDED, target, 0, 0);
    assertThat(edgesUntil(target, aimed, stream)).isLessThan(edgesUntil(target, GUARDED, stream));
    assertThat(Streams.colorAll(200, aimed, stream).covers())
        .isGreaterThan(Streams.colorAll(200, GUARDED, stream).covers() * 95 / 100);
  }

  @Test
  void thereIsACoverAsSoonAsEveryNodeHasAppeared() {
    Engine engine = new Engine(300, GUARDED);
    for (int[] edge : Generators.skewed(300, 3_000, 8, 1)) {
      engine.color(edge, edge.length);
      assertThat(engine.covers() > 0).isEqualTo(engine.minDegree() > 0);
    }
    assertThat(engine.covers()).isPositive();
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
    GapWeights gaps = new GapWeights();
    for (int round = 0; round < 40; round++) {
      int words = 1 + round % GapWeights.MAX_WORDS;
      int[] expected = new int[64 * words];
      gaps.start(1, words);
      for (int sets = random.nextInt(300); sets > 0; sets--) {
        ColorSet set = new ColorSet();
        random.longs(random.nextInt(400), 1, 400).forEach(set::add);
        int weight = 1 + random.nextInt(new int[] {1, 6, GapWeights.MAX_WEIGHT}[round % 3]);
        gaps.add(set, weight);
        Arrays.setAll(expected, at -> expected[at] + (set.contains(65 + at) ? 0 : weight));
      }
      gaps.finish();
      assertThat(IntStream.range(0, expected.length).map(gaps::weightAt).toArray())
          .isEqualTo(expected);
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

  private static int[] parse(String line) {
    return Arrays.stream(line.trim().split(" ", -1))
        .mapToInt(node -> Integer.parseInt(node) - 1)
        .sorted()
        .toArray();
  }
}
