package io.coverstream.files;

import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import io.coverstream.files.sink.Spool;
import io.coverstream.files.table.Layout;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.Note;
import io.coverstream.files.text.ReadOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file that has been read to its end and checked. Its edges wait in a temporary file, so they can
 * be gone through again even if they came from a pipe or the original changes.
 */
public final class EdgeFile implements AutoCloseable {
  private final Spool spool;
  private final String fingerprint;
  private final List<NodeDegree> kept;

  /** By a node's number in the spool: its name, or null if it is left out. */
  private final @Nullable String[] names;

  private final List<String> report = new ArrayList<>();
  private final ReadOptions options;
  private final String how;
  private @Nullable Scarcity scarcity;
  private long edges;
  private String example = "";

  EdgeFile(
      InputFile input,
      Layout layout,
      String how,
      Spool spool,
      List<NodeDegree> all,
      String fingerprint,
      Function<Note, String> wording) {
    this.spool = spool;
    this.options = input.options();
    this.how = how;
    this.fingerprint = fingerprint;
    long threshold = input.options().minDegree();
    this.kept = all.stream().filter(node -> node.degree >= threshold).toList();
    this.names = new String[all.size()];
    kept.forEach(node -> names[node.number] = node.name);
    if (kept.isEmpty() && !all.isEmpty()) {
      long max = all.stream().mapToLong(node -> node.degree).max().orElse(0);
      throw input.fault(
          "--min-degree {} leaves no node; the greatest degree is {}", threshold, max);
    } else if (kept.size() < all.size()) {
      input.note("Left out {node} of degree under {}.", all.size() - kept.size(), threshold);
    }
    count(input, layout);
    Advice.onNames(input, kept);
    report.add(how + ": " + counts() + ".");
    report.addAll(edges == 0 ? List.of() : List.of(example));
    Advice.listFew(kept).ifPresent(report::add);
    input.takeNotes().stream().map(wording).forEach(report::add);
  }

  static EdgeValidator.Target writerTo(Spool spool) {
    return (position, id, nodes) -> {
      spool.write(id == null ? "" : id);
      if (id == null) {
        spool.write(position);
      }
      spool.write(nodes.size());
      nodes.forEach(node -> spool.write(node.number));
    };
  }

  static String counts(List<NodeDegree> nodes, long edges) {
    String degree = String.format(Locale.ROOT, "%,d", minDegree(nodes));
    return Messages.format("{node}, {edge}, minimum degree δ = {}", nodes.size(), edges, degree);
  }

  String counts() {
    return counts(kept, edges);
  }

  /** Returns sentences that say what is an edge and what is a node. */
  String example() {
    return example;
  }

  static void checkSomeEdge(InputFile input, Layout layout, long edges) {
    if (edges == 0 && layout.format().isTable()) {
      throw input.fault(
          "no row gives an edge when it is read as {}: none has a node that counts",
          layout.format());
    }
  }

  private void count(InputFile input, Layout layout) {
    List<String> examples = new ArrayList<>();
    long empty = 0;
    for (Spool.Cursor cursor = spool.read(); cursor.hasNext(); ) {
      FileEdge edge = next(cursor);
      if (edge.nodes().isEmpty() && empty++ <= Messages.EXAMPLES) {
        examples.add(edge.id());
      } else if (!edge.nodes().isEmpty() && edges++ == 0) {
        example = layout.explain(edge.id(), edge.nodes().get(0));
      }
    }
    checkSomeEdge(input, layout, edges);
    if (empty > 0) {
      input.note("Skipped {empty edge}: {}.", empty, examples);
    }
  }

  private FileEdge next(Spool.Cursor cursor) {
    String id = cursor.text();
    boolean positional = id.isEmpty();
    String name = positional ? Long.toString(cursor.number()) : id;
    int size = (int) cursor.number();
    List<String> nodes = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      String node = names[(int) cursor.number()];
      if (node != null) {
        nodes.add(node);
      }
    }
    return new FileEdge(name, positional, nodes);
  }

  /** Returns the nodes that are kept, declared ones that never occur included. */
  public List<String> nodes() {
    return kept.stream().map(node -> node.name).toList();
  }

  /** Returns the number of edges, without empty ones and duplicates. */
  public long edges() {
    return edges;
  }

  /** Returns δ, the smallest degree of a node; 0 if there are no nodes. */
  public long minDegree() {
    return minDegree(kept);
  }

  private static long minDegree(List<NodeDegree> nodes) {
    return nodes.stream().mapToLong(node -> node.degree).min().orElse(0);
  }

  /**
   * Returns twelve hex digits that depend on the edges' ids, nodes and order, before any node is
   * left out, and not on how the file was saved.
   */
  public String fingerprint() {
    return fingerprint;
  }

  /** Returns sentences on how the file was read, and on all that was skipped or is doubtful. */
  public List<String> report() {
    return List.copyOf(report);
  }

  /** Returns the report for edges that join others, so that the file's own δ would mislead. */
  public List<String> reportWithoutDegree() {
    return Stream.concat(
            Stream.of(Messages.format("{}: {node}, {edge}.", how, kept.size(), edges)),
            report.stream().skip(1))
        .toList();
  }

  /** Returns the degree in this file of each of these nodes. */
  public long[] degrees(NodeNames of) {
    long[] degrees = new long[of.size()];
    for (NodeDegree node : kept) {
      int index = of.indexOf(node.name);
      if (index >= 0) {
        degrees[index] = node.degree;
      }
    }
    return degrees;
  }

  /** Returns what the options ask of a cover of {@link #nodes}, of which there must be some. */
  public Requirements requirements() {
    return scarcity().requirements();
  }

  /** Returns whether the bound is far below what most nodes would allow. */
  public boolean isHeldBack() {
    return !kept.isEmpty() && scarcity().isHeldBack();
  }

  /** Returns sentences that name the scarcest nodes, and the flags that get round them. */
  public List<String> advice() {
    return kept.isEmpty() ? List.of() : scarcity().advice();
  }

  private Scarcity scarcity() {
    if (scarcity == null) {
      scarcity = new Scarcity(kept, options);
    }
    return scarcity;
  }

  /** Goes through the edges that {@link #edges} counts, in order, with the nodes that are kept. */
  public void forEach(Consumer<FileEdge> action) {
    for (Spool.Cursor cursor = spool.read(); cursor.hasNext(); ) {
      FileEdge edge = next(cursor);
      if (!edge.nodes().isEmpty()) {
        action.accept(edge);
      }
    }
  }

  @Override
  public void close() {
    spool.close();
  }
}
