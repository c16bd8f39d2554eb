package io.coverstream.core.engine;

/**
 * A few colors that are worth scoring, where an edge's nodes weigh about the same: the lowest,
 * which are nearest to covers, and from each block of 32 the one that most of the nodes lack.
 *
 * <p>The nodes that lack a color are counted for 64 colors at a time, with one long for each binary
 * digit.
 */
final class Shortlist {
  /** The most nodes that the digits can count. */
  static final int MAX_NODES = 31;

  private static final int LOWEST = 8;
  private static final int WORDS = MissingNodeWeights.MAX_WORDS;
  private static final long LOW_BLOCK = 0xFFFFFFFFL;

  private final long[] rows = new long[WORDS * MAX_NODES];
  private final int[] weights = new int[MAX_NODES];
  private long firstWord;
  private int count;

  /** Starts again, with no sets. */
  void start(long first) {
    firstWord = ColorSet.wordOf(first);
    count = 0;
  }

  void add(ColorSet set, int weight) {
    set.copyWindow(firstWord, WORDS, rows, count * WORDS);
    weights[count++] = weight;
  }

  /** Scores its choice of a range of colors, in ascending order. */
  void scoreInto(ColorScores scores, long first, long last) {
    for (long word = firstWord; word <= ColorSet.wordOf(last); word++) {
      int column = (int) (word - firstWord);
      long lowest =
          word > ColorSet.wordOf(first + LOWEST - 1)
              ? 0
              : ColorSet.mask(word, first, first + LOWEST - 1);
      long inRange = ColorSet.mask(word, first, last);
      int[] holders = scores.holdersOf(word);
      for (long bits = (lowest & inRange) | mostLacked(column, inRange & ~lowest);
          bits != 0;
          bits &= bits - 1) {
        int bit = Long.numberOfTrailingZeros(bits);
        int adds = 0;
        int weight = 0;
        for (int i = 0; i < count; i++) {
          int lacks = (int) (~rows[i * WORDS + column] >>> bit) & 1;
          adds += lacks;
          weight += -lacks & weights[i];
        }
        scores.score(ColorSet.colorAt(word, bit), holders[bit], adds, weight);
      }
    }
  }

  /** Returns a bit for the lowest of the most lacked candidates in each half of a word. */
  private long mostLacked(int column, long candidates) {
    long ones = 0;
    long twos = 0;
    long fours = 0;
    long eights = 0;
    long sixteens = 0;

    for (int i = 0; i < count; i++) {
      long carry = ~rows[i * WORDS + column];
      ones ^= carry;
      carry &= ~ones;
      twos ^= carry;
      carry &= ~twos;
      fours ^= carry;
      carry &= ~fours;
      eights ^= carry;
      carry &= ~eights;
      sixteens |= carry;
    }
    long chosen = 0;
    for (int shift = 0; shift < Long.SIZE; shift += Integer.SIZE) {
      long best = candidates & LOW_BLOCK << shift;
      best = narrow(narrow(best, sixteens), eights);
      chosen |= Long.lowestOneBit(narrow(narrow(narrow(best, fours), twos), ones));
    }
    return chosen;
  }

  private static long narrow(long candidates, long digit) {
    return (candidates & digit) == 0 ? candidates : candidates & digit;
  }
}
