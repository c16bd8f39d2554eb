package io.coverstream.core.engine;

import org.jspecify.annotations.Nullable;

/** One node's live state. {@link NodeState} explains the counters. */
final class Node {
  final ColorSet held;
  long degree;
  long colorsHeld;

  /** The lowest color not held. */
  long firstMissing;

  int phase = 1;
  long w;
  long wStar;
  long credited;

  /** The paper's Φᵢ, kept as a product so that no edge needs an exponential. */
  double potential = 1;

  /** The colors credited in this phase, if any, under the policies where holding is not enough. */
  @Nullable ColorSet credits;

  Node(ColorSet held) {
    this.held = held;
    this.firstMissing = held.firstMissing();
  }

  /** Gives the node a color, and returns whether it is new. */
  boolean hold(long color) {
    if (color < firstMissing || !held.add(color)) {
      return false;
    }
    colorsHeld++;
    if (color == firstMissing) {
      firstMissing = held.firstMissing();
    }
    return true;
  }

  /** Returns how many longs the node's sets have room for. */
  int capacity() {
    return held.capacity() + (credits == null ? 0 : credits.capacity());
  }
}
