package io.coverstream.core;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** A way to choose colors. */
public enum Policy {
  /** A practical proposer, vetoed by the paper's potential when it would break the guarantee. */
  GUARDED,
  /** The deterministic algorithm of Bienkowski, Byrka and Jeż. */
  DET,
  /** One open color at a time. */
  GREEDY,
  /** The paper's random experiment, with draws that follow from a seed. */
  RANDOM,
  /** A fixed number of colors, for a final minimum degree that is promised in advance. */
  KNOWN_DEGREE;

  /** Returns the name used in records and on the command line, such as {@code known-degree}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * Returns the policy whose {@link #toString} is {@code name}.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Policy named(String name) {
    for (Policy policy : values()) {
      if (policy.toString().equals(name)) {
        return policy;
      }
    }
    String known = Arrays.stream(values()).map(Policy::toString).collect(Collectors.joining(", "));
    throw new IllegalArgumentException("unknown policy '" + name + "'; choose one of " + known);
  }
}
