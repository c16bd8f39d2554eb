package io.coverstream.core.engine;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A hypergraph's nodes, their minimum degree, and which blocks of them have changed. */
final class NodeTable {
  /** Nodes that are checkpointed together. Part of the stored format. */
  static final int BLOCK = 32;

  /** Null until a node's first edge, so that an idle node costs one reference. */
  private final @Nullable Node[] nodes;

  private final boolean[] changed;
  private int changedBlocks;
  private int seen;
  private long capacity;
  private long totalDegree;
  private long minDegree;
  private int nodesAtMinDegree;

  NodeTable(int size) {
    nodes = new Node[size];
    changed = new boolean[(size + BLOCK - 1) / BLOCK];
    nodesAtMinDegree = size;
  }

  int size() {
    return nodes.length;
  }

  int blocks() {
    return changed.length;
  }

  long minDegree() {
    return minDegree;
  }

  double meanDegree() {
    return (double) totalDegree / nodes.length;
  }

  /** Returns the node, or null if it has had no edge. */
  @Nullable Node peek(int index) {
    return nodes[index];
  }

  /** Returns a node that is about to change. */
  Node touch(int index) {
    if (!changed[index / BLOCK]) {
      changed[index / BLOCK] = true;
      changedBlocks++;
    }
    Node node = nodes[index];
    if (node == null) {
      node = new Node(new ColorSet());
      put(index, node);
    }
    return node;
  }

  /** Adds a node. After restoring the last one, call {@link #findMinDegree}. */
  void put(int index, Node node) {
    nodes[index] = node;
    seen++;
    totalDegree += node.degree;
    capacity += node.capacity();
  }

  /** Counts an edge of this node. */
  void raiseDegree(Node node) {
    totalDegree++;
    if (node.degree++ == minDegree && --nodesAtMinDegree == 0) {
      findMinDegree();
    }
  }

  /** Scans all nodes. That happens once for each rise of δ, which takes an edge at every node. */
  void findMinDegree() {
    minDegree = Long.MAX_VALUE;
    for (Node node : nodes) {
      long degree = node == null ? 0 : node.degree;
      if (degree < minDegree) {
        minDegree = degree;
        nodesAtMinDegree = 0;
      }
      if (degree == minDegree) {
        nodesAtMinDegree++;
      }
    }
  }

  /** Accounts for a change in {@link Node#capacity}. */
  void resized(long longs) {
    capacity += longs;
  }

  /** Returns the blocks touched since the last call. */
  BitSet takeChangedBlocks() {
    BitSet blocks = new BitSet();
    for (int block = 0; block < changed.length; block++) {
      blocks.set(block, changed[block]);
      changed[block] = false;
    }
    changedBlocks = 0;
    return blocks;
  }

  long changedBytes() {
    return changedBlocks * (16 + BLOCK + (20L * seen + 4 * capacity) / changed.length);
  }

  long heapBytes() {
    return 96 + 5L * nodes.length + 144L * seen + 8 * capacity;
  }
}
