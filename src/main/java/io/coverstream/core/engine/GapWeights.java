package io.coverstream.core.engine;

import java.util.Arrays;

/**
 * For each color of a few words, the total weight of the sets that lack it.
 *
 * <p>Weights are small integers, so one long holds eight sums and one multiplication adds a set to
 * eight colors. Sets are taken in batches whose weights fit in a byte.
 */
final class GapWeights {
  static final int MAX_WORDS = 4;

  /** The greatest weight. Sets whose weights add up to no more are summed in one pass. */
  static final int MAX_WEIGHT = 255;

  private static final long LOW_BITS = 0x0101010101010101L;

  private final int[] sums = new int[MAX_WORDS * Long.SIZE];
  private final long[] held = new long[MAX_WORDS * MAX_WEIGHT];
  private final int[] weights = new int[MAX_WEIGHT];
  private long firstWord;
  private int words;
  private int batchSize;
  private int batchWeight;

  /** Starts again, with no sets. */
  void start(long firstWord, int words) {
    this.firstWord = firstWord;
    this.words = words;
    batchSize = 0;
    batchWeight = 0;
    Arrays.fill(sums, 0, words * Long.SIZE, 0);
  }

  /** Adds a set, with a weight from 1 to {@link #MAX_WEIGHT}. */
  void add(ColorSet set, int weight) {
    if (batchWeight + weight > MAX_WEIGHT) {
      sumBatch();
    }
    set.copyWindow(firstWord, words, held, batchSize * MAX_WORDS);
    weights[batchSize++] = weight;
    batchWeight += weight;
  }

  /** Returns the sums, from the first color of the first word. Valid until the next start. */
  int[] finish() {
    sumBatch();
    return sums;
  }

  private void sumBatch() {
    for (int word = 0; word < words; word++) {
      sumHalf(word, 0);
      sumHalf(word, 4);
    }
    batchSize = 0;
    batchWeight = 0;
  }

  /** Sums four bits of each byte of a word. Four running sums still fit in registers. */
  private void sumHalf(int word, int firstBit) {
    long first = 0;
    long second = 0;
    long third = 0;
    long fourth = 0;
    for (int i = 0; i < batchSize; i++) {
      long lacking = ~held[i * MAX_WORDS + word] >>> firstBit;
      long weight = weights[i];
      first += (lacking & LOW_BITS) * weight;
      second += (lacking >>> 1 & LOW_BITS) * weight;
      third += (lacking >>> 2 & LOW_BITS) * weight;
      fourth += (lacking >>> 3 & LOW_BITS) * weight;
    }
    int start = word * Long.SIZE + firstBit;
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      sums[start + shift] += (int) (first >>> shift) & 0xFF;
      sums[start + shift + 1] += (int) (second >>> shift) & 0xFF;
      sums[start + shift + 2] += (int) (third >>> shift) & 0xFF;
      sums[start + shift + 3] += (int) (fourth >>> shift) & 0xFF;
    }
  }
}
