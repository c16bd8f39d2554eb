package io.coverstream.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The search is given a number of steps, not a time, so every run is the same. */
class OfflineSearchTest {
  private static long[] search(Instance instance, long checks) {
    long[] none = new long[instance.edgeCount()];
    Arrays.fill(none, -1);
    AtomicLong left = new AtomicLong(checks);
    return new OfflineSearch(instance, none).run(() -> left.decrementAndGet() < 0);
  }

  private static long naiveCovers(int nodes, List<int[]> edges, long[] colors) {
    Map<Long, Set<Integer>> held = new HashMap<>();
    for (int edge = 0; edge < colors.length; edge++) {
      for (int node : edges.get(edge)) {
        held.computeIfAbsent(colors[edge], color -> new HashSet<>()).add(node);
      }
    }
    held.remove(-1L);
    return held.values().stream().filter(set -> set.size() == nodes).count();
  }

  static List<int[]> randomEdges(Random random, int nodes, int count, int size) {
    return Stream.generate(() -> random.ints(size, 0, nodes).distinct().sorted().toArray())
        .limit(count)
        .toList();
  }

  @Test
  void theRecountAgreesWithANaiveOne() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      int nodes = 1 + random.nextInt(6);
      List<int[]> edges = randomEdges(random, nodes, 20, 3);
      long[] colors = random.longs(edges.size(), -1, 6).toArray();
      assertThat(new Instance(nodes, edges).covers(colors))
          .hasSize((int) naiveCovers(nodes, edges, colors));
    }
  }

  @Test
  void itFindsTheOptimumOfSmallHypergraphs() {
    Random random = new Random(2);
    for (int round = 0; round < 200; round++) {
      int nodes = 1 + random.nextInt(6);
      List<int[]> edges = randomEdges(random, nodes, 1 + random.nextInt(10), 4);
      assertThat(naiveCovers(nodes, edges, search(new Instance(nodes, edges), 30)))
          .isEqualTo(optimum(nodes, edges));
    }
  }

  /** By dynamic programming over the sets of edges. */
  private static int optimum(int nodes, List<int[]> edges) {
    int[] held = new int[1 << edges.size()];
    int[] most = new int[held.length];
    for (int set = 1; set < held.length; set++) {
      held[set] = held[set & (set - 1)];
      for (int node : edges.get(Integer.numberOfTrailingZeros(set))) {
        held[set] |= 1 << node;
      }
      for (int part = set; part > 0; part = (part - 1) & set) {
        most[set] =
            held[part] == (1 << nodes) - 1 ? Math.max(most[set], most[set ^ part] + 1) : most[set];
      }
    }
    return most[held.length - 1];
  }

  @Test
  void itKeepsTheCoversThatItStartsFrom() {
    Instance instance =
        new Instance(2, List.of(new int[] {0}, new int[] {1}, new int[] {0, 1}, new int[] {0}));
    assertThat(new OfflineSearch(instance, new long[] {7, 7, 8, 9}).run(() -> true))
        .containsExactly(0, 0, 1, -1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"groceries", "mushroom", "rail507", "scpb1", "scpnrg1"})
  void itComesWithinThreePercentOfTheReference(String stream) throws IOException {
    Path streams = Path.of("../shared/streams");
    assumeTrue(Files.isDirectory(streams), "../shared is absent");
    String[] reference =
        Files.readAllLines(streams.resolve("reference.csv")).stream()
            .filter(row -> row.startsWith(stream + ","))
            .findFirst()
            .orElseThrow()
            .split(",", -1);
    List<int[]> edges =
        Files.readAllLines(streams.resolve(stream + ".txt")).stream()
            .map(
                line ->
                    Arrays.stream(line.split(" "))
                        .mapToInt(name -> Integer.parseInt(name) - 1)
                        .sorted()
                        .toArray())
            .toList();
    int nodes = Integer.parseInt(reference[1]);
    assertThat(naiveCovers(nodes, edges, search(new Instance(nodes, edges), 3_000)))
        .isGreaterThanOrEqualTo((long) Math.ceil(0.97 * Long.parseLong(reference[7])));
  }
}
