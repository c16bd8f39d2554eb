package io.coverstream.cli.color;

import io.coverstream.cli.options.PolicyOptions;
import io.coverstream.cli.output.CoverWriter;
import io.coverstream.cli.output.RowWriter;
import io.coverstream.core.Assignment;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import io.coverstream.files.EdgeFile;
import io.coverstream.files.FileEdge;
import io.coverstream.offline.InMemoryHypergraph;
import io.coverstream.offline.OfflineColoring;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes named edges through the core, and writes their assignments and covers. */
public final class Colorer implements AutoCloseable {
  private record Hypergraph(NodeNames names, Engine engine, String method) {}

  private final RowWriter rows;
  private final @Nullable CoverWriter covers;
  private @Nullable Hypergraph hypergraph;
  private @Nullable OfflineColoring offline;
  private final EdgeCounts counts = new EdgeCounts();

  public Colorer(PrintWriter out, boolean json, @Nullable CoverWriter covers) {
    this.rows = new RowWriter(out, json, "edge", "color", "sequence", "newNodes", "missingNodes");
    this.covers = covers;
  }

  /** Must come before the first edge. With no nodes there can be no edges. */
  public void define(
      List<String> nodes,
      Function<List<String>, Requirements> requirements,
      PolicySettings settings) {
    if (!nodes.isEmpty()) {
      Requirements required = requirements.apply(nodes);
      hypergraph =
          new Hypergraph(
              NodeNames.of(nodes),
              new Engine(required, PolicyOptions.honoring(required, settings)),
              settings.policy().toString());
    }
  }

  /** In place of {@link #define}: gives the edges, in order, the colors that a search found. */
  public void follow(List<String> nodes, Requirements required, OfflineColoring coloring) {
    // This engine only keeps count, so it has the cheapest policy.
    Engine engine = new Engine(required, PolicySettings.of(Policy.GREEDY));
    hypergraph = new Hypergraph(NodeNames.of(nodes), engine, "The offline search");
    offline = coloring;
  }

  /** Colors an edge of known nodes, and returns its sequence number. */
  public long color(FileEdge edge) {
    Hypergraph open = Objects.requireNonNull(hypergraph);
    int[] nodes = indexes(open.names(), edge);
    Assignment assignment = assign(open.engine(), nodes);
    counts.add(assignment);
    if (covers != null) {
      covers.add(
          edge.id(),
          assignment,
          () -> Arrays.stream(open.engine().tolerated()).mapToObj(open.names()::name).toList());
    }
    rows.row(
        edge.id(),
        assignment.color(),
        assignment.sequence(),
        assignment.newNodes(),
        assignment.missingNodes());
    return assignment.sequence();
  }

  private Assignment assign(Engine engine, int[] nodes) {
    if (offline == null) {
      return engine.color(nodes, nodes.length);
    }
    int color = offline.colorOf((int) engine.edges());
    if (color != OfflineColoring.NONE) {
      return engine.replay(nodes, nodes.length, color, false);
    }
    // The edge still counts toward the bound. The color after the last cover is never reported.
    long sequence = engine.replay(nodes, nodes.length, offline.covers() + 1L, false).sequence();
    return new Assignment(sequence, OfflineColoring.NONE, 0, engine.places(), false);
  }

  /** Reads all the edges of a file that has nodes into memory. */
  public static InMemoryHypergraph load(EdgeFile edges) {
    NodeNames names = NodeNames.of(edges.nodes());
    List<int[]> members = new ArrayList<>();
    edges.forEach(edge -> members.add(indexes(names, edge)));
    return new InMemoryHypergraph(edges.requirements(), members);
  }

  /** Returns the edge's nodes as the core takes them: by index, ascending. */
  private static int[] indexes(NodeNames names, FileEdge edge) {
    int[] nodes = new int[edge.nodes().size()];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = names.indexOf(edge.nodes().get(i));
    }
    Arrays.sort(nodes);
    return nodes;
  }

  public void flush() {
    if (covers != null) {
      covers.flush();
    }
    rows.flush();
  }

  /**
   * Returns whether more covers would have to come from a greater bound, not from a better policy.
   */
  public boolean isNearBound() {
    return hypergraph != null && counts.covers() * 10 >= hypergraph.engine().outlook().bound() * 9;
  }

  public String summary() {
    if (hypergraph == null) {
      return "There are no nodes, so there is nothing to color.";
    }
    return String.format(
        Locale.ROOT,
        "%s made %,d %s; no method can make more than %s%,d. %s",
        hypergraph.method(),
        counts.covers(),
        counts.covers() == 1 ? "cover" : "covers",
        hypergraph.engine().outlook().isBoundMinDegree() ? "δ = " : "",
        hypergraph.engine().outlook().bound(),
        counts.summary(offline != null));
  }

  @Override
  public void close() {
    if (covers != null) {
      covers.close();
    }
  }
}
