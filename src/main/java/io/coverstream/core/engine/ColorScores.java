package io.coverstream.core.engine;

/**
 * Scores colors for one edge, and keeps the best of them and the emptiest that the edge would
 * complete. A score is the weight that the edge adds, times the price of what the color would then
 * lack, over a delay. Ties go to the lowest color.
 */
final class ColorScores {
  /** What a color of the present palette is worth beside one of a later palette. */
  private static final float PRESENT_PALETTE = 1.25f;

  private static final int[] NO_HOLDERS = new int[Long.SIZE];

  private final ColorTable table;
  private final float[] prices;
  private final float fade;
  private final long origin;
  private final long paletteEnd;
  private long best;
  private float bestScore;
  private int bestAdds;
  private long completed;
  private int completedAdds;

  /**
   * Starts with no color scored.
   *
   * @param urgency in steps of {@link UrgencyTable}
   * @param fade what the delay gains with each color past {@code origin}
   * @param paletteEnd the colors past this one are delayed a little more
   */
  ColorScores(ColorTable table, long first, int urgency, float fade, long origin, long paletteEnd) {
    this.table = table;
    this.fade = fade;
    this.origin = origin;
    this.paletteEnd = paletteEnd;
    prices = UrgencyTable.table(urgency);
    best = first;
  }

  /** Scores a range of colors, all of which are in {@code weights}. */
  void scan(MissingNodeWeights weights, long first, long last) {
    for (long word = ColorSet.wordOf(first); word <= ColorSet.wordOf(last); word++) {
      int[] holders = holdersOf(word);
      long base = ColorSet.colorAt(word, 0);
      int offset = weights.positionOf(base);
      int end = (int) Math.min(Long.SIZE - 1, last - base);
      for (int bit = (int) Math.max(0, first - base); bit <= end; bit++) {
        score(
            base + bit,
            holders[bit],
            weights.countAt(offset + bit),
            weights.weightAt(offset + bit));
      }
    }
  }

  /** Returns the emptiest color that the edge completes, or else {@code otherwise}. */
  long completedOr(long otherwise) {
    return completed != 0 ? completed : otherwise;
  }

  /** Returns the best color, unless the edge completes one and adds no fewer nodes to that. */
  long best() {
    return completedAdds >= bestAdds ? completedOr(best) : best;
  }

  /** Colors with no page are unused, or they are covers and no node of the edge lacks them. */
  int[] holdersOf(long word) {
    ColorTable.Page page = table.page(word);
    return page == null ? NO_HOLDERS : page.holders;
  }

  /** Scores a color that has so many places filled, and to which the edge adds so many. */
  void score(long color, int holders, int adds, float weight) {
    int missing = Math.max(0, table.placesToFill() - holders - adds);
    if (missing == 0 && adds > completedAdds) {
      completed = color;
      completedAdds = adds;
    }
    // Under a tolerance the last places can be any of many, and so are less dear.
    float fit = weight * prices[UrgencyTable.level(missing + table.tolerance() / 4)];
    // The delay is at least 1, so few colors need it worked out.
    if (fit > bestScore) {
      float delay = (1 + fade * (color - origin)) * (color > paletteEnd ? PRESENT_PALETTE : 1);
      if (fit / delay > bestScore) {
        bestScore = fit / delay;
        best = color;
        bestAdds = adds;
      }
    }
  }
}
