package io.coverstream.core.engine;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * For each color of a few words, the total weight of the sets that lack it.
 *
 * <p>Weights are small integers, so one long holds eight sums and one multiplication adds a row of
 * bits to eight colors. Sets are taken in batches whose weights fit in a byte.
 */
final class GapWeights {
  static final int MAX_WORDS = 4;

  /** The greatest weight. Sets whose weights add up to no more are summed in one pass. */
  static final int MAX_WEIGHT = 255;

  private static final int COLORS = MAX_WORDS * Long.SIZE;
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** For eight bits, eight bytes: 1 where the bit is clear. */
  private static final long[] GAPS = new long[256];

  static {
    for (int bits = 0; bits < GAPS.length; bits++) {
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        GAPS[bits] |= ((long) (~bits >> bit & 1)) << (Byte.SIZE * bit);
      }
    }
  }

  private final byte[] lastBatch = new byte[COLORS];
  private final int[] earlierBatches = new int[COLORS];
  private final long[] rows = new long[MAX_WORDS * MAX_WEIGHT];
  private final int[] weights = new int[MAX_WEIGHT];
  private long firstWord;
  private int words;
  private int rowCount;
  private int batchWeight;
  private boolean severalBatches;

  /** Starts again, with no sets. */
  void start(long firstWord, int words) {
    this.firstWord = firstWord;
    this.words = words;
    if (severalBatches) {
      Arrays.fill(earlierBatches, 0);
      severalBatches = false;
    }
  }

  /** Adds a set, with a weight from 1 to {@link #MAX_WEIGHT}. */
  void add(ColorSet set, int weight) {
    if (batchWeight + weight > MAX_WEIGHT) {
      finish();
      for (int at = 0; at < words * Long.SIZE; at++) {
        earlierBatches[at] += lastBatch[at] & 0xFF;
      }
      severalBatches = true;
    }
    batchWeight += weight;
    set.copyWindow(firstWord, MAX_WORDS, rows, rowCount * MAX_WORDS);
    weights[rowCount++] = weight;
  }

  /** Sums the sets added. Every start needs one. */
  void finish() {
    for (int word = 0; word < words; word++) {
      sumHalf(word, 0);
      sumHalf(word, Integer.SIZE);
    }
    rowCount = 0;
    batchWeight = 0;
  }

  /** Returns the sum for a color, counted from 0 at the start of the first word. */
  int weightAt(int position) {
    return (lastBatch[position] & 0xFF) + earlierBatches[position];
  }

  /** Sums half a word, so that the running sums fit in registers. */
  private void sumHalf(int word, int firstBit) {
    long first = 0;
    long second = 0;
    long third = 0;
    long fourth = 0;
    for (int i = 0; i < rowCount; i++) {
      int held = (int) (rows[i * MAX_WORDS + word] >>> firstBit);
      long weight = weights[i];
      first += GAPS[held & 0xFF] * weight;
      second += GAPS[held >>> 8 & 0xFF] * weight;
      third += GAPS[held >>> 16 & 0xFF] * weight;
      fourth += GAPS[held >>> 24] * weight;
    }
    int start = word * Long.SIZE + firstBit;
    EIGHT_BYTES.set(lastBatch, start, first);
    EIGHT_BYTES.set(lastBatch, start + 8, second);
    EIGHT_BYTES.set(lastBatch, start + 16, third);
    EIGHT_BYTES.set(lastBatch, start + 24, fourth);
  }
}
