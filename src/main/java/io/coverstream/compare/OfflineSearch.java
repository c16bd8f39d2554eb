package io.coverstream.compare;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Looks for as many disjoint covers as it can, knowing all the edges.
 *
 * <p>A local search with weighted constraints. With K covers in hand it opens one more color, and
 * so a <em>gap</em> for each node. A step takes a random gap and moves into its color the edge that
 * closes the most weight of gaps, less the weight that it opens in its old color. Gaps that stay
 * open grow heavier, which lifts the search out of local optima, and an edge that has just moved
 * rests for a few steps. With no gaps left there are K + 1 covers, and it begins again.
 */
final class OfflineSearch {
  private static final int NO_COLOR = -1;

  /** A step looks at no more of a node's edges than this. */
  private static final int CANDIDATES = 1_000;

  /** Fewer will do while one of them is free to take. */
  private static final int ENOUGH_CANDIDATES = 50;

  private static final int REST_STEPS = 3;
  private static final int STEPS_BETWEEN_CHECKS = 64;

  /** One color's view of each node. */
  private static final class Color {
    /** How many of the color's edges hold the node. */
    final int[] holders;

    /** Their numbers, XORed: the edge itself when there is only one. */
    final int[] holderXor;

    final long[] weight;

    /** The nodes that it lacks are the first {@code gapCount} of these. */
    final int[] gaps;

    final int[] placeInGaps;
    int gapCount;
    int placeInOpen;

    Color(int nodes, long firstWeight) {
      holders = new int[nodes];
      holderXor = new int[nodes];
      weight = new long[nodes];
      Arrays.fill(weight, firstWeight);
      gaps = IntStream.range(0, nodes).toArray();
      placeInGaps = gaps.clone();
      gapCount = nodes;
    }
  }

  private final Instance instance;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Color[] colors;
  private int colorCount;

  /** The colors with gaps are the first {@code openCount} of these. */
  private final int[] open;

  private int openCount;

  private final int[] colorOf;

  /** By edge: the weight of the gaps that would open if it left its color. */
  private final long[] loss;

  private final long[] movedAt;
  private final long[] gain;
  private long step;

  /** The last coloring with no gaps, and the edges that have moved since. */
  private final long[] best;

  private final BitSet moved = new BitSet();

  /** Starts from the covers of {@code start}, which has a color for each edge. */
  OfflineSearch(Instance instance, long[] start) {
    this.instance = instance;
    int edges = instance.edgeCount();
    colors = new Color[instance.minDegree()];
    open = new int[colors.length];
    colorOf = new int[edges];
    loss = new long[edges];
    movedAt = new long[edges];
    gain = new long[edges];
    best = new long[edges];
    Arrays.fill(colorOf, NO_COLOR);
    Arrays.fill(best, NO_COLOR);
    long[] covers = instance.covers(start);
    while (colorCount < covers.length) {
      openColor();
    }
    for (int edge = 0; edge < edges; edge++) {
      int color = Arrays.binarySearch(covers, start[edge]);
      if (color >= 0) {
        move(edge, color);
      }
    }
    step = 2L * REST_STEPS;
  }

  /** Searches until it reaches δ or is told to stop, and returns each edge's color, or -1. */
  long[] run(BooleanSupplier stop) {
    while (true) {
      if (openCount == 0) {
        moved.stream().forEach(edge -> best[edge] = colorOf[edge]);
        moved.clear();
        if (colorCount == colors.length) {
          return best;
        }
        openColor();
      }
      if (step++ % STEPS_BETWEEN_CHECKS == 0 && stop.getAsBoolean()) {
        return best;
      }
      closeAGap();
    }
  }

  /** A new color's gaps start as heavy as an old one's, or its edges would all be taken back. */
  private void openColor() {
    long weight = 1;
    if (colorCount > 0) {
      weight =
          Arrays.stream(colors[random.nextInt(colorCount)].weight).sum() / instance.nodeCount();
    }
    colors[colorCount] = new Color(instance.nodeCount(), weight);
    markOpen(colorCount++);
  }

  private void closeAGap() {
    int index = open[random.nextInt(openCount)];
    Color color = colors[index];
    int node = color.gaps[random.nextInt(color.gapCount)];
    int edge = bestEdge(color, instance.edgesOf(node));
    if (edge >= 0) {
      move(edge, index);
    }
    for (int i = 0; i < openCount; i++) {
      Color lacking = colors[open[i]];
      for (int g = 0; g < lacking.gapCount; g++) {
        lacking.weight[lacking.gaps[g]]++;
      }
    }
  }

  private int bestEdge(Color color, int[] candidates) {
    int count = Math.min(candidates.length, CANDIDATES);
    boolean tallied = tallyGains(color, (long) count * instance.nodesOf(candidates[0]).length);
    int chosen = -1;
    long chosenScore = Long.MIN_VALUE;
    long restingSince = step - REST_STEPS - random.nextInt(REST_STEPS);
    int at = random.nextInt(candidates.length);
    for (int i = 0; i < count; i++, at = at + 1 == candidates.length ? 0 : at + 1) {
      int edge = candidates[at];
      long score = (tallied ? gain[edge] : gainOf(edge, color)) - loss[edge];
      if (score >= chosenScore
          && movedAt[edge] <= restingSince
          && (score > chosenScore || movedAt[edge] < movedAt[chosen])) {
        chosen = edge;
        chosenScore = score;
      }
      if (i >= ENOUGH_CANDIDATES && !tallied && chosen >= 0 && loss[chosen] == 0) {
        break;
      }
    }
    for (int g = 0; tallied && g < color.gapCount; g++) {
      for (int edge : instance.edgesOf(color.gaps[g])) {
        gain[edge] = 0;
      }
    }
    return chosen;
  }

  /** Fills {@code gain} from the color's gaps, if that is cheaper than looking into each edge. */
  private boolean tallyGains(Color color, long costOfLooking) {
    long cost = 0;
    for (int g = 0; g < color.gapCount; g++) {
      cost += 2L * instance.edgesOf(color.gaps[g]).length;
      if (cost > costOfLooking) {
        return false;
      }
    }
    for (int g = 0; g < color.gapCount; g++) {
      long weight = color.weight[color.gaps[g]];
      for (int edge : instance.edgesOf(color.gaps[g])) {
        gain[edge] += weight;
      }
    }
    return true;
  }

  private long gainOf(int edge, Color color) {
    long sum = 0;
    for (int node : instance.nodesOf(edge)) {
      sum += color.holders[node] == 0 ? color.weight[node] : 0;
    }
    return sum;
  }

  private void move(int edge, int to) {
    if (colorOf[edge] != NO_COLOR) {
      leave(edge, colorOf[edge]);
    }
    Color color = colors[to];
    loss[edge] = 0;
    for (int node : instance.nodesOf(edge)) {
      int before = color.holders[node]++;
      if (before == 0) {
        loss[edge] += color.weight[node];
        int last = color.gaps[--color.gapCount];
        color.gaps[color.placeInGaps[node]] = last;
        color.placeInGaps[last] = color.placeInGaps[node];
        if (color.gapCount == 0) {
          markClosed(color);
        }
      } else if (before == 1) {
        loss[color.holderXor[node]] -= color.weight[node];
      }
      color.holderXor[node] ^= edge;
    }
    colorOf[edge] = to;
    movedAt[edge] = step;
    moved.set(edge);
  }

  private void leave(int edge, int from) {
    Color color = colors[from];
    for (int node : instance.nodesOf(edge)) {
      color.holderXor[node] ^= edge;
      int after = --color.holders[node];
      if (after == 0) {
        if (color.gapCount == 0) {
          markOpen(from);
        }
        color.placeInGaps[node] = color.gapCount;
        color.gaps[color.gapCount++] = node;
      } else if (after == 1) {
        loss[color.holderXor[node]] += color.weight[node];
      }
    }
  }

  private void markOpen(int index) {
    colors[index].placeInOpen = openCount;
    open[openCount++] = index;
  }

  private void markClosed(Color color) {
    int last = open[--openCount];
    open[color.placeInOpen] = last;
    colors[last].placeInOpen = color.placeInOpen;
  }
}
