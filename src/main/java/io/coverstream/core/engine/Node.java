package io.coverstream.core.engine;

import org.jspecify.annotations.Nullable;

/** One node's live state. {@link NodeState} explains the counters. */
final class Node {
  final ColorSet held;
  long degree;
  long colorsHeld;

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
  }

  /** Returns how many longs the node's sets are stored in. */
  int storedLength() {
    return held.storedLength() + (credits == null ? 0 : credits.storedLength());
  }
}
