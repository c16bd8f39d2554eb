package io.coverstream.offline;

import io.coverstream.core.engine.Requirements;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A whole hypergraph in memory, with nodes and edges numbered from 0. */
public final class InMemoryHypergraph {
  private final int[][] nodesOf;
  private final int[][] edgesOf;
  private final Requirements requirements;
  private final int[] needs;

  /** Takes over {@code edges}, each of them distinct nodes in ascending order. */
  public InMemoryHypergraph(int nodeCount, List<int[]> edges) {
    this(Requirements.plain(nodeCount), edges);
  }

  /** The same, with needs and a tolerance. */
  public InMemoryHypergraph(Requirements requirements, List<int[]> edges) {
    this.requirements = requirements;
    int nodeCount = requirements.nodeCount();
    needs = IntStream.range(0, nodeCount).map(requirements::need).toArray();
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

  public Requirements requirements() {
    return requirements;
  }

  /** Returns an upper bound on the covers that any method can make. */
  public long bound() {
    return requirements.bound(Arrays.stream(edgesOf).mapToLong(edges -> edges.length).toArray());
  }

  int need(int node) {
    return needs[node];
  }

  /** Returns the sum of the edges' sizes. */
  long size() {
    return Arrays.stream(edgesOf).mapToLong(edges -> edges.length).sum();
  }
}
