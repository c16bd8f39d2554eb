package io.coverstream.audit;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.roaringbitmap.RoaringBitmap;

/** What the edges of one color hold, counted up to each node's need. */
final class ColorContents {
  private final RoaringBitmap full = new RoaringBitmap();
  private final Map<Integer, Integer> begun = new HashMap<>(0);

  /** Adds an edge, and returns how many places that filled. */
  int add(RoaringBitmap edge, IntUnaryOperator needOf) {
    int[] filled = {0};
    RoaringBitmap.andNot(edge, full)
        .forEach(
            (int node) -> {
              int need = needOf.applyAsInt(node);
              filled[0] += need > 0 ? 1 : 0;
              if (need <= 1 || begun.merge(node, 1, Integer::sum) == need) {
                begun.remove(node);
                full.add(node);
              }
            });
    return filled[0];
  }

  /** Returns whether no edge was added, even one of retired nodes alone. */
  boolean isEmpty() {
    return full.isEmpty() && begun.isEmpty();
  }

  int lacking(int node, int need) {
    return full.contains(node) ? 0 : Math.max(0, need - begun.getOrDefault(node, 0));
  }
}
