package io.coverstream.files.sink;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a file round: each edge that a reader finds becomes a node, and each node an edge. */
public final class Transposer implements EdgeSink {
  private final Incidences incidences;
  private final EdgeSink sink;
  private long position;

  /** Declares the nodes to {@code sink}, and gathers the edges in {@code incidences}. */
  public Transposer(Incidences incidences, EdgeSink sink) {
    this.incidences = incidences;
    this.sink = sink;
  }

  @Override
  public void edge(@Nullable String id, List<String> nodes, long line) {
    position++;
    String node = id == null ? Long.toString(position) : id;
    sink.declare(node, line);
    nodes.forEach(edge -> incidences.add(incidences.edge(edge, line), node, line));
  }

  @Override
  public void declare(String node, long line) {
    incidences.edge(node, line);
  }

  @Override
  public void declareNumbered(int count) {
    IntStream.rangeClosed(1, count).forEach(node -> declare(Integer.toString(node), 1));
  }
}
