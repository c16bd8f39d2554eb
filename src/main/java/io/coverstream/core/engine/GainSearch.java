package io.coverstream.core.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the color of greatest gain, where a color gains the weights of the sets that lack it. Ties
 * go to the lowest color.
 */
final class GainSearch {
  /** Gains that differ by less than this share are equal, and differ only by rounding. */
  private static final double TIE = 1e-12;

  private static final ThreadLocal<GainSearch> SCRATCH = ThreadLocal.withInitial(GainSearch::new);

  private final List<ColorSet> sets = new ArrayList<>();
  private double[] weights = new double[16];
  private long bestColor;
  private double bestGain;

  private GainSearch() {}

  /** Returns this thread's search, with nothing found yet. */
  static GainSearch start() {
    GainSearch search = SCRATCH.get();
    search.sets.clear();
    search.bestGain = -1;
    return search;
  }

  /** Adds a set to the next scan. */
  void add(ColorSet set, double weight) {
    if (sets.size() == weights.length) {
      weights = Arrays.copyOf(weights, 2 * weights.length);
    }
    weights[sets.size()] = weight;
    sets.add(set);
  }

  /** Tries a range of colors, above those of earlier scans, and forgets the sets. */
  void scan(long first, long last) {
    double total = 0;
    for (int i = 0; i < sets.size(); i++) {
      total += weights[i];
    }
    long[] held = new long[1];
    double[] gains = new double[64];
    for (long word = ColorSet.wordOf(first);
        word <= ColorSet.wordOf(last) && total > bestGain * (1 + TIE);
        word++) {
      Arrays.fill(gains, 0);
      long mask = ColorSet.mask(word, first, last);
      for (int i = 0; i < sets.size(); i++) {
        sets.get(i).copyWords(word, 1, held, 0);
        for (long bits = ~held[0] & mask; bits != 0; bits &= bits - 1) {
          gains[Long.numberOfTrailingZeros(bits)] += weights[i];
        }
      }
      for (long bits = mask; bits != 0; bits &= bits - 1) {
        int bit = Long.numberOfTrailingZeros(bits);
        if (gains[bit] > bestGain * (1 + TIE)) {
          bestGain = gains[bit];
          bestColor = ColorSet.colorAt(word, bit);
        }
      }
    }
    sets.clear();
  }

  long bestColor() {
    return bestColor;
  }
}
