package io.coverstream.core.engine;

/**
 * The method of conditional expectations, for a promised final minimum degree D.
 *
 * <p>With K = max(1, ⌊D / ln 2n⌋) colors drawn at random for each node's first D edges, the
 * expected number of gaps is Σ (K − held) · (1 − 1/K)^(D − degree). It starts at K/2 or less, and
 * the color that minimizes it never raises it, so at least half the colors end as covers.
 */
final class KnownDegreeChooser implements ColorChooser {
  private final long degree;
  private final long colors;
  private final double logMissChance;

  KnownDegreeChooser(int nodeCount, long degree) {
    this.degree = degree;
    this.colors = colors(nodeCount, degree);
    this.logMissChance = StrictMath.log1p(-1.0 / colors);
  }

  /** Returns K. */
  static long colors(int nodeCount, long degree) {
    return Math.max(1, (long) (degree / StrictMath.log(2.0 * nodeCount)));
  }

  @Override
  public long choose(CurrentEdge edge) {
    if (colors == 1) {
      return 1;
    }
    GainSearch search = GainSearch.start();
    long first = colors + 1;
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      if (node.degree < degree && node.colorsHeld < colors) {
        search.add(node.held, StrictMath.exp((degree - node.degree - 1) * logMissChance));
        first = Math.min(first, node.firstMissing);
      }
    }
    if (first > colors) {
      return 1;
    }
    search.scan(first, colors);
    return search.bestColor();
  }
}
