package io.coverstream.offline;

import java.util.Arrays;
import java.util.List;

/** A whole hypergraph in memory, with nodes and edges numbered from 0. */
public final class InMemoryHypergraph {
  private final int[][] nodesOf;
  private final int[][] edgesOf;

  /** Takes over {@code edges}, each of them distinct nodes in ascending order. */
  public InMemoryHypergraph(int nodeCount, List<int[]> edges) {
    nodesOf = edges.toArray(new int[0][]);
    int[] degrees = new int[nodeCount];
    for (int[] nodes : nodesOf) {
      for (int node : nodes) {
        degrees[node]++;
      }
    }
    edgesOf = new int[nodeCount][];
    Arrays.setAll(edgesOf, node -> new int[degrees[node]]);
    for (int edge = nodesOf.length - 1; edge >= 0; edge--) {
      for (int node : nodesOf[edge]) {
        edgesOf[node][--degrees[node]] = edge;
      }
    }
  }

  public int nodeCount() {
    return edgesOf.length;
  }

  public int edgeCount() {
    return nodesOf.length;
  }

  /** Returns the edge's nodes, ascending. Do not change them. */
  public int[] nodesOf(int edge) {
    return nodesOf[edge];
  }

  /** Returns the node's edges, ascending. Do not change them. */
  public int[] edgesOf(int node) {
    return edgesOf[node];
  }

  public int minDegree() {
    return Arrays.stream(edgesOf).mapToInt(edges -> edges.length).min().orElse(0);
  }

  /** Adds {@code change} to the count of each of the edge's nodes. */
  void count(int edge, int[] holders, int change) {
    for (int node : nodesOf[edge]) {
      holders[node] += change;
    }
  }

  /** Returns whether a cover needs one of its edges, given how many of them hold each node. */
  boolean isNeeded(int edge, int[] holders) {
    return Arrays.stream(nodesOf[edge]).anyMatch(node -> holders[node] == 1);
  }

  /** Returns the sum of the edges' sizes. */
  long size() {
    return Arrays.stream(edgesOf).mapToLong(edges -> edges.length).sum();
  }
}
