package io.coverstream.core.engine;

import org.jspecify.annotations.Nullable;

/** One node's live state. {@link NodeState} explains the counters. */
sealed class Node permits MultiNode {
  /** The colors in which the node has all its places filled. */
  final ColorSet held;

  long degree;
  long colorsHeld;

  /** The lowest color not held. */
  long firstMissing;

  // These two share four bytes, which keeps a node within 80.
  final short need;
  byte phase = 1;
  long w;
  long wStar;
  long credited;

  /** The paper's Φᵢ, kept as a product so that no edge needs an exponential. */
  double potential = 1;

  /** The colors credited in this phase, if any, under the policies where holding is not enough. */
  @Nullable ColorSet credits;

  Node(ColorSet held, int need) {
    this.need = (short) need;
    this.held = held;
    this.firstMissing = held.firstMissing();
  }

  static Node of(ColorSet held, int need) {
    return need > 1 ? new MultiNode(held, need) : new Node(held, need);
  }

  /** Fills one of the node's places in a color, and returns whether one was open. */
  boolean fill(long color) {
    return hold(color);
  }

  /** Returns how many of the node's places in a color are filled. */
  int placesIn(long color) {
    return held.contains(color) ? need : 0;
  }

  /** Returns how many of its places are filled in a range of colors. */
  long placesIn(long first, long last) {
    return held.count(first, last) * need;
  }

  /** Returns how many colors its filled places would make, if they were put together. */
  double progress() {
    return (double) colorsHeld;
  }

  /** Adds a color to those held, and returns whether it is new. */
  final boolean hold(long color) {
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
