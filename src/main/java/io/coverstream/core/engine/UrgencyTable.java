package io.coverstream.core.engine;

import io.coverstream.core.names.Limits;

/**
 * Tables of (m + 1)^(−u), where m is how many nodes a color would lack and u is the {@link
 * Proposer}'s urgency, in steps of 1/40. They are indexed by the {@link #level} of m, so they serve
 * every n.
 */
final class UrgencyTable {
  static final int STEPS = 40;

  /** Levels from one power of two to the next. */
  static final int OCTAVE = 64;

  private static final int SHIFT = 17;
  private static final int LEVEL_OF_ONE = Float.floatToRawIntBits(1) >> SHIFT;
  private static final float[][] POWERS = new float[STEPS + 1][level(Limits.NODES) + 1];

  static {
    for (int level = 0; level < POWERS[0].length; level++) {
      double base = Float.intBitsToFloat((level + LEVEL_OF_ONE) << SHIFT);
      double ratio = StrictMath.pow(base, -1.0 / STEPS);
      double power = 1;
      for (float[] table : POWERS) {
        table[level] = (float) power;
        power *= ratio;
      }
    }
  }

  private UrgencyTable() {}

  /** Returns about {@link #OCTAVE} · log₂(count + 1): the leading bits of a float. */
  static int level(int count) {
    return (Float.floatToRawIntBits((float) (count + 1)) >> SHIFT) - LEVEL_OF_ONE;
  }

  /** Returns the table for an urgency of {@code steps} / {@link #STEPS}. Do not change it. */
  static float[] table(int steps) {
    return POWERS[steps];
  }
}
