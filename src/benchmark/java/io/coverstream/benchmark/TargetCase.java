package io.coverstream.benchmark;

import io.coverstream.offline.InMemoryHypergraph;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;

/** A file whose lines are dealt into a sample, on which a target is chosen, and a stream. */
record TargetCase(String band, Path file, Split split, int leastDegree, int bestOffline) {
  private static final List<String> COLUMNS =
      List.of("band", "file", "split", "least_degree", "best_offline");

  /** How the lines are dealt: by a coin, or with the first half as the sample. */
  enum Split {
    RANDOM,
    TIME
  }

  /** Two hypergraphs on the same nodes. */
  record Halves(InMemoryHypergraph sample, InMemoryHypergraph stream) {}

  /** Reads the cases of a folder. Their files are named from the folder above it. */
  static List<TargetCase> readAll(Path folder) throws IOException {
    return ReferenceTable.read(
        folder,
        COLUMNS,
        cells ->
            new TargetCase(
                cells.get(0),
                folder.resolve("..").resolve(cells.get(1)),
                Split.valueOf(cells.get(2).toUpperCase(Locale.ROOT)),
                Integer.parseInt(cells.get(3)),
                Integer.parseInt(cells.get(4))));
  }

  /**
   * Keeps the nodes in {@code leastDegree} edges of the sample and a quarter as many of the rest.
   */
  Halves load() throws IOException {
    List<List<String>> lines = NamedEdges.read(file, Long.MAX_VALUE).lines();
    NamedEdges sample = new NamedEdges(new ArrayList<>());
    NamedEdges stream = new NamedEdges(new ArrayList<>());
    Random coin = new Random(1);
    for (int line = 0; line < lines.size(); line++) {
      boolean sampled = split == Split.RANDOM ? coin.nextBoolean() : line < lines.size() / 2;
      (sampled ? sample : stream).lines().add(lines.get(line));
    }
    Set<String> nodes = sample.nodesOfDegree(leastDegree);
    nodes.retainAll(stream.nodesOfDegree(Math.max(1, leastDegree / 4)));
    return new Halves(sample.on(nodes), stream.on(nodes));
  }
}
