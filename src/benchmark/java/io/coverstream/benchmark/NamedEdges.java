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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPInputStream;

/** The edges of a benchmark's file, each as the names of its nodes. */
record NamedEdges(List<List<String>> lines) {
  /** Reads up to {@code limit} edges, one a line, from a file that may be compressed. */
  static NamedEdges read(Path file, long limit) throws IOException {
    try (InputStream bytes = Files.newInputStream(file);
        InputStream plain = file.toString().endsWith(".gz") ? new GZIPInputStream(bytes) : bytes;
        BufferedReader text = new BufferedReader(new InputStreamReader(plain, UTF_8))) {
      return new NamedEdges(
          text.lines()
              .filter(line -> !line.isBlank())
              .limit(limit)
              .map(line -> Arrays.stream(line.strip().split(" +", -1)).distinct().toList())
              .toList());
    }
  }

  /** Returns the nodes that are in at least so many edges, as a set that the caller may change. */
  Set<String> nodesOfDegree(int minDegree) {
    Map<String, Integer> degrees = new HashMap<>();
    lines.forEach(names -> names.forEach(name -> degrees.merge(name, 1, Integer::sum)));
    degrees.values().removeIf(degree -> degree < minDegree);
    return new HashSet<>(degrees.keySet());
  }

  /** Returns the hypergraph on these nodes, numbered in the order in which they first appear. */
  InMemoryHypergraph on(Set<String> kept) {
    Map<String, Integer> numbers = new HashMap<>();
    List<int[]> edges = new ArrayList<>();
    for (List<String> names : lines) {
      int[] nodes =
          names.stream()
              .filter(kept::contains)
              .mapToInt(name -> numbers.computeIfAbsent(name, unused -> numbers.size()))
              .sorted()
              .toArray();
      if (nodes.length > 0) {
        edges.add(nodes);
      }
    }
    return new InMemoryHypergraph(numbers.size(), edges);
  }
}
