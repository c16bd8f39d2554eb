package io.coverstream.offline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.coverstream.benchmark.LadderCase;
import io.coverstream.core.engine.Requirements;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A search here either reaches its goal or is given an amount of work, so no test is timed. */
class OfflineSearchTest {
  private static final Duration NO_HURRY = Duration.ofMinutes(5);

  private static OfflineColoring none(InMemoryHypergraph hypergraph) {
    return OfflineColoring.of(hypergraph, edge -> OfflineColoring.NONE);
  }

  private static OfflineColoring search(InMemoryHypergraph hypergraph, long target) {
    return OfflineSearch.run(hypergraph, none(hypergraph), target, NO_HURRY, share -> {});
  }

  private static long[] colors(OfflineColoring coloring, int edges) {
    return IntStream.range(0, edges).mapToLong(coloring::colorOf).toArray();
  }

  private static long naiveCovers(int nodes, List<int[]> edges, long[] colors) {
    Map<Long, Set<Integer>> held = new HashMap<>();
    for (int edge = 0; edge < colors.length; edge++) {
      for (int node : edges.get(edge)) {
        held.computeIfAbsent(colors[edge], color -> new HashSet<>()).add(node);
      }
    }
    held.remove(0L);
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
      long[] colors = random.longs(edges.size(), 0, 7).toArray();
      assertThat(OfflineColoring.of(new InMemoryHypergraph(nodes, edges), e -> colors[e]).covers())
          .isEqualTo((int) naiveCovers(nodes, edges, colors));
    }
  }

  @Test
  void theLocalSearchFindsTheOptimumOfSmallHypergraphs() {
    Random random = new Random(2);
    for (int round = 0; round < 200; round++) {
      int nodes = 1 + random.nextInt(6);
      List<int[]> edges = randomEdges(random, nodes, 1 + random.nextInt(10), 4);
      InMemoryHypergraph hypergraph = new InMemoryHypergraph(nodes, edges);
      LocalSearch search = new LocalSearch(hypergraph, none(hypergraph), hypergraph.minDegree(), 1);
      search.advance(50_000);
      assertThat(naiveCovers(nodes, edges, colors(search.coloring(), edges.size())))
          .isEqualTo(search.covers())
          .isEqualTo(optimum(nodes, edges));
    }
  }

  @Test
  void underNeedsAndAToleranceItFindsTheOptimumOfSmallCases() {
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      int nodes = 2 + random.nextInt(5);
      Requirements required =
          new Requirements(
              nodes,
              random.nextBoolean() ? Map.of() : Map.of(0, 2, 1, 3),
              random.nextInt(nodes),
              false);
      List<int[]> edges = randomEdges(random, nodes, 9, 2);
      IntPredicate isCover =
          set ->
              IntStream.range(0, nodes)
                      .map(
                          node ->
                              Math.max(
                                  0,
                                  required.need(node)
                                      - (int)
                                          IntStream.range(0, edges.size())
                                              .filter(
                                                  edge ->
                                                      (set >> edge & 1) == 1
                                                          && Arrays.binarySearch(
                                                                  edges.get(edge), node)
                                                              >= 0)
                                              .count()))
                      .sum()
                  <= required.tolerance();
      int optimum = optimum(edges.size(), isCover);
      if (optimum > 0) {
        long[] colors =
            colors(search(new InMemoryHypergraph(required, edges), optimum), edges.size());
        assertThat(
                IntStream.rangeClosed(1, optimum)
                    .map(
                        color ->
                            IntStream.range(0, colors.length)
                                .map(edge -> colors[edge] == color ? 1 << edge : 0)
                                .sum())
                    .boxed())
            .as("seed " + seed)
            .allMatch(isCover::test);
      }
    }
  }

  private static int optimum(int nodes, List<int[]> edges) {
    return optimum(
        edges.size(),
        set ->
            IntStream.range(0, edges.size())
                    .filter(edge -> (set >> edge & 1) == 1)
                    .flatMap(edge -> Arrays.stream(edges.get(edge)))
                    .distinct()
                    .count()
                == nodes);
  }

  /** By dynamic programming over the sets of edges. */
  private static int optimum(int edges, IntPredicate isCover) {
    boolean[] covers = new boolean[1 << edges];
    int[] most = new int[covers.length];
    for (int set = 1; set < covers.length; set++) {
      covers[set] = isCover.test(set);
      for (int part = set; part > 0; part = (part - 1) & set) {
        most[set] = covers[part] ? Math.max(most[set], most[set ^ part] + 1) : most[set];
      }
    }
    return most[covers.length - 1];
  }

  @Test
  void withNoTimeItKeepsTheCoversThatItStartsFromLessTheEdgesThatTheyDoNotNeed() {
    List<int[]> edges =
        List.of(new int[] {0}, new int[] {0, 1}, new int[] {0, 1}, new int[] {0}, new int[] {1});
    InMemoryHypergraph hypergraph = new InMemoryHypergraph(2, edges);
    OfflineColoring start = OfflineColoring.of(hypergraph, e -> new long[] {8, 8, 7, 9, 5}[e]);
    assertThat(colors(OfflineSearch.run(hypergraph, start, 0, Duration.ZERO, share -> {}), 5))
        .containsExactly(0, 1, 2, 0, 0);
  }

  @Test
  void aSearchThatReachesItsGoalGivesTheSameColorsEveryTime() {
    List<int[]> edges = randomEdges(new Random(3), 100, 700, 8);
    InMemoryHypergraph hypergraph = new InMemoryHypergraph(100, edges);
    // One more than either greedy coloring, so that the two local searches race for it.
    int target =
        1
            + Stream.of(OfflineSearch.GAIN_TO_SAVE_EDGES, OfflineSearch.GAIN_TO_SAVE_NODES)
                .mapToInt(
                    gain -> new GreedyCovers(hypergraph, gain).build(99, () -> false).covers())
                .max()
                .orElseThrow();
    long[] first = colors(search(hypergraph, target), edges.size());
    assertThat(naiveCovers(100, edges, first)).isEqualTo(target);
    for (int run = 0; run < 3; run++) {
      assertThat(colors(search(hypergraph, target), edges.size())).isEqualTo(first);
    }
  }

  @Test
  void spreadingUsesEveryEdgeAndEvensOutTheCovers() {
    List<int[]> edges = randomEdges(new Random(4), 10, 103, 3);
    long[] spread = colors(search(new InMemoryHypergraph(10, edges), 5).spread(), edges.size());
    assertThat(naiveCovers(10, edges, spread)).isEqualTo(5);
    assertThat(
            IntStream.rangeClosed(1, 5)
                .mapToLong(c -> Arrays.stream(spread).filter(s -> s == c).count()))
        .containsExactlyInAnyOrder(21L, 21L, 21L, 20L, 20L);
  }

  @Test
  void itReachesTheBestKnownResultOnTheLadder() throws IOException {
    Path ladder = Path.of("../shared/ladder");
    assumeTrue(Files.isDirectory(ladder), "../shared is absent");
    for (LadderCase source : LadderCase.readAll(ladder)) {
      // Of the long files only the hardest is read, to keep the test quick.
      if (Files.size(source.file()) < 100_000
          || source.band().equals("uniform")
          || source.toString().equals("retail.txt.gz, degree 80")) {
        assertThat(search(source.load(), source.bestOffline()).covers())
            .as("%s", source)
            .isEqualTo(source.bestOffline());
      }
    }
  }
}
