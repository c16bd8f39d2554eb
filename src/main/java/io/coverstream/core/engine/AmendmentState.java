package io.coverstream.core.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a hypergraph's amendments have left behind, beside their effect on its nodes and colors. */
final class AmendmentState {
  /**
   * Nodes that were added together.
   *
   * @param exempt the covers of that moment, which do not need them
   * @param edges how many edges came before them, or 0 if release 1.1 checkpointed this
   */
  record Addition(List<Integer> needs, ColorSet exempt, long covers, long edges) {}

  final List<Integer> retired = new ArrayList<>();

  /** By first node. */
  final NavigableMap<Integer, Addition> additions = new TreeMap<>();

  /**
   * The colors that the last amendment has completed and that are yet to be announced, in order.
   */
  final Deque<Long> due = new ArrayDeque<>();

  private long additionBytes;

  void add(int firstNode, Addition addition) {
    additions.put(firstNode, addition);
    additionBytes += 32 + addition.needs().size() + 2L * addition.exempt().storedLength();
  }

  /** Returns how a node came to be added, or null for one of the definition. */
  @Nullable Addition additionOf(int node) {
    Map.Entry<Integer, Addition> entry = additions.floorEntry(node);
    return entry == null ? null : entry.getValue();
  }

  long storedBytes() {
    return 3L * (retired.size() + due.size()) + additionBytes;
  }
}
