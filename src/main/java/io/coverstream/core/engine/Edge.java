package io.coverstream.core.engine;

import java.util.Arrays;

/** The nodes of the edge being colored, in ascending order of index. Reused for every edge. */
final class Edge {
  private static final Node[] NONE = {};

  private Node[] nodes = NONE;
  private int size;

  /** Makes this the edge of the first {@code count} indices. */
  void load(NodeTable table, int[] indices, int count) {
    if (nodes.length < count) {
      nodes = Arrays.copyOf(nodes, Math.max(count, Math.min(2 * nodes.length, table.size())));
    }
    size = count;
    for (int i = 0; i < count; i++) {
      nodes[i] = table.touch(indices[i]);
    }
  }

  int size() {
    return size;
  }

  Node node(int position) {
    return nodes[position];
  }
}
