package io.coverstream.benchmark;

import io.coverstream.core.Coloring;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.offline.InMemoryHypergraph;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Covers under a tolerance, under needs, and with withdrawals. They are the same on any machine.
 */
final class RequirementsQuality {
  private static final int WITHDRAWN_ONE_IN = 10;

  /** A short case is repeated with new seeds until it has had about this many edges. */
  private static final int EDGES_PER_CASE = 5_000;

  private RequirementsQuality() {}

  /** Takes each whole data set of a ladder with a tolerance, and each stream with needs. */
  static void measure(Path ladder, Map<String, Object> out) throws IOException {
    for (Path file : files(ladder, ".txt.gz")) {
      List<int[]> edges = new ArrayList<>();
      InMemoryHypergraph whole = new LadderCase("", file, 1, Long.MAX_VALUE, 0).load();
      IntStream.range(0, whole.edgeCount()).forEach(edge -> edges.add(whole.nodesOf(edge)));
      Requirements tolerant =
          new Requirements(whole.nodeCount(), Map.of(), whole.nodeCount() / 10, false);
      out.put("tolerance " + file.getFileName(), share(tolerant, edges));
    }
    for (Path file : files(ladder.resolveSibling("streams"), ".txt")) {
      List<int[]> edges =
          Files.readAllLines(file).stream()
              .filter(line -> !line.isBlank())
              .map(
                  line ->
                      Arrays.stream(line.strip().split(" +", -1))
                          .mapToInt(name -> Integer.parseInt(name) - 1)
                          .sorted()
                          .distinct()
                          .toArray())
              .toList();
      int nodes = 1 + edges.stream().mapToInt(edge -> edge[edge.length - 1]).max().orElseThrow();
      Map<Integer, Integer> needs =
          IntStream.range(0, nodes)
              .filter(node -> node % 3 > 0)
              .boxed()
              .collect(Collectors.toMap(node -> node, node -> 1 + node % 3));
      out.put(
          "needs " + file.getFileName(), share(new Requirements(nodes, needs, 0, false), edges));
    }
    Map<String, DoubleSummaryStatistics> bands = new LinkedHashMap<>();
    for (LadderCase source : LadderCase.readAll(ladder)) {
      InMemoryHypergraph hypergraph = source.load();
      IntStream.rangeClosed(1, 1 + EDGES_PER_CASE / hypergraph.edgeCount())
          .mapToObj(seed -> afterWithdrawals(hypergraph, new SplittableRandom(seed)))
          .flatMapToDouble(OptionalDouble::stream)
          .average()
          .ifPresent(bands.computeIfAbsent(source.band(), first -> new DoubleSummaryStatistics()));
    }
    bands.forEach(
        (band, shares) ->
            out.put(
                "withdrawals " + band, String.format(Locale.ROOT, "%.3f", shares.getAverage())));
  }

  private static List<Path> files(Path folder, String ending) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  private static String share(Requirements requirements, List<int[]> edges) {
    Engine engine = new Engine(requirements, PolicySettings.of(Policy.GUARDED));
    edges.forEach(edge -> engine.color(edge, edge.length));
    return String.format(
        Locale.ROOT,
        "%.3f: %d of %d",
        (double) engine.covers() / engine.outlook().bound(),
        engine.covers(),
        engine.outlook().bound());
  }

  /**
   * Returns the covers left as a share of a fresh run's on the edges that stayed, if that has any.
   */
  private static OptionalDouble afterWithdrawals(
      InMemoryHypergraph hypergraph, SplittableRandom random) {
    Coloring changing = Coloring.ofNodeCount(hypergraph.nodeCount()).withdrawals().build();
    Coloring fresh = Coloring.ofNodeCount(hypergraph.nodeCount()).build();
    Map<Integer, List<Long>> leavingAfter = new HashMap<>();
    for (int edge = 0; edge < hypergraph.edgeCount(); edge++) {
      List<String> nodes =
          Arrays.stream(hypergraph.nodesOf(edge))
              .mapToObj(node -> Integer.toString(node + 1))
              .toList();
      long sequence = changing.color(nodes).sequence();
      if (random.nextInt(WITHDRAWN_ONE_IN) == 0) {
        leavingAfter
            .computeIfAbsent(
                random.nextInt(edge, hypergraph.edgeCount()), first -> new ArrayList<>())
            .add(sequence);
      } else {
        fresh.color(nodes);
      }
      leavingAfter.getOrDefault(edge, List.of()).forEach(changing::withdraw);
    }
    return fresh.covers() == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of((double) changing.covers() / fresh.covers());
  }
}
