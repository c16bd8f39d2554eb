package io.coverstream.offline;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Adds covers to a coloring, one at a time, by moving edges between colors.
 *
 * <p>A local search with weighted constraints. With K covers in hand it opens one more color, and
 * so a <em>gap</em> for each node. A step takes a random gap and moves into its color the edge that
 * closes the most weight of gaps, less the weight that it opens in its old color. Gaps that stay
 * open grow heavier, which lifts the search out of local optima, and an edge that has just moved
 * rests for a few steps. With no gaps left there are K + 1 covers, and it begins again.
 *
 * <p>With a tolerance, each color has that many <em>waivers</em>. One fills a place of any node,
 * and a step can move a waiver instead of an edge.
 */
final class LocalSearch {
  /** A step looks at no more of a node's edges than this. */
  private static final int CANDIDATES = 1_000;

  /** Fewer will do while one of them is free to take. */
  private static final int ENOUGH_CANDIDATES = 50;

  private static final int REST_STEPS = 3;

  /** One color's view of each node. */
  private static final class Color {
    /** How many of the color's edges and waivers hold the node. */
    final int[] holders;

    /** Their numbers, XORed: the edge itself when there is only one. */
    final int[] holderXor;

    final long[] weight;

    /** The nodes that it lacks are the first {@code gapCount} of these. */
    final int[] gaps;

    final int[] placeInGaps;
    int gapCount;
    int placeInOpen;

    /** The node of each waiver, or -1. */
    final int[] waived;

    Color(int nodes, int tolerance, long firstWeight) {
      waived = new int[tolerance];
      Arrays.fill(waived, -1);
      holders = new int[nodes];
      holderXor = new int[nodes];
      weight = new long[nodes];
      Arrays.fill(weight, firstWeight);
      gaps = IntStream.range(0, nodes).toArray();
      placeInGaps = gaps.clone();
      gapCount = nodes;
    }
  }

  private final InMemoryHypergraph hypergraph;
  private final SplittableRandom random;

  /** By color, from 1. */
  private final Color[] colors;

  private int colorCount;

  /** The colors with gaps are the first {@code openCount} of these. */
  private final int[] open;

  private int openCount;

  private final int[] colorOf;

  /** With no needs or waivers one edge is all that holds a place, and {@code loss} can be kept. */
  private final boolean keepsLoss;

  /** By edge: the weight of the gaps that would open if it left its color. */
  private final long[] loss;

  private final long[] movedAt;
  private final long[] gain;
  private long step;

  /** The last coloring with no gaps, and the edges that have moved since. */
  private final int[] best;

  private final BitSet moved = new BitSet();
  private int covers;

  /** About how many nodes and edges the search has looked at. */
  private long work;

  /** Starts from a coloring that has at most {@code goal} covers, and will stop at that many. */
  LocalSearch(InMemoryHypergraph hypergraph, OfflineColoring start, int goal, long seed) {
    this.hypergraph = hypergraph;
    random = new SplittableRandom(seed);
    keepsLoss = hypergraph.requirements().isPlain();
    int edges = hypergraph.edgeCount();
    colors = new Color[goal + 1];
    open = new int[goal];
    colorOf = new int[edges];
    loss = new long[edges];
    movedAt = new long[edges];
    gain = new long[edges];
    best = new int[edges];
    while (colorCount < start.covers()) {
      openColor();
    }
    for (int edge = 0; edge < edges; edge++) {
      if (start.colorOf(edge) != OfflineColoring.NONE) {
        move(edge, start.colorOf(edge));
      }
    }
    while (openCount > 0) {
      Color color = colors[open[0]];
      waive(open[0], cheapestWaiver(color), color.gaps[0]);
    }
    keep();
    step = 2L * REST_STEPS;
  }

  /** Searches on until it reaches the goal, or has done about {@code budget} more work. */
  void advance(long budget) {
    for (long end = work + budget; covers < open.length && work < end; step++) {
      if (openCount == 0) {
        openColor();
      }
      closeAGap();
      if (openCount == 0) {
        keep();
      }
    }
  }

  int covers() {
    return covers;
  }

  /** Returns the best coloring so far. */
  OfflineColoring coloring() {
    return OfflineColoring.of(hypergraph, edge -> best[edge]);
  }

  private void keep() {
    moved.stream().forEach(edge -> best[edge] = colorOf[edge]);
    moved.clear();
    covers = colorCount;
  }

  /** A new color's gaps start as heavy as an old one's, or its edges would all be taken back. */
  private void openColor() {
    long weight = 1;
    if (colorCount > 0) {
      weight =
          Arrays.stream(colors[1 + random.nextInt(colorCount)].weight).sum()
              / hypergraph.nodeCount();
    }
    colors[++colorCount] =
        new Color(hypergraph.nodeCount(), hypergraph.requirements().tolerance(), weight);
    markOpen(colorCount);
  }

  private void closeAGap() {
    int index = open[random.nextInt(openCount)];
    Color color = colors[index];
    int node = color.gaps[random.nextInt(color.gapCount)];
    int edge =
        hypergraph.edgesOf(node).length == 0 ? -1 : bestEdge(color, hypergraph.edgesOf(node));
    int waiver = cheapestWaiver(color);
    if (waiver >= 0
        && (edge < 0
            || color.weight[node] - lossAt(color, color.waived[waiver])
                > gainOf(edge, color) - lossOf(edge))) {
      waive(index, waiver, node);
    } else if (edge >= 0) {
      move(edge, index);
    }
    for (int i = 0; i < openCount; i++) {
      Color lacking = colors[open[i]];
      work += lacking.gapCount;
      for (int g = 0; g < lacking.gapCount; g++) {
        lacking.weight[lacking.gaps[g]]++;
      }
    }
  }

  private int bestEdge(Color color, int[] candidates) {
    int count = Math.min(candidates.length, CANDIDATES);
    boolean tallied = tallyGains(color, (long) count * hypergraph.nodesOf(candidates[0]).length);
    work += count;
    int chosen = -1;
    long chosenScore = Long.MIN_VALUE;
    long restingSince = step - REST_STEPS - random.nextInt(REST_STEPS);
    int at = random.nextInt(candidates.length);
    for (int i = 0; i < count; i++, at = at + 1 == candidates.length ? 0 : at + 1) {
      int edge = candidates[at];
      if (colors[colorOf[edge]] == color) {
        continue;
      }
      long score = (tallied ? gain[edge] : gainOf(edge, color)) - lossOf(edge);
      if (score >= chosenScore
          && movedAt[edge] <= restingSince
          && (score > chosenScore || movedAt[edge] < movedAt[chosen])) {
        chosen = edge;
        chosenScore = score;
      }
      if (i >= ENOUGH_CANDIDATES && !tallied && chosen >= 0 && lossOf(chosen) == 0) {
        break;
      }
    }
    for (int g = 0; tallied && g < color.gapCount; g++) {
      for (int edge : hypergraph.edgesOf(color.gaps[g])) {
        gain[edge] = 0;
      }
    }
    return chosen;
  }

  /** Fills {@code gain} from the color's gaps, if that is cheaper than looking into each edge. */
  private boolean tallyGains(Color color, long costOfLooking) {
    long cost = 0;
    for (int g = 0; g < color.gapCount; g++) {
      cost += 2L * hypergraph.edgesOf(color.gaps[g]).length;
      if (cost > costOfLooking) {
        return false;
      }
    }
    work += cost;
    for (int g = 0; g < color.gapCount; g++) {
      long weight = color.weight[color.gaps[g]];
      for (int edge : hypergraph.edgesOf(color.gaps[g])) {
        gain[edge] += weight;
      }
    }
    return true;
  }

  private long gainOf(int edge, Color color) {
    work += hypergraph.nodesOf(edge).length;
    long sum = 0;
    for (int node : hypergraph.nodesOf(edge)) {
      sum += color.holders[node] < hypergraph.need(node) ? color.weight[node] : 0;
    }
    return sum;
  }

  private long lossOf(int edge) {
    if (keepsLoss || colorOf[edge] == OfflineColoring.NONE) {
      return keepsLoss ? loss[edge] : 0;
    }
    work += hypergraph.nodesOf(edge).length;
    long sum = 0;
    for (int node : hypergraph.nodesOf(edge)) {
      sum += lossAt(colors[colorOf[edge]], node);
    }
    return sum;
  }

  /** Returns the weight that opens if a color loses one holder of a node, or of none for -1. */
  private long lossAt(Color color, int node) {
    return node >= 0 && color.holders[node] <= hypergraph.need(node) ? color.weight[node] : 0;
  }

  /** Returns the waiver that would be missed least, or -1 if there are none. */
  private int cheapestWaiver(Color color) {
    work += color.waived.length;
    int cheapest = -1;
    long min = Long.MAX_VALUE;
    for (int i = 0; i < color.waived.length && min > 0; i++) {
      long missed = lossAt(color, color.waived[i]);
      if (missed < min) {
        min = missed;
        cheapest = i;
      }
    }
    return cheapest;
  }

  private void waive(int index, int waiver, int node) {
    Color color = colors[index];
    if (color.waived[waiver] >= 0) {
      release(index, color.waived[waiver]);
    }
    color.waived[waiver] = node;
    hold(color, node);
  }

  private void move(int edge, int to) {
    if (colorOf[edge] != OfflineColoring.NONE) {
      leave(edge, colorOf[edge]);
    }
    Color color = colors[to];
    work += hypergraph.nodesOf(edge).length;
    loss[edge] = 0;
    for (int node : hypergraph.nodesOf(edge)) {
      int before = color.holders[node];
      hold(color, node);
      if (keepsLoss && before == 0) {
        loss[edge] += color.weight[node];
      } else if (keepsLoss && before == 1) {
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
    for (int node : hypergraph.nodesOf(edge)) {
      color.holderXor[node] ^= edge;
      release(from, node);
      if (keepsLoss && color.holders[node] == 1) {
        loss[color.holderXor[node]] += color.weight[node];
      }
    }
  }

  private void hold(Color color, int node) {
    if (++color.holders[node] == hypergraph.need(node)) {
      int last = color.gaps[--color.gapCount];
      color.gaps[color.placeInGaps[node]] = last;
      color.placeInGaps[last] = color.placeInGaps[node];
      if (color.gapCount == 0) {
        markClosed(color);
      }
    }
  }

  private void release(int index, int node) {
    Color color = colors[index];
    if (color.holders[node]-- == hypergraph.need(node)) {
      if (color.gapCount == 0) {
        markOpen(index);
      }
      color.placeInGaps[node] = color.gapCount;
      color.gaps[color.gapCount++] = node;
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
