package io.coverstream.files.generate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratorsTest {
  @ParameterizedTest
  @CsvSource({"2, 1", "37, 1", "37, 5", "37, 36"})
  void everyFamilyGivesTheStatedNumberOfValidEdgesAndRepeatsThem(int nodes, int size) {
    List<Generator> all = new ArrayList<>(seeded(nodes, size, 1));
    all.add(Generators.star(nodes, 3));
    for (Generator generator : all) {
      assertThat(generator).hasSize((int) generator.edgeCount());
      assertThat(generator)
          .allMatch(edge -> edge.length > 0 && edge[0] >= 0 && edge[edge.length - 1] < nodes)
          .allMatch(edge -> IntStream.range(1, edge.length).allMatch(i -> edge[i - 1] < edge[i]));
      assertThat(text(generator)).isEqualTo(text(generator));
    }
  }

  @Test
  void theSeedDecidesTheStream() {
    List<String> one = seeded(30, 4, 1).stream().map(GeneratorsTest::text).toList();
    assertThat(seeded(30, 4, 1)).map(GeneratorsTest::text).isEqualTo(one);
    assertThat(seeded(30, 4, 2)).map(GeneratorsTest::text).doesNotContainAnyElementsOf(one);
  }

  @Test
  void plantedPartitionsGiveEveryNodeTheSameDegree() {
    assertThat(degrees(Generators.planted(50, 17, 8, 1), 0, Long.MAX_VALUE)).containsOnly(17);
  }

  @Test
  void theStarHasItsSpokesFirst() {
    assertThat(text(Generators.star(3, 2)))
        .isEqualTo("[0, 2][0, 2][1, 2][1, 2][0, 1][0, 1][0, 1][0, 1]");
  }

  @Test
  void theLateNodeIsInJustTheLastTenth() {
    Generator stream = Generators.lateNode(20, 1_000, 4, 1);
    assertThat(degrees(stream, 0, 900)[19]).isZero();
    assertThat(degrees(stream, 900, 1_000)[19]).isEqualTo(100);
  }

  @Test
  void aSweepLeavesTheFirstTargetsBeforeItReachesTheLast() {
    Generator stream = Generators.sweep(100, 2_000, 5, 1);
    assertThat(degrees(stream, 0, 1_000)[99]).isZero();
    assertThat(degrees(stream, 1_000, 2_000)[0]).isZero();
    assertThat(degrees(stream, 0, 2_000)).doesNotContain(0);
  }

  @Test
  void aSkewedStreamFavorsItsFirstNodes() {
    int[] degrees = degrees(Generators.skewed(100, 5_000, 3, 1), 0, 5_000);
    assertThat(degrees[0]).isGreaterThan(20 * degrees[99]);
    assertThat(degrees).doesNotContain(0);
  }

  @Test
  void edgesAreMadeOnlyAsTheyAreRead() {
    long endless = 1_000_000_000L;
    assertThat(Generators.uniform(10, endless, 3, 1).iterator().next()).hasSize(3);
    assertThat(Generators.planted(10, endless, 5, 1).iterator().next()).hasSize(5);
  }

  private static List<Generator> seeded(int nodes, int size, long seed) {
    return List.of(
        Generators.sensorField(nodes, 200, size, seed),
        Generators.sweep(nodes, 200, size, seed),
        Generators.uniform(nodes, 200, size, seed),
        Generators.skewed(nodes, 200, size, seed),
        Generators.lateNode(nodes, 200, size, seed),
        Generators.planted(nodes, 9, size, seed));
  }

  private static int[] degrees(Generator generator, long from, long to) {
    int[] degrees = new int[generator.nodeCount()];
    long position = 0;
    for (int[] edge : generator) {
      if (position >= from && position < to) {
        Arrays.stream(edge).forEach(node -> degrees[node]++);
      }
      position++;
    }
    return degrees;
  }

  private static String text(Generator generator) {
    StringBuilder text = new StringBuilder();
    generator.forEach(edge -> text.append(Arrays.toString(edge)));
    return text.toString();
  }
}
