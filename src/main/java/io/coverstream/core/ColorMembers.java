package io.coverstream.core;

import io.coverstream.core.engine.Holders;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The edges of one color of a {@link Coloring} with withdrawals, by their sequence numbers. */
final class ColorMembers {
  /** Up to here, searching the edges is quick, and counts would take more heap than they do. */
  private static final int MAX_SEARCHED = 32;

  private final Map<Long, int[]> edges = new HashMap<>(2);
  private @Nullable Holders holders;

  void add(long sequence, int[] nodes) {
    edges.put(sequence, nodes);
    if (holders != null) {
      holders.count(nodes, 1);
    }
  }

  /** Takes an edge out, and returns its nodes. */
  int[] remove(long sequence) {
    int[] nodes = Objects.requireNonNull(edges.remove(sequence));
    if (holders != null) {
      holders.count(nodes, -1);
    } else if (edges.size() > MAX_SEARCHED) {
      Holders all = new Holders();
      edges.values().forEach(edge -> all.count(edge, 1));
      holders = all;
    }
    return nodes;
  }

  int holdersOf(int node) {
    return holders != null
        ? holders.of(node)
        : (int)
            edges.values().stream().filter(edge -> Arrays.binarySearch(edge, node) >= 0).count();
  }

  boolean isEmpty() {
    return edges.isEmpty();
  }
}
