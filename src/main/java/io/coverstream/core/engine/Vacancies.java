package io.coverstream.core.engine;

import io.coverstream.core.names.Limits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The places that the nodes and the {@link ColorTable} count as filled, and that really are open
 * because their edges were withdrawn. Keeping them apart leaves the potential as if no edge had
 * ever left.
 *
 * <p>A color that the table has finished, and that lacks too many places all the same, is
 * <em>broken</em>. All that it lacks is here, until it is a cover again.
 *
 * <p>Like the places that are filled, these are kept by node, in sets of colors: about two bits for
 * a place, and nothing for a run of colors that all lack it or all have it. A node has a set for
 * each <em>layer</em>. A standing's first layer has the colors in which the node has an open place,
 * and its others have the binary digits of how many more there are.
 */
final class Vacancies {
  /** Where a color stands. */
  enum Standing {
    /** It was a cover, and those who were told so wait for it. */
    BROKEN(0),
    /** The table has finished it, but withdrawals kept it from ever being a cover. */
    STALLED(1),
    /** The table has yet to finish it, or it is a cover. */
    ORDINARY(2);

    private final int firstLayer;

    Standing(int stored) {
      firstLayer = stored * LAYERS_PER_STANDING;
    }
  }

  /** Enough for {@link Limits#NEED}, and part of the stored format. */
  private static final int LAYERS_PER_STANDING = 16;

  static final int LAYERS = Standing.values().length * LAYERS_PER_STANDING;

  private static final ColorSet NO_COLORS = new ColorSet();
  private static final int SET_BYTES = 40;

  private final NodeTable nodes;

  /** By layer, then by node. Null stands for empty. */
  private final @Nullable ColorSet[] @Nullable [] layers = new ColorSet[LAYERS][];

  /** By word: the open places of each of its 64 colors, and then of all of them. */
  final Map<Long, int[]> totals = new HashMap<>();

  ColorSet broken = new ColorSet();
  ColorSet stalled = new ColorSet();
  long brokenOrStalled;

  /** The edges that went to a broken color, and so did not count toward their nodes' phases. */
  long mendingEdges;

  private long layerBytes;

  Vacancies(NodeTable nodes) {
    this.nodes = nodes;
  }

  Standing standing(long color) {
    return broken.contains(color)
        ? Standing.BROKEN
        : stalled.contains(color) ? Standing.STALLED : Standing.ORDINARY;
  }

  /** Visits the colors that are not {@link Standing#ORDINARY}. */
  void forEachBroken(LongConsumer visitor) {
    broken.forEach(visitor);
    stalled.forEach(visitor);
  }

  int total(long color) {
    int[] page = totals.get(ColorSet.wordOf(color));
    return page == null ? 0 : page[ColorSet.bitOf(color)];
  }

  /** Returns the colors of a standing in which a node has an open place. Do not change the set. */
  ColorSet colorsLacking(int node, Standing standing) {
    return layer(standing.firstLayer, node);
  }

  /** Returns how many of a node's places in a color are open. */
  int of(long color, int node) {
    int first = standing(color).firstLayer;
    if (!layer(first, node).contains(color)) {
      return 0;
    }
    int more = 0;
    for (int digit = 0; 1 << digit < nodes.need(node); digit++) {
      more |= layer(first + 1 + digit, node).contains(color) ? 1 << digit : 0;
    }
    return 1 + more;
  }

  /** Sets how many of a node's places in a color are open. */
  void put(long color, int node, int count) {
    int before = of(color, node);
    if (before != count) {
      int first = standing(color).firstLayer;
      mark(first, node, color, count > 0);
      for (int digit = 0; 1 << digit < nodes.need(node); digit++) {
        mark(first + 1 + digit, node, color, count > 0 && ((count - 1) >> digit & 1) != 0);
      }
      addToTotal(color, count - before);
      nodes.touch(node);
    }
  }

  /** Fills one open place of a node, and returns whether there was one. */
  boolean fill(long color, int node) {
    int open = of(color, node);
    if (open > 0) {
      put(color, node, open - 1);
    }
    return open > 0;
  }

  /** Gives a color a standing and no open places. If it had some, that is a pass over the nodes. */
  void reset(long color, Standing standing) {
    for (int node = 0; total(color) > 0; node++) {
      put(color, node, 0);
    }
    brokenOrStalled -= broken.remove(color) || stalled.remove(color) ? 1 : 0;
    if (standing != Standing.ORDINARY) {
      (standing == Standing.BROKEN ? broken : stalled).add(color);
      brokenOrStalled++;
    }
  }

  void retire(int node) {
    for (int layer = 0; layer < LAYERS; layer++) {
      int places = 1 << Math.max(0, layer % LAYERS_PER_STANDING - 1);
      layer(layer, node).forEach(color -> addToTotal(color, -places));
      setLayer(layer, node, NO_COLORS);
    }
  }

  /** Opens all the places of the nodes from {@code firstNode} on, in every broken color. */
  void add(int firstNode) {
    for (int node = firstNode; node < nodes.size(); node++) {
      // A bit for each layer: the first, and then the digits.
      for (int bits = 2 * nodes.need(node) - 1; bits != 0; bits &= bits - 1) {
        int layer = Integer.numberOfTrailingZeros(bits);
        setLayer(Standing.BROKEN.firstLayer + layer, node, broken.copy());
        setLayer(Standing.STALLED.firstLayer + layer, node, stalled.copy());
      }
    }
    int places = IntStream.range(firstNode, nodes.size()).map(nodes::need).sum();
    forEachBroken(color -> addToTotal(color, places));
  }

  ColorSet layer(int layer, int node) {
    @Nullable ColorSet[] sets = layers[layer];
    ColorSet set = sets == null || node >= sets.length ? null : sets[node];
    return set == null ? NO_COLORS : set;
  }

  /** Takes over a set, and leaves the totals as they are. */
  void setLayer(int layer, int node, ColorSet set) {
    @Nullable ColorSet[] sets = layers[layer];
    int length = sets == null ? 0 : sets.length;
    if (sets == null || node >= length) {
      if (set.storedLength() == 0) {
        return;
      }
      sets = sets == null ? new ColorSet[nodes.size()] : Arrays.copyOf(sets, nodes.size());
      layers[layer] = sets;
      layerBytes += 4L * (sets.length - length);
    }
    layerBytes -= sets[node] == null ? 0 : SET_BYTES + 8L * layer(layer, node).capacity();
    sets[node] = set.storedLength() == 0 ? null : set;
    layerBytes += sets[node] == null ? 0 : SET_BYTES + 8L * set.capacity();
  }

  void addToTotal(long color, int places) {
    long word = ColorSet.wordOf(color);
    int[] page = totals.get(word);
    if (page == null) {
      page = new int[Long.SIZE + 1];
      totals.put(word, page);
    }
    page[ColorSet.bitOf(color)] += places;
    page[Long.SIZE] += places;
    if (page[Long.SIZE] == 0) {
      totals.remove(word);
    }
  }

  /** Returns an estimate of what a checkpoint of so many blocks of nodes writes of this. */
  long storedBytes(int blocks) {
    return 80L * totals.size() + layerBytes / 2 * blocks / nodes.blocks();
  }

  long heapBytes() {
    return 400 + layerBytes + 350L * totals.size() + 8L * (broken.capacity() + stalled.capacity());
  }

  private void mark(int layer, int node, long color, boolean isIn) {
    ColorSet set = layer(layer, node);
    if (set.contains(color) == isIn) {
      return;
    }
    set = set.storedLength() == 0 ? new ColorSet() : set;
    // Taken out and put back, so that its bytes are counted afresh.
    setLayer(layer, node, NO_COLORS);
    if (isIn) {
      set.add(color);
    } else {
      set.remove(color);
    }
    setLayer(layer, node, set);
  }
}
