package io.coverstream.core.engine;

import io.coverstream.core.Policy;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a color must hold to be a cover. A node's <em>need</em> is how many of the color's edges
 * must hold it. The needs add up to the hypergraph's <em>places</em>, and a cover lacks no more of
 * those than the <em>tolerance</em>. Immutable.
 */
public final class Requirements {
  private final int nodeCount;
  private final SortedMap<Integer, Integer> needs;
  private final int places;
  private final int tolerance;
  private final boolean withdrawals;

  /**
   * Checks and keeps the requirements.
   *
   * @param needs by node, for those that need more than 1
   * @param withdrawals whether edges can leave their colors
   * @throws IllegalArgumentException if a number is past its limit, or an empty color would do
   */
  public Requirements(
      int nodeCount, Map<Integer, Integer> needs, int tolerance, boolean withdrawals) {
    this.nodeCount = NodeNames.requireNodeCount(nodeCount);
    this.needs =
        needs.isEmpty()
            ? Collections.emptySortedMap()
            : Collections.unmodifiableSortedMap(new TreeMap<>(needs));
    long sum = nodeCount;
    for (int need : needs.values()) {
      sum += need - 1;
    }
    this.places = requirePlaces(sum, tolerance);
    this.tolerance = tolerance;
    this.withdrawals = withdrawals;
  }

  /** Returns the paper's requirements: every node, once. */
  public static Requirements plain(int nodeCount) {
    return new Requirements(nodeCount, Map.of(), 0, false);
  }

  /** Takes the needs by name, and also refuses one that is out of range or of an unknown node. */
  public static Requirements of(
      NodeNames names, Map<String, Integer> needs, int tolerance, boolean withdrawals) {
    Map<Integer, Integer> byIndex = new HashMap<>();
    needs.forEach(
        (name, need) -> {
          int index = names.indexOf(name);
          if (index < 0) {
            throw new IllegalArgumentException(
                "there is a need for " + Text.quote(name) + ", which is not a node");
          } else if (requireNeed(name, need) > 1) {
            byIndex.put(index, need);
          }
        });
    return new Requirements(names.size(), byIndex, tolerance, withdrawals);
  }

  /** Returns the same needs and tolerance, with withdrawals or without. */
  public Requirements withWithdrawals(boolean allowed) {
    return new Requirements(nodeCount, needs, tolerance, allowed);
  }

  public int nodeCount() {
    return nodeCount;
  }

  public int need(int node) {
    return needs.getOrDefault(node, 1);
  }

  /** Returns the needs above 1, by node. */
  public SortedMap<Integer, Integer> needs() {
    return needs;
  }

  public int places() {
    return places;
  }

  public int tolerance() {
    return tolerance;
  }

  public boolean withdrawals() {
    return withdrawals;
  }

  /** Returns whether these are the paper's requirements. */
  public boolean isPlain() {
    return needs.isEmpty() && tolerance == 0 && !withdrawals;
  }

  /** Returns an upper bound on the covers of edges with these degrees. */
  public long bound(long[] degrees) {
    int[] all = new int[nodeCount];
    Arrays.setAll(all, this::need);
    return Bounds.maxCovers(degrees, all, tolerance);
  }

  /** The paper's algorithm and its relatives are kept as they were published and proved. */
  public boolean isHonoredBy(Policy policy) {
    return isPlain() || policy == Policy.GUARDED || (policy == Policy.GREEDY && !withdrawals);
  }

  /** Throws {@link IllegalArgumentException} unless {@link #isHonoredBy} the policy. */
  public void requireHonoredBy(Policy policy) {
    if (!isHonoredBy(policy)) {
      throw new IllegalArgumentException(
          "policy "
              + policy
              + (withdrawals
                  ? " cannot honor withdrawals; use guarded"
                  : " cannot honor needs or a tolerance; use guarded or greedy"));
    }
  }

  static int requireNeed(String name, int need) {
    if (need < 1 || need > Limits.NEED) {
      throw new IllegalArgumentException(
          "the need of "
              + Text.quote(name)
              + " must be from 1 to "
              + Limits.NEED
              + ", not "
              + need);
    }
    return need;
  }

  static int requirePlaces(long places, int tolerance) {
    if (places > Limits.NODES) {
      throw new IllegalArgumentException(
          "the needs add up to " + places + " places, and the limit is " + Limits.NODES);
    } else if (tolerance < 0) {
      throw new IllegalArgumentException("the tolerance must be 0 or more, not " + tolerance);
    } else if (tolerance >= places) {
      throw new IllegalArgumentException(
          "with a tolerance of "
              + tolerance
              + " and "
              + places
              + " places, an empty color would be a cover");
    }
    return (int) places;
  }
}
