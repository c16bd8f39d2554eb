package io.coverstream.core.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds exactly the color of greatest gain, where a color gains the weights of the sets that lack
 * it. Ties go to the lowest color.
 *
 * <p>A color that j sets lack gains at most the j greatest weights. So the search counts the sets
 * that lack each color, 64 colors at a time, and adds weights only where the count could beat the
 * best so far. It stops at a color that all sets lack, and jumps over stretches where none changes.
 */
final class GainSearch {
  /** Gains that differ by less than this share are equal: they differ only by rounding. */
  private static final double TIE = 1e-12;

  private static final int BLOCK_WORDS = 16;
  private static final int MAX_COUNT = 64;
  private static final ThreadLocal<GainSearch> SCRATCH = ThreadLocal.withInitial(GainSearch::new);

  private final List<ColorSet> sets = new ArrayList<>();
  private final double[] gains = new double[Long.SIZE];
  private double[] weights = new double[8];
  private double[] ascending = new double[8];
  private long[] block = new long[8 * BLOCK_WORDS];
  private long bestColor;
  private double gainToBeat;

  /** The fewest sets that must lack a color for it to win, and the most that so many can gain. */
  private int needed;

  private double reach;

  private GainSearch() {}

  /** Returns this thread's search, with nothing found yet. */
  static GainSearch start() {
    GainSearch search = SCRATCH.get();
    search.sets.clear();
    search.gainToBeat = -1;
    return search;
  }

  /** Adds a set to the next scan. */
  void add(ColorSet set, double weight) {
    if (sets.size() == weights.length) {
      weights = Arrays.copyOf(weights, 2 * weights.length);
      ascending = new double[weights.length];
      block = new long[weights.length * BLOCK_WORDS];
    }
    weights[sets.size()] = weight;
    sets.add(set);
  }

  /** Tries a range of colors, above those of earlier scans, and forgets the sets. */
  void scan(long first, long last) {
    System.arraycopy(weights, 0, ascending, 0, sets.size());
    Arrays.sort(ascending, 0, sets.size());
    needed = 0;
    reach = 0;
    long word = ColorSet.wordOf(first);
    while (word <= ColorSet.wordOf(last) && canImprove()) {
      int words = (int) Math.min(BLOCK_WORDS, ColorSet.wordOf(last) - word + 1);
      long steadyUntil = Long.MAX_VALUE;
      for (int i = 0; i < sets.size(); i++) {
        steadyUntil =
            Math.min(steadyUntil, sets.get(i).copyWords(word, words, block, i * BLOCK_WORDS));
      }
      for (int column = 0; column < words && canImprove(); column++) {
        long candidates = lackedByEnough(column) & ColorSet.mask(word + column, first, last);
        if (candidates != 0) {
          weigh(word + column, column, candidates);
        }
      }
      word = Math.max(word + words, steadyUntil);
    }
    sets.clear();
  }

  long bestColor() {
    return bestColor;
  }

  private boolean canImprove() {
    while (reach <= gainToBeat && needed < sets.size()) {
      needed++;
      reach += ascending[sets.size() - needed];
    }
    return reach > gainToBeat;
  }

  /** Counts in binary, with one long for each digit; the top digit sticks. */
  private long lackedByEnough(int column) {
    // Starting from here, a count reaches the top digit just when it reaches what is needed.
    int start = Math.max(0, MAX_COUNT - needed);
    long ones = -(start & 1L);
    long twos = -(start >> 1 & 1L);
    long fours = -(start >> 2 & 1L);
    long eights = -(start >> 3 & 1L);
    long sixteens = -(start >> 4 & 1L);
    long thirtyTwos = -(start >> 5 & 1L);
    long enough = -(start >> 6 & 1L);
    int end = sets.size() * BLOCK_WORDS;
    for (int at = column; at < end; at += BLOCK_WORDS) {
      long carry = ~block[at];
      ones ^= carry;
      carry &= ~ones;
      twos ^= carry;
      carry &= ~twos;
      fours ^= carry;
      carry &= ~fours;
      eights ^= carry;
      carry &= ~eights;
      sixteens ^= carry;
      carry &= ~sixteens;
      thirtyTwos ^= carry;
      enough |= carry & ~thirtyTwos;
    }
    return enough;
  }

  private void weigh(long word, int column, long candidates) {
    for (int i = 0; i < sets.size(); i++) {
      long lacking = ~block[i * BLOCK_WORDS + column];
      for (long bits = lacking & candidates; bits != 0; bits &= bits - 1) {
        gains[Long.numberOfTrailingZeros(bits)] += weights[i];
      }
    }
    for (long bits = candidates; bits != 0; bits &= bits - 1) {
      int bit = Long.numberOfTrailingZeros(bits);
      if (gains[bit] > gainToBeat) {
        gainToBeat = gains[bit] * (1 + TIE);
        bestColor = ColorSet.colorAt(word, bit);
      }
      gains[bit] = 0;
    }
  }
}
