package io.coverstream.offline;

import java.util.Arrays;

/** Counts what some edges hold, to tell whether they are a cover and which of them it needs. */
final class CoverTally {
  private final InMemoryHypergraph hypergraph;
  private final int[] holders;
  private int lacking;

  CoverTally(InMemoryHypergraph hypergraph) {
    this.hypergraph = hypergraph;
    holders = new int[hypergraph.nodeCount()];
    clear();
  }

  void clear() {
    Arrays.fill(holders, 0);
    lacking = hypergraph.requirements().places();
  }

  /** Counts one more edge of a node, and returns whether that filled its last place. */
  boolean add(int node) {
    lacking -= holders[node] < hypergraph.need(node) ? 1 : 0;
    return ++holders[node] == hypergraph.need(node);
  }

  /** Takes a counted edge out if the rest are still a cover, and returns whether it did. */
  boolean dropIfUnneeded(int edge) {
    int[] nodes = hypergraph.nodesOf(edge);
    int opened =
        (int) Arrays.stream(nodes).filter(node -> holders[node] <= hypergraph.need(node)).count();
    if (lacking + opened > hypergraph.requirements().tolerance()) {
      return false;
    }
    lacking += opened;
    Arrays.stream(nodes).forEach(node -> holders[node]--);
    return true;
  }
}
