package io.coverstream.core.engine;

import java.util.Arrays;

/**
 * The nodes of the edge being colored, in ascending order of index, less any retired ones. Reused
 * for every edge.
 */
final class CurrentEdge {
  private static final Node[] NONE = {};

  private Node[] nodes = NONE;
  private int[] indices = {};
  private int size;
  private long capacityAtLoad;

  /** Makes this the edge of the first {@code count} indices. */
  void load(NodeTable table, int[] given, int count) {
    if (nodes.length < count) {
      nodes = Arrays.copyOf(nodes, Math.max(count, Math.min(2 * nodes.length, table.size())));
    }
    indices =
        table.hasRetired()
            ? Arrays.stream(given, 0, count).filter(index -> table.need(index) > 0).toArray()
            : given;
    size = table.hasRetired() ? indices.length : count;
    for (int i = 0; i < size; i++) {
      nodes[i] = table.touch(indices[i]);
    }
    // Being free of branches that wait on memory, this also fetches all the nodes' sets at once.
    capacityAtLoad = capacity();
  }

  /** Returns the change in the nodes' {@link Node#capacity} since they were loaded. */
  long growth() {
    return capacity() - capacityAtLoad;
  }

  int size() {
    return size;
  }

  Node node(int position) {
    return nodes[position];
  }

  /** Valid only during the call that was given the edge. */
  int index(int position) {
    return indices[position];
  }

  private long capacity() {
    long capacity = 0;
    for (int i = 0; i < size; i++) {
      capacity += nodes[i].capacity();
    }
    return capacity;
  }
}
