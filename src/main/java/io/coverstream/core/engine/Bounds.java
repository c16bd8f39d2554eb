package io.coverstream.core.engine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** What the nodes' degrees say about the number of covers. A node with a need of 0 is left out. */
public final class Bounds {
  private Bounds() {}

  /**
   * Returns the greatest K with Σ max(0, K · need − degree) ≤ K · tolerance. K covers lack at least
   * the left side in all, and may lack the right. The left less the right is convex and 0 at K = 0,
   * so every smaller K fits too.
   */
  public static long maxCovers(long[] degrees, int[] needs, int tolerance) {
    long places = Arrays.stream(needs).asLongStream().sum();
    long fits = 0;
    long tooMany = Arrays.stream(degrees).sum() / (places - tolerance) + 1;
    while (tooMany - fits > 1) {
      long covers = (fits + tooMany) >>> 1;
      long lacking = 0;
      for (int node = 0; node < needs.length; node++) {
        lacking += Math.max(0, covers * needs[node] - degrees[node]);
      }
      if (lacking <= covers * tolerance) {
        fits = covers;
      } else {
        tooMany = covers;
      }
    }
    return fits;
  }

  /**
   * Returns the δ of the guarantee: the least degree / need, over all but the scarcest nodes whose
   * needs fit in the tolerance.
   */
  static double minShare(long[] degrees, int[] needs, int tolerance) {
    Integer[] order =
        IntStream.range(0, needs.length)
            .filter(node -> needs[node] > 0)
            .boxed()
            .toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparingDouble(node -> (double) degrees[node] / needs[node]));
    int rank = 0;
    for (int left = tolerance; needs[order[rank]] <= left; rank++) {
      left -= needs[order[rank]];
    }
    return (double) degrees[order[rank]] / needs[order[rank]];
  }
}
