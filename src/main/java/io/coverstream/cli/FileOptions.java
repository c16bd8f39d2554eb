package io.coverstream.cli;

import io.coverstream.files.EdgeFile;
import java.io.PrintWriter;
import java.util.List;

/** The flags that say how to read an edge file. */
final class FileOptions {
  /** Reads and checks {@code file}, and says on {@code err} how it was read. */
  EdgeFile open(String file, PrintWriter err) {
    EdgeFile edges = EdgeFile.read(file);
    err.println("Read " + edges.nodes().size() + " nodes and " + edges.edges() + " edges.");
    err.flush();
    return edges;
  }

  /** Reads a file of node names. */
  static List<String> readNodes(String file) {
    try (EdgeFile edges = EdgeFile.read(file)) {
      return edges.nodes();
    }
  }
}
