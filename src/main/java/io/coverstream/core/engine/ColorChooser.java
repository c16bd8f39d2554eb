package io.coverstream.core.engine;

/** A policy's choice of color. It keeps no state of its own, so a replay can skip it. */
interface ColorChooser {
  /** Returns the color for an edge, after {@link Phases#arrive} if the policy has phases. */
  long choose(CurrentEdge edge);
}
