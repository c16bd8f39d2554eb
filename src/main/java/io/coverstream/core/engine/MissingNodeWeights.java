package io.coverstream.core.engine;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * For each color of a few words, how many of some sets lack it, and their total weight.
 *
 * <p>Weights are small integers, so one long holds eight sums and one multiplication adds a row of
 * bits to eight colors. Sets are taken in batches whose weights, and whose number, fit in a byte.
 */
final class MissingNodeWeights {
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

  // The sums of the last batch, and of all that came before it.
  private final byte[] batchWeights = new byte[COLORS];
  private final byte[] batchCounts = new byte[COLORS];
  private final float[] earlierWeights = new float[COLORS];
  private final int[] earlierCounts = new int[COLORS];

  private final long[] rows = new long[MAX_WORDS * MAX_WEIGHT];
  private final int[] weights = new int[MAX_WEIGHT];
  private long firstWord;
  private int words;
  private int colors;
  private int rowCount;
  private int batchWeight;

  /** Starts again with no sets, on the words of a range of colors. */
  void start(long first, long last) {
    firstWord = ColorSet.wordOf(first);
    words = (int) (ColorSet.wordOf(last) - firstWord) + 1;
    colors = positionOf(last) + 1;
    Arrays.fill(earlierWeights, 0, colors, 0);
    Arrays.fill(earlierCounts, 0, colors, 0);
  }

  /** Adds a set, with a weight from 0 to {@link #MAX_WEIGHT}. */
  void add(ColorSet set, int weight) {
    if (batchWeight + weight > MAX_WEIGHT || rowCount == weights.length) {
      finish();
      for (int at = 0; at < colors; at++) {
        earlierWeights[at] += batchWeights[at] & 0xFF;
        earlierCounts[at] += batchCounts[at] & 0xFF;
      }
    }
    batchWeight += weight;
    set.copyWindow(firstWord, words, rows, rowCount * MAX_WORDS);
    weights[rowCount++] = weight;
  }

  /** Adds to the weight of one color. */
  void addAt(long color, float weight) {
    earlierWeights[positionOf(color)] += weight;
  }

  /** Sums the sets added. Every start needs one. */
  void finish() {
    for (int position = 0; position < colors; position += Short.SIZE) {
      sumSixteen(position);
    }
    rowCount = 0;
    batchWeight = 0;
  }

  /** Returns a color's position, counted from 0 at the start of the first word. */
  int positionOf(long color) {
    return (int) (color - ColorSet.colorAt(firstWord, 0));
  }

  float weightAt(int position) {
    return (batchWeights[position] & 0xFF) + earlierWeights[position];
  }

  int countAt(int position) {
    return (batchCounts[position] & 0xFF) + earlierCounts[position];
  }

  /** Sums sixteen colors, so that the running sums fit in registers. */
  private void sumSixteen(int position) {
    int word = position / Long.SIZE;
    int firstBit = position % Long.SIZE;
    long lowWeights = 0;
    long highWeights = 0;
    long lowCounts = 0;
    long highCounts = 0;
    for (int i = 0; i < rowCount; i++) {
      int held = (int) (rows[i * MAX_WORDS + word] >>> firstBit);
      long low = GAPS[held & 0xFF];
      long high = GAPS[held >>> Byte.SIZE & 0xFF];
      lowWeights += low * weights[i];
      highWeights += high * weights[i];
      lowCounts += low;
      highCounts += high;
    }
    EIGHT_BYTES.set(batchWeights, position, lowWeights);
    EIGHT_BYTES.set(batchWeights, position + Byte.SIZE, highWeights);
    EIGHT_BYTES.set(batchCounts, position, lowCounts);
    EIGHT_BYTES.set(batchCounts, position + Byte.SIZE, highCounts);
  }
}
