package io.coverstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.offline.InMemoryHypergraph;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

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
    Path table = folder.resolve("reference.csv");
    List<String> rows = Files.readAllLines(table);
    List<String> header = rows.isEmpty() ? List.of() : List.of(rows.get(0).split(",", -1));
    if (rows.size() < 2 || !header.containsAll(COLUMNS)) {
      throw new IOException(table + " needs a case, and the columns " + COLUMNS);
    }
    List<LadderCase> cases = new ArrayList<>();
    for (int line = 1; line < rows.size(); line++) {
      String[] row = rows.get(line).split(",", -1);
      try {
        List<String> cells = COLUMNS.stream().map(name -> row[header.indexOf(name)]).toList();
        cases.add(
            new LadderCase(
                cells.get(0),
                folder.resolve("..").resolve(cells.get(1)),
                Integer.parseInt(cells.get(2)),
                cells.get(3).isEmpty() ? Long.MAX_VALUE : Long.parseLong(cells.get(3)),
                Integer.parseInt(cells.get(4))));
      } catch (NumberFormatException | ArrayIndexOutOfBoundsException e) {
        throw new IOException(
            table + ", line " + (line + 1) + ": a cell is missing or no number", e);
      }
    }
    return cases;
  }

  boolean isTuning() {
    return TUNING.matcher(file.getFileName().toString()).matches();
  }

  /** Reads the hypergraph, with its nodes numbered in the order in which they first appear. */
  public InMemoryHypergraph load() throws IOException {
    List<List<String>> lines = readLines();
    Map<String, Integer> degrees = new HashMap<>();
    lines.forEach(names -> names.forEach(name -> degrees.merge(name, 1, Integer::sum)));
    Map<String, Integer> numbers = new HashMap<>();
    List<int[]> edges = new ArrayList<>();
    for (List<String> names : lines) {
      int[] nodes =
          names.stream()
              .filter(name -> degrees.getOrDefault(name, 0) >= leastDegree)
              .mapToInt(name -> numbers.computeIfAbsent(name, unused -> numbers.size()))
              .sorted()
              .toArray();
      if (nodes.length > 0) {
        edges.add(nodes);
      }
    }
    return new InMemoryHypergraph(numbers.size(), edges);
  }

  private List<List<String>> readLines() throws IOException {
    try (InputStream bytes = Files.newInputStream(file);
        InputStream plain = file.toString().endsWith(".gz") ? new GZIPInputStream(bytes) : bytes;
        BufferedReader text = new BufferedReader(new InputStreamReader(plain, UTF_8))) {
      return text.lines()
          .filter(line -> !line.isBlank())
          .limit(firstEdges)
          .map(line -> Arrays.stream(line.strip().split(" +", -1)).distinct().toList())
          .toList();
    }
  }

  @Override
  public String toString() {
    return file.getFileName()
        + (leastDegree > 1 ? ", degree " + leastDegree : "")
        + (firstEdges < Long.MAX_VALUE ? ", " + firstEdges + " edges" : "");
  }
}
