package io.coverstream.core.engine;

import java.util.Arrays;

/**
 * A few colors that are worth scoring, where an edge's nodes weigh about the same: the lowest,
 * which are nearest to covers, and from each block of 32 the one that most of the nodes lack.
 *
 * <p>The nodes that lack a color are counted for 64 colors at a time, with one long for each binary
 * digit.
 */
final class Shortlist {
  private static final int DIGITS = 5;
  static final int MAX_NODES = (1 << DIGITS) - 1;

  private static final int LOWEST = 8;
  private static final int WORDS = MissingNodeWeights.MAX_WORDS;
  private static final long LOW_BLOCK = 0xFFFFFFFFL;

  private final long[] rows = new long[WORDS * (MAX_NODES + 1)];
  private final long[] digits = new long[DIGITS];

  /**
   * Scores its choice of a range of colors, in ascending order, with a weight of 1 for each node.
   */
  void score(CurrentEdge edge, long first, long last, ColorScores scores) {
    long firstWord = ColorSet.wordOf(first);
    int end = edge.size() * WORDS;
    for (int i = 0; i < edge.size(); i++) {
      edge.node(i).held.copyWindow(firstWord, WORDS, rows, i * WORDS);
    }
    // Rows are counted in pairs, so an odd one gets a partner that lacks nothing.
    Arrays.fill(rows, end, end + WORDS, -1L);
    for (long word = firstWord; word <= ColorSet.wordOf(last); word++) {
      count((int) (word - firstWord), end);
      long inRange = ColorSet.mask(word, first, last);
      long lowest =
          word > ColorSet.wordOf(first + LOWEST - 1)
              ? 0
              : inRange & ColorSet.mask(word, first, first + LOWEST - 1);
      long others = inRange & ~lowest;
      int[] holders = scores.holdersOf(word);
      for (long bits = lowest | mostLacked(others & LOW_BLOCK) | mostLacked(others & ~LOW_BLOCK);
          bits != 0;
          bits &= bits - 1) {
        int bit = Long.numberOfTrailingZeros(bits);
        int adds = 0;
        for (int digit = 0; digit < DIGITS; digit++) {
          adds |= (int) (digits[digit] >>> bit & 1) << digit;
        }
        scores.score(ColorSet.colorAt(word, bit), holders[bit], adds, adds);
      }
    }
  }

  /** Sets the digits to the number of rows that lack each color of one word. */
  private void count(int column, int end) {
    long ones = 0;
    long twos = 0;
    long fours = 0;
    long eights = 0;
    long sixteens = 0;
    for (int at = column; at < end; at += 2 * WORDS) {
      long one = ~rows[at];
      long other = ~rows[at + WORDS];
      long carry = (one & other) | (ones & (one ^ other));
      ones ^= one ^ other;
      twos ^= carry;
      carry &= ~twos;
      fours ^= carry;
      carry &= ~fours;
      eights ^= carry;
      sixteens |= carry & ~eights;
    }
    digits[0] = ones;
    digits[1] = twos;
    digits[2] = fours;
    digits[3] = eights;
    digits[4] = sixteens;
  }

  /** Returns a bit for the lowest of the candidates that the most rows lack. */
  private long mostLacked(long candidates) {
    long best = candidates;
    for (int digit = DIGITS - 1; digit >= 0; digit--) {
      long narrower = best & digits[digit];
      best = narrower == 0 ? best : narrower;
    }
    return Long.lowestOneBit(best);
  }
}
