package io.coverstream.benchmark;

import io.coverstream.offline.InMemoryHypergraph;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One row of a ladder's {@code reference.csv}: a file's first edges, less the nodes that are in
 * fewer than {@code leastDegree} of them.
 */
public record LadderCase(
    String band, Path file, int leastDegree, long firstEdges, int bestOffline) {
  /** The sources on which the proposer's constants were chosen. All others are held out. */
  private static final Pattern TUNING =
      Pattern.compile(
          "(email-eu|groceries|mushroom|ndc-classes|rail507|retail|scpb1|scpnre1|\\d[13579])\\..*");

  private static final List<String> COLUMNS =
      List.of("band", "file", "least_degree", "first_edges", "best_offline");

  /** Reads the cases of a ladder. Their files are named from the folder above the ladder's. */
  public static List<LadderCase> readAll(Path folder) throws IOException {
    return ReferenceTable.read(
        folder,
        COLUMNS,
        cells ->
            new LadderCase(
                cells.get(0),
                folder.resolve("..").resolve(cells.get(1)),
                Integer.parseInt(cells.get(2)),
                cells.get(3).isEmpty() ? Long.MAX_VALUE : Long.parseLong(cells.get(3)),
                Integer.parseInt(cells.get(4))));
  }

  boolean isTuning() {
    return TUNING.matcher(file.getFileName().toString()).matches();
  }

  /** Reads the hypergraph, with its nodes numbered in the order in which they first appear. */
  public InMemoryHypergraph load() throws IOException {
    NamedEdges edges = NamedEdges.read(file, firstEdges);
    return edges.on(edges.nodesOfDegree(leastDegree));
  }

  @Override
  public String toString() {
    return file.getFileName()
        + (leastDegree > 1 ? ", degree " + leastDegree : "")
        + (firstEdges < Long.MAX_VALUE ? ", " + firstEdges + " edges" : "");
  }
}
