package io.coverstream.core.engine;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A hypergraph's nodes, their needs, their minimum degree, and which blocks of them have changed.
 */
final class NodeTable {
  /** Nodes that are checkpointed together. Part of the stored format. */
  static final int BLOCK = 32;

  /** Null until a node's first edge, so that an idle node costs one reference. */
  private @Nullable Node[] nodes;

  /** Null while every need is 1. A retired node has a need of 0, and no state. */
  private short @Nullable [] needs;

  private int retired;
  private boolean[] changed;
  private int changedBlocks;
  private int seen;
  private long capacity;
  private long minDegree;

  /** The δ that the last scan found, and how many nodes have that degree. */
  private long scanned;

  private int nodesAtScanned;

  /** How many nodes withdrawals have left at each lower degree, so that mending needs no scan. */
  private final NavigableMap<Long, Integer> belowScanned = new TreeMap<>();

  NodeTable(Requirements requirements) {
    int size = requirements.nodeCount();
    nodes = new Node[size];
    changed = new boolean[(size + BLOCK - 1) / BLOCK];
    nodesAtScanned = size;
    requirements.needs().forEach(this::setNeed);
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

  int need(int index) {
    return needs == null ? 1 : needs[index];
  }

  /** Returns false if every need is surely 1. */
  boolean hasNeeds() {
    return needs != null;
  }

  boolean hasRetired() {
    return retired > 0;
  }

  /** Returns how many of a node's places in a color are filled. */
  int placesIn(int index, long color) {
    Node node = nodes[index];
    return node == null ? 0 : node.placesIn(color);
  }

  /** Returns the node, or null if it has had no edge. */
  @Nullable Node peek(int index) {
    return nodes[index];
  }

  /** Returns a node that is about to change. */
  Node touch(int index) {
    markChanged(index);
    Node node = nodes[index];
    if (node == null) {
      node = Node.of(new ColorSet(), need(index));
      put(index, node);
    }
    return node;
  }

  /** Adds a node. After restoring the last one, call {@link #findMinDegree}. */
  void put(int index, Node node) {
    nodes[index] = node;
    seen++;
    capacity += node.capacity();
  }

  /** Counts an edge of this node. */
  void raiseDegree(Node node) {
    if (node.degree++ <= scanned) {
      move(node.degree - 1, node.degree);
    }
  }

  /** Counts a withdrawn edge of this node. */
  void lowerDegree(int index) {
    long degree = --touch(index).degree;
    move(degree + 1, degree);
  }

  /** Drops a node's state. Afterwards, call {@link #findMinDegree}. */
  void retire(int index) {
    Node node = nodes[index];
    if (node != null) {
      markChanged(index);
      nodes[index] = null;
      seen--;
      capacity -= node.capacity();
    }
    setNeed(index, 0);
    retired++;
  }

  /** Adds nodes with no edges at the end. Afterwards, call {@link #findMinDegree}. */
  void extend(List<Integer> addedNeeds) {
    int before = nodes.length;
    nodes = Arrays.copyOf(nodes, before + addedNeeds.size());
    changed = Arrays.copyOf(changed, (nodes.length + BLOCK - 1) / BLOCK);
    needs = needs == null ? null : Arrays.copyOf(needs, nodes.length);
    for (int i = 0; i < addedNeeds.size(); i++) {
      setNeed(before + i, addedNeeds.get(i));
    }
  }

  /**
   * Scans all nodes. That happens once for each new high of δ, which takes an edge at every node.
   */
  void findMinDegree() {
    minDegree = Long.MAX_VALUE;
    for (int index = 0; index < nodes.length; index++) {
      Node node = nodes[index];
      long degree = node != null ? node.degree : need(index) > 0 ? 0 : Long.MAX_VALUE;
      if (degree < minDegree) {
        minDegree = degree;
        nodesAtScanned = 0;
      }
      if (degree == minDegree) {
        nodesAtScanned++;
      }
    }
    scanned = minDegree;
    belowScanned.clear();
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

  int changedBlocks() {
    return changedBlocks;
  }

  long changedBytes() {
    return changedBlocks * (16 + BLOCK + (20L * seen + 4 * capacity) / changed.length);
  }

  long heapBytes() {
    return 96 + (needs == null ? 5L : 7L) * nodes.length + 144L * seen + 8 * capacity;
  }

  private void move(long from, long to) {
    nodesAtScanned += (to == scanned ? 1 : 0) - (from == scanned ? 1 : 0);
    if (from < scanned) {
      belowScanned.computeIfPresent(from, (degree, count) -> count == 1 ? null : count - 1);
    }
    if (to < scanned) {
      belowScanned.merge(to, 1, Integer::sum);
    }
    minDegree = belowScanned.isEmpty() ? scanned : belowScanned.firstKey();
    if (belowScanned.isEmpty() && nodesAtScanned == 0) {
      findMinDegree();
    }
  }

  private void markChanged(int index) {
    if (!changed[index / BLOCK]) {
      changed[index / BLOCK] = true;
      changedBlocks++;
    }
  }

  private void setNeed(int index, int need) {
    if (needs == null) {
      needs = new short[nodes.length];
      Arrays.fill(needs, (short) 1);
    }
    needs[index] = (short) need;
  }
}
