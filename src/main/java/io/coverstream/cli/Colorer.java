package io.coverstream.cli;

import io.coverstream.cli.output.CoverWriter;
import io.coverstream.cli.output.RowWriter;
import io.coverstream.core.Assignment;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.names.NodeNames;
import io.coverstream.files.FileEdge;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes named edges through the core, and writes their assignments and covers. */
final class Colorer implements AutoCloseable {
  private record Hypergraph(NodeNames names, Engine engine, Policy policy) {}

  private final RowWriter rows;
  private final @Nullable CoverWriter covers;
  private @Nullable Hypergraph hypergraph;
  private long spare;

  Colorer(PrintWriter out, boolean json, @Nullable CoverWriter covers) {
    this.rows = new RowWriter(out, json, "edge", "color", "sequence", "newNodes", "missingNodes");
    this.covers = covers;
  }

  /** Must come before the first edge. With no nodes there can be no edges. */
  void define(List<String> nodes, PolicySettings settings) {
    if (!nodes.isEmpty()) {
      hypergraph =
          new Hypergraph(
              NodeNames.of(nodes), new Engine(nodes.size(), settings), settings.policy());
    }
  }

  /** Colors an edge of known nodes, and returns its sequence number. */
  long color(FileEdge edge) {
    Hypergraph open = Objects.requireNonNull(hypergraph);
    int[] nodes = indexes(open.names(), edge);
    Assignment assignment = open.engine().color(nodes, nodes.length);
    spare += assignment.newNodes() == 0 ? 1 : 0;
    if (covers != null) {
      covers.add(edge.id(), assignment);
    }
    rows.row(
        edge.id(),
        assignment.color(),
        assignment.sequence(),
        assignment.newNodes(),
        assignment.missingNodes());
    return assignment.sequence();
  }

  /** Returns the edge's nodes as the core takes them: by index, ascending. */
  static int[] indexes(NodeNames names, FileEdge edge) {
    int[] nodes = new int[edge.nodes().size()];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = names.indexOf(edge.nodes().get(i));
    }
    Arrays.sort(nodes);
    return nodes;
  }

  void flush() {
    if (covers != null) {
      covers.flush();
    }
    rows.flush();
  }

  /** Returns whether more covers would have to come from a greater δ, not from a better policy. */
  boolean isNearMinDegree() {
    return hypergraph != null
        && hypergraph.engine().covers() * 10 >= hypergraph.engine().minDegree() * 9;
  }

  String summary() {
    if (hypergraph == null) {
      return "There are no nodes, so there is nothing to color.";
    }
    Engine engine = hypergraph.engine();
    return String.format(
        Locale.ROOT,
        "%s made %,d %s; no method can make more than δ = %,d. Spare edges: %,d of %,d.",
        hypergraph.policy(),
        engine.covers(),
        engine.covers() == 1 ? "cover" : "covers",
        engine.minDegree(),
        spare,
        engine.edges());
  }

  @Override
  public void close() {
    if (covers != null) {
      covers.close();
    }
  }
}
