package io.coverstream.offline;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * A color for each edge of a whole hypergraph, where every color is a cover. Colors are numbered
 * from 1, and an edge that is in no cover has {@link #NONE}. Immutable.
 */
public final class OfflineColoring {
  /** The color of an edge that is in no cover. */
  public static final int NONE = 0;

  private final InMemoryHypergraph hypergraph;
  private final int[] colors;
  private final int covers;

  private OfflineColoring(InMemoryHypergraph hypergraph, int[] colors, int covers) {
    this.hypergraph = hypergraph;
    this.colors = colors;
    this.covers = covers;
  }

  /**
   * Keeps those of the edges' colors that are covers, numbered in the order of their first edges.
   * It looks at nothing but the colors, and so checks the search and the policies alike.
   */
  public static OfflineColoring of(InMemoryHypergraph hypergraph, IntToLongFunction colorOf) {
    Map<Long, Integer> numbers = new HashMap<>(Map.of((long) NONE, NONE));
    int[] colors = new int[hypergraph.edgeCount()];
    for (int edge = 0; edge < colors.length; edge++) {
      colors[edge] = numbers.computeIfAbsent(colorOf.applyAsLong(edge), color -> numbers.size());
    }
    int[] places = new int[numbers.size()];
    int[] holders = new int[places.length];
    for (int node = 0; node < hypergraph.nodeCount(); node++) {
      for (int edge : hypergraph.edgesOf(node)) {
        places[colors[edge]] += holders[colors[edge]]++ < hypergraph.need(node) ? 1 : 0;
      }
      for (int edge : hypergraph.edgesOf(node)) {
        holders[colors[edge]] = 0;
      }
    }
    int enough = hypergraph.requirements().places() - hypergraph.requirements().tolerance();
    int covers = 0;
    int[] kept = new int[places.length];
    for (int color = 1; color < kept.length; color++) {
      kept[color] = places[color] >= enough ? ++covers : NONE;
    }
    Arrays.setAll(colors, edge -> kept[colors[edge]]);
    return new OfflineColoring(hypergraph, colors, covers);
  }

  /** Returns the covers that a policy makes when the edges arrive in order. */
  public static OfflineColoring online(InMemoryHypergraph hypergraph, Policy policy) {
    Engine engine = new Engine(hypergraph.requirements(), PolicySettings.of(policy));
    long[] colors = new long[hypergraph.edgeCount()];
    for (int edge = 0; edge < colors.length; edge++) {
      int[] nodes = hypergraph.nodesOf(edge);
      colors[edge] = engine.color(nodes, nodes.length).color();
    }
    return of(hypergraph, edge -> colors[edge]);
  }

  public int covers() {
    return covers;
  }

  public int colorOf(int edge) {
    return colors[edge];
  }

  /** Returns the first {@code max} covers, each without the edges that it does not need. */
  OfflineColoring trimmed(int max) {
    int[][] members = members();
    int[] needed = new int[colors.length];
    CoverTally tally = new CoverTally(hypergraph);
    for (int color = 1; color <= Math.min(max, covers); color++) {
      tally.clear();
      for (int edge : members[color]) {
        Arrays.stream(hypergraph.nodesOf(edge)).forEach(tally::add);
      }
      for (int edge : members[color]) {
        needed[edge] = tally.dropIfUnneeded(edge) ? NONE : color;
      }
    }
    return of(hypergraph, edge -> needed[edge]);
  }

  /** Returns this coloring with each edge that is in no cover added to the then smallest one. */
  public OfflineColoring spread() {
    int[] sizes = sizes();
    PriorityQueue<Integer> smallestFirst =
        new PriorityQueue<>(
            Comparator.<Integer>comparingInt(color -> sizes[color]).thenComparing(color -> color));
    IntStream.rangeClosed(1, covers).forEach(smallestFirst::add);
    int[] spread = colors.clone();
    for (int edge = 0; edge < spread.length && covers > 0; edge++) {
      if (spread[edge] == NONE) {
        spread[edge] = smallestFirst.remove();
        sizes[spread[edge]]++;
        smallestFirst.add(spread[edge]);
      }
    }
    return of(hypergraph, edge -> spread[edge]);
  }

  private int[] sizes() {
    int[] sizes = new int[covers + 1];
    for (int color : colors) {
      sizes[color]++;
    }
    return sizes;
  }

  /** Returns each color's edges, ascending. */
  private int[][] members() {
    int[] sizes = sizes();
    int[][] members = new int[sizes.length][];
    Arrays.setAll(members, color -> new int[sizes[color]]);
    for (int edge = colors.length - 1; edge >= 0; edge--) {
      members[colors[edge]][--sizes[colors[edge]]] = edge;
    }
    return members;
  }
}
