package io.coverstream.offline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Builds covers one after another, each from the edges that are still free. It makes no use of a
 * tolerance.
 *
 * <p>A node's price rises steeply as its free edges run out. An edge costs the prices of all its
 * nodes, and gains the prices of those that the cover lacks. The cover takes the edges of the
 * greatest gain for their cost, so it avoids holding a scarce node twice.
 */
final class GreedyCovers {
  /** A node with twice the free edges of the scarcest has a sixteenth of its price. */
  private static final int PRICE_EXPONENT = 4;

  /** An edge weighs as much as this many nodes, apart from their prices. */
  private static final int NODES_PER_EDGE = 16;

  /** One pass over the edges takes all that are this near to the best, which bounds the passes. */
  private static final double NEAR_BEST = 0.99;

  private final InMemoryHypergraph hypergraph;
  private final double baseGain;
  private final int[] colorOf;

  /** By node: its edges that no earlier cover has taken. */
  private final int[][] freeEdges;

  // The rest describes the cover that is being built.
  private final double[] price;
  private final CoverTally tally;
  private final double[] cost;
  private final double[] gain;

  /**
   * Starts with no covers.
   *
   * @param baseGain what any node gains beside its price, where the scarcest has a price of 1. A
   *     high value saves edges, and a low one saves scarce nodes.
   */
  GreedyCovers(InMemoryHypergraph hypergraph, double baseGain) {
    this.hypergraph = hypergraph;
    this.baseGain = baseGain;
    freeEdges = new int[hypergraph.nodeCount()][];
    Arrays.setAll(freeEdges, hypergraph::edgesOf);
    price = new double[freeEdges.length];
    tally = new CoverTally(hypergraph);
    colorOf = new int[hypergraph.edgeCount()];
    cost = new double[colorOf.length];
    gain = new double[colorOf.length];
  }

  /** Builds covers until there are {@code goal}, a node has no edge left, or it is told to stop. */
  OfflineColoring build(int goal, BooleanSupplier stop) {
    for (int color = 1; color <= goal && minSupply() >= 1 && !stop.getAsBoolean(); color++) {
      setPrices();
      for (int edge : chooseMembers()) {
        // Later members may have made an early one unnecessary.
        if (!tally.dropIfUnneeded(edge)) {
          colorOf[edge] = color;
        }
      }
      Arrays.setAll(freeEdges, node -> stillFree(freeEdges[node]));
    }
    return OfflineColoring.of(hypergraph, edge -> colorOf[edge]);
  }

  private double minSupply() {
    return IntStream.range(0, freeEdges.length).mapToDouble(this::supply).min().orElse(0);
  }

  /** Returns for how many more covers a node has edges. */
  private double supply(int node) {
    return (double) freeEdges[node].length / hypergraph.need(node);
  }

  private void setPrices() {
    tally.clear();
    Arrays.fill(gain, 0);
    Arrays.fill(cost, NODES_PER_EDGE * baseGain);
    double fewest = minSupply();
    for (int node = 0; node < freeEdges.length; node++) {
      price[node] = StrictMath.pow(fewest / supply(node), PRICE_EXPONENT);
      addToEdges(node, cost, price[node]);
      addToEdges(node, gain, price[node] + baseGain);
    }
  }

  private List<Integer> chooseMembers() {
    List<Integer> members = new ArrayList<>();
    int[] useful = IntStream.range(0, gain.length).toArray();
    for (int count = useful.length; count > 0; ) {
      double best = 0;
      int kept = 0;
      for (int i = 0; i < count; i++) {
        int edge = useful[i];
        // An edge that adds no node has a gain of 0, but for rounding.
        if (gain[edge] > baseGain / 2) {
          useful[kept++] = edge;
          best = Math.max(best, gain[edge] / cost[edge]);
        }
      }
      count = kept;
      for (int i = 0; i < count; i++) {
        if (gain[useful[i]] >= NEAR_BEST * best * cost[useful[i]]) {
          members.add(useful[i]);
          take(useful[i]);
        }
      }
    }
    return members;
  }

  private void take(int edge) {
    gain[edge] = Double.NEGATIVE_INFINITY;
    for (int node : hypergraph.nodesOf(edge)) {
      if (tally.add(node)) {
        addToEdges(node, gain, -(price[node] + baseGain));
      }
    }
  }

  private void addToEdges(int node, double[] byEdge, double amount) {
    for (int edge : freeEdges[node]) {
      byEdge[edge] += amount;
    }
  }

  private int[] stillFree(int[] edges) {
    int[] free = new int[edges.length];
    int count = 0;
    for (int edge : edges) {
      if (colorOf[edge] == OfflineColoring.NONE) {
        free[count++] = edge;
      }
    }
    return Arrays.copyOf(free, count);
  }
}
