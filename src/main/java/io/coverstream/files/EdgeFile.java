package io.coverstream.files;

import io.coverstream.files.NodeTable.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file that has been read to its end and checked. Its edges wait in a temporary file, so they can
 * be gone through again even if they came from a pipe or the original changes.
 */
public final class EdgeFile implements AutoCloseable {
  private final Spool spool;
  private final long records;
  private final String fingerprint;
  private final List<Node> kept;

  /** By a node's number in the spool: its name, or null if it is left out. */
  private final @Nullable String[] names;

  private final List<String> report = new ArrayList<>();
  private final long edges;

  EdgeFile(
      Reading reading, String how, Spool spool, long records, List<Node> all, String fingerprint) {
    this.spool = spool;
    this.records = records;
    this.fingerprint = fingerprint;
    long threshold = reading.options().minDegree();
    this.kept = all.stream().filter(node -> node.degree >= threshold).toList();
    this.names = new String[all.size()];
    for (Node node : kept) {
      names[node.number] = node.name;
    }
    if (kept.isEmpty() && !all.isEmpty()) {
      long most = all.stream().mapToLong(node -> node.degree).max().orElse(0);
      throw reading.fault(
          "--min-degree " + threshold + " leaves no node; the greatest degree is " + most);
    } else if (kept.size() < all.size()) {
      reading.note(
          "Left out "
              + Words.count(all.size() - kept.size(), "node")
              + " of degree under "
              + threshold
              + ".");
    }
    this.edges = records - noteEmpty(reading);
    Advice.onNames(reading, kept);
    report.add(summary(how, kept, edges));
    report.addAll(reading.takeNotes());
  }

  static Intake.Target writerTo(Spool spool) {
    return (position, id, nodes) -> {
      spool.write(id == null ? "" : id);
      if (id == null) {
        spool.write(position);
      }
      spool.write(nodes.size());
      for (Node node : nodes) {
        spool.write(node.number);
      }
    };
  }

  static String summary(String how, List<Node> nodes, long edges) {
    return String.format(
        Locale.ROOT,
        "%s: %s, %s, minimum degree δ = %,d.",
        how,
        Words.count(nodes.size(), "node"),
        Words.count(edges, "edge"),
        minDegree(nodes));
  }

  private long noteEmpty(Reading reading) {
    List<String> examples = new ArrayList<>();
    long empty = 0;
    Spool.Cursor cursor = spool.read();
    for (long i = 0; i < records; i++) {
      Edge edge = next(cursor);
      if (edge.nodes().isEmpty() && empty++ < Words.EXAMPLES) {
        examples.add(edge.id());
      }
    }
    if (empty > 0) {
      reading.note(
          "Skipped " + Words.count(empty, "empty edge") + ": " + Words.some(examples, empty) + ".");
    }
    return empty;
  }

  private Edge next(Spool.Cursor cursor) {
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
    return new Edge(name, positional, nodes);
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

  private static long minDegree(List<Node> nodes) {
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

  /** Returns whether δ is far below what most nodes would allow. */
  public boolean isHeldBack() {
    return Advice.isHeldBack(kept);
  }

  /** Returns sentences that name the scarcest nodes, and the flags that leave them out. */
  public List<String> advice() {
    return Advice.onScarcity(kept);
  }

  /** Goes through the edges that {@link #edges} counts, in order, with the nodes that are kept. */
  public void forEach(Consumer<Edge> action) {
    Spool.Cursor cursor = spool.read();
    for (long i = 0; i < records; i++) {
      Edge edge = next(cursor);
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
