package io.coverstream.core.engine;

/**
 * What makes {@code guarded} O(log² n)-competitive whatever is proposed.
 *
 * <p>The paper's analysis needs the potential to stay bounded, not minimal. So a proposal stands if
 * it leaves Φ within the budget, before any phase restarts. Otherwise the edge gets a color that
 * gains at least as much as the paper's random experiment does on average, which never raises Φ.
 */
final class Veto {
  private Veto() {}

  /** Returns whether the color would leave Φ above the budget. Call after step 1. */
  static boolean rejects(Phases phases, CurrentEdge edge, long color) {
    double excess = phases.potential() - phases.budget();
    return excess > 0 && totalGain(edge, color, color) < excess;
  }

  /** Takes the palette of the greatest mean gain, then halves it toward the better half. */
  static long safeColor(Phases phases, CurrentEdge edge) {
    long first = 0;
    double bestMean = -1;
    for (int palette = phases.firstPalette(); palette <= phases.lastPalette(); palette++) {
      long size = Phases.paletteSize(palette);
      double sum = totalGain(edge, size, Phases.lastColor(palette));
      if (sum / size > bestMean) {
        bestMean = sum / size;
        first = size;
      }
    }
    for (long half = first / 2; half > 0; half /= 2) {
      long second = first + half;
      if (totalGain(edge, second, second + half - 1) > totalGain(edge, first, second - 1)) {
        first = second;
      }
    }
    return first;
  }

  /** Returns the sum of the gains of a range of colors within one palette. */
  private static double totalGain(CurrentEdge edge, long first, long last) {
    int palette = Phases.paletteOf(first);
    double sum = 0;
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      if (node.phase == palette) {
        sum += Phases.gain(node) * (last - first + 1 - node.held.count(first, last));
      }
    }
    return sum;
  }
}
