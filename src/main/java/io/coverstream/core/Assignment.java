package io.coverstream.core;

// Never add a component. Record patterns would stop compiling, and equals would depend on a value
// that old programs do not set. A fact that follows from these five becomes a method, and any other
// a method of Coloring or a field of ColorAssignment.

/**
 * The color that an edge was given, for good.
 *
 * @param sequence the edge's position in its hypergraph, from 1
 * @param color the color, from 1
 * @param newNodes how many places the edge added to the color; 0 makes it a spare edge
 * @param missingNodes how many places the color still lacks, or 0 once it is a cover
 * @param vetoed whether the potential overruled the proposer, which only {@link Policy#GUARDED} has
 */
public record Assignment(
    long sequence, long color, int newNodes, int missingNodes, boolean vetoed) {
  /**
   * Returns whether this edge made its color a cover. True once for each cover, unless a withdrawal
   * breaks it.
   */
  public boolean completesCover() {
    return newNodes > 0 && missingNodes == 0;
  }
}
