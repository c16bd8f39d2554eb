package io.coverstream.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A file that has been read to its end and checked, and whose edges can be gone through again. */
public final class EdgeFile implements AutoCloseable {
  private final List<Edge> edges = new ArrayList<>();
  private final Map<String, Long> degrees = new LinkedHashMap<>();

  private EdgeFile() {}

  /** Reads a file of one edge a line. */
  public static EdgeFile read(String file) {
    EdgeFile result = new EdgeFile();
    try {
      for (String line : Files.readAllLines(Path.of(file))) {
        if (!line.isBlank() && !line.startsWith("#")) {
          List<String> nodes = Arrays.stream(line.strip().split("[\\s,]+")).distinct().toList();
          nodes.forEach(node -> result.degrees.merge(node, 1L, Long::sum));
          result.edges.add(new Edge(Integer.toString(result.edges.size() + 1), true, nodes));
        }
      }
    } catch (IOException e) {
      throw new InputException(file, "cannot be read: " + e);
    }
    return result;
  }

  /** Returns the nodes. */
  public List<String> nodes() {
    return List.copyOf(degrees.keySet());
  }

  /** Returns the number of edges. */
  public long edges() {
    return edges.size();
  }

  /** Returns the smallest degree of a node. */
  public long minDegree() {
    return degrees.values().stream().min(Long::compare).orElse(0L);
  }

  /** Returns a short digest of the edges. */
  public String fingerprint() {
    return HexFormat.of().toHexDigits(edges.toString().hashCode());
  }

  /** Goes through the edges in order. */
  public void forEach(Consumer<Edge> action) {
    edges.forEach(action);
  }

  @Override
  public void close() {}
}
