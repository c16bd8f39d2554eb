package io.coverstream.core.engine;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** How many of one color's edges hold each node, in blocks that are fetched when first needed. */
public final class Holders {
  /** Nodes in a block. Part of the stored format. */
  public static final int BLOCK = 128;

  private final Map<Integer, int[]> blocks = new HashMap<>();
  private final IntFunction<int[]> source;

  /** Starts with no edges. */
  public Holders() {
    this(block -> new int[BLOCK]);
  }

  /** Takes what gives the counts of a block, by its number. */
  public Holders(IntFunction<int[]> source) {
    this.source = source;
  }

  /** Counts an edge that joins, with a step of 1, or that leaves, with −1. */
  public void count(int[] nodes, int step) {
    for (int at = 0; at < nodes.length; ) {
      int number = nodes[at] / BLOCK;
      for (int[] block = block(number); at < nodes.length && nodes[at] / BLOCK == number; at++) {
        block[nodes[at] % BLOCK] += step;
      }
    }
  }

  public int of(int node) {
    return block(node / BLOCK)[node % BLOCK];
  }

  /** Returns the blocks that were fetched, by number. Do not change them. */
  public Map<Integer, int[]> blocks() {
    return blocks;
  }

  private int[] block(int number) {
    int[] block = blocks.get(number);
    return block != null ? block : blocks.computeIfAbsent(number, source::apply);
  }
}
