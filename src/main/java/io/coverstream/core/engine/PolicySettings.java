package io.coverstream.core.engine;

import io.coverstream.core.Policy;
import java.util.Objects;

/**
 * A policy and its settings, where 0 means not given. Nothing is allocated in proportion to a
 * setting, so every accepted value is safe.
 *
 * @param targetCovers how many covers {@code guarded} aims to finish early
 * @param seed what the draws of {@code random} follow from; any value
 * @param knownDegree the final minimum degree promised to {@code known-degree}
 */
public record PolicySettings(Policy policy, long targetCovers, long seed, long knownDegree) {
  /** The greatest target or known degree. */
  public static final long MAX_SETTING = 1_000_000_000_000L;

  /** Refuses, with an {@link IllegalArgumentException}, settings that make no sense. */
  public PolicySettings {
    Objects.requireNonNull(policy, "policy");
    requireInRange("targetCovers", targetCovers);
    requireInRange("knownDegree", knownDegree);
    requireTaken("targetCovers", targetCovers, Policy.GUARDED, policy);
    requireTaken("seed", seed, Policy.RANDOM, policy);
    requireTaken("knownDegree", knownDegree, Policy.KNOWN_DEGREE, policy);
    if (policy == Policy.KNOWN_DEGREE && knownDegree == 0) {
      throw new IllegalArgumentException(
          "policy known-degree needs knownDegree, the degree that every node will reach");
    }
  }

  /** Returns the policy with no setting given. */
  public static PolicySettings of(Policy policy) {
    return new PolicySettings(policy, 0, 0, 0);
  }

  private static void requireInRange(String name, long value) {
    if (value < 0 || value > MAX_SETTING) {
      throw new IllegalArgumentException(
          name + " must be from 1 to " + MAX_SETTING + ", not " + value);
    }
  }

  private static void requireTaken(String name, long value, Policy owner, Policy policy) {
    if (value != 0 && policy != owner) {
      throw new IllegalArgumentException(
          name + " is a setting of policy " + owner + ", not of " + policy);
    }
  }
}
