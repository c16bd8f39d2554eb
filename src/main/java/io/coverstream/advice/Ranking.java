package io.coverstream.advice;

import io.coverstream.core.engine.Engine;
import io.coverstream.core.names.Limits;
import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** An engine's nodes by scarcity, and its unfinished colors by what they lack. Not thread-safe. */
public class Ranking {
  /** Holds a node's index below its rank key in one long. */
  private static final int INDEX_BITS = Integer.SIZE - Integer.numberOfLeadingZeros(Limits.NODES);

  /** A node with less than this part of the median degree is rare, not merely last. */
  private static final int RARE = 4;

  /** The most pairs of a node and a color that one answer looks at: some tenths of a second. */
  private static final int MAX_PAIRS = 10_000_000;

  private final Engine engine;

  /** The nodes that are not retired, lowest degree / need first. */
  private final int[] scarcest;

  /**
   * The colors that must still fill a place, fewest first. Those that are due or empty are left
   * out.
   */
  private final long[] nearest;

  /** How many of those are one place short of a cover. */
  private final int oneShort;

  private final long bound;

  /** Takes an engine that gets no more edges. */
  public Ranking(Engine engine) {
    this.engine = engine;
    scarcest =
        IntStream.range(0, engine.nodeCount())
            .filter(node -> engine.need(node) > 0)
            .mapToLong(node -> share(node) << INDEX_BITS | node)
            .sorted()
            .mapToInt(packed -> (int) (packed & ((1 << INDEX_BITS) - 1)))
            .toArray();
    long[] colors = new long[Math.toIntExact(engine.unfinishedCount())];
    PrimitiveIterator.OfLong ascending = engine.unfinishedColors();
    Arrays.setAll(colors, unused -> ascending.nextLong());
    nearest =
        IntStream.range(0, colors.length)
            .filter(
                i ->
                    shortOfCover(colors[i]) > 0 && engine.missingNodes(colors[i]) < engine.places())
            .mapToLong(i -> (long) engine.missingNodes(colors[i]) << Integer.SIZE | i)
            .sorted()
            .map(packed -> colors[(int) packed])
            .toArray();
    oneShort = (int) Arrays.stream(nearest).takeWhile(color -> shortOfCover(color) <= 1).count();
    bound = engine.outlook().bound();
  }

  public final Engine engine() {
    return engine;
  }

  /** Returns the node with this rank by degree, from 0 for the scarcest. */
  public final int scarcest(int rank) {
    return scarcest[rank];
  }

  /** Returns the unfinished color with this rank, from 0 for the nearest to completion. */
  public final long nearest(int rank) {
    return nearest[rank];
  }

  /** Returns up to {@code max} of the nearest colors, and fewer if each has very many nodes. */
  public final LongStream nearestFew(int max) {
    return Arrays.stream(nearest).limit(Math.min(max, MAX_PAIRS / scarcest.length));
  }

  public final int unfinished() {
    return nearest.length;
  }

  public final int nodeCount() {
    return scarcest.length;
  }

  public final long bound() {
    return bound;
  }

  /** Returns how many covers a node's edges are enough for, with no tolerance. */
  public final long share(int node) {
    return engine.degree(node) / engine.need(node);
  }

  /** Returns how many more places a color must fill. */
  public final int shortOfCover(long color) {
    return Math.max(0, engine.missingNodes(color) - engine.requirements().tolerance());
  }

  public final int oneShort() {
    return oneShort;
  }

  public final long medianDegree() {
    return engine.degree(scarcest[scarcest.length / 2]);
  }

  public final boolean hasRareNodes() {
    return engine.degree(scarcest[0]) * RARE < medianDegree();
  }

  /** Returns how many nodes are as scarce as the scarcest. */
  public final long nodesAtMinimum() {
    return Arrays.stream(scarcest).takeWhile(node -> share(node) == share(scarcest[0])).count();
  }

  /** Returns how many colors one more edge of this node would complete. */
  public final long blockedBy(int node) {
    return Arrays.stream(nearest, 0, oneShort).filter(color -> !engine.holds(node, color)).count();
  }

  /** Returns how many of a node's places are filled in the unfinished colors. */
  public final long placesInUnfinished(int node) {
    return Arrays.stream(nearest)
        .map(color -> engine.need(node) - engine.missingPlaces(node, color))
        .sum();
  }

  /** Returns the nodes of which a color lacks a place, scarcest first. */
  public final IntStream gaps(long color) {
    return Arrays.stream(scarcest)
        .filter(node -> !engine.holds(node, color))
        .limit(engine.missingNodes(color));
  }
}
