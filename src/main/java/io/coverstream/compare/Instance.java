package io.coverstream.compare;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A whole hypergraph in memory, with nodes and edges numbered from 0. */
public final class Instance {
  private final int[][] nodesOf;
  private final int[][] edgesOf;

  /** Takes over {@code edges}, each of them distinct nodes in ascending order. */
  public Instance(int nodeCount, List<int[]> edges) {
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

  int nodeCount() {
    return edgesOf.length;
  }

  int edgeCount() {
    return nodesOf.length;
  }

  int[] nodesOf(int edge) {
    return nodesOf[edge];
  }

  /** Returns the node's edges, ascending. */
  int[] edgesOf(int node) {
    return edgesOf[node];
  }

  int minDegree() {
    return Arrays.stream(edgesOf).mapToInt(edges -> edges.length).min().orElse(0);
  }

  /**
   * Returns, ascending, the colors whose edges hold every node. It looks at nothing but the colors
   * of the edges, and so checks the search and the policies alike. A negative color is none.
   */
  long[] covers(long[] colors) {
    long[] used = Arrays.stream(colors).filter(color -> color >= 0).sorted().distinct().toArray();
    int[] rank =
        Arrays.stream(colors).mapToInt(color -> Arrays.binarySearch(used, color)).toArray();
    int[] nodesHeld = new int[used.length];
    for (int node = 0; node < nodeCount(); node++) {
      for (int edge : edgesOf[node]) {
        // Counts a node once, and only for a color that holds all the nodes before it.
        if (rank[edge] >= 0 && nodesHeld[rank[edge]] == node) {
          nodesHeld[rank[edge]]++;
        }
      }
    }
    return IntStream.range(0, used.length)
        .filter(i -> nodesHeld[i] == nodeCount())
        .mapToLong(i -> used[i])
        .toArray();
  }
}
