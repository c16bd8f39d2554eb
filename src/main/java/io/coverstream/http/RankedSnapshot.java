package io.coverstream.http;

import io.coverstream.core.engine.Engine;
import io.coverstream.core.names.Limits;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.History;
import io.coverstream.stream.state.HypergraphState;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;

/** A private copy of a hypergraph, with its nodes and colors ranked. Not thread-safe. */
final class RankedSnapshot {
  /** Holds a node's index below its rank key in one long. */
  private static final int INDEX_BITS = Integer.SIZE - Integer.numberOfLeadingZeros(Limits.NODES);

  private final CommittedState.Snapshot snapshot;
  private final Engine engine;

  /** The nodes that are not retired, lowest degree / need first. */
  private final int[] scarcest;

  /** The unfinished colors, fewest missing nodes first. */
  private final long[] nearest;

  /** How many of those are one place short of a cover. */
  private final int oneShort;

  private final long bound;

  RankedSnapshot(CommittedState.Snapshot snapshot) {
    this.snapshot = snapshot;
    engine = snapshot.hypergraph().engine();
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
            .mapToLong(i -> (long) engine.missingNodes(colors[i]) << Integer.SIZE | i)
            .sorted()
            .map(packed -> colors[(int) packed])
            .toArray();
    oneShort = (int) Arrays.stream(nearest).takeWhile(color -> shortOfCover(color) <= 1).count();
    bound = engine.bound();
  }

  HypergraphState hypergraph() {
    return snapshot.hypergraph();
  }

  Engine engine() {
    return engine;
  }

  History history() {
    return hypergraph().history();
  }

  Map<String, Long> deadLetters() {
    return snapshot.deadLetters();
  }

  String name(int node) {
    return hypergraph().names().name(node);
  }

  /** Returns the node with this rank by degree, from 0 for the scarcest. */
  int scarcest(int rank) {
    return scarcest[rank];
  }

  /** Returns the unfinished color with this rank, from 0 for the nearest to completion. */
  long nearest(int rank) {
    return nearest[rank];
  }

  int unfinished() {
    return nearest.length;
  }

  int nodeCount() {
    return scarcest.length;
  }

  long bound() {
    return bound;
  }

  /** Returns how many covers a node's edges are enough for, with no tolerance. */
  long share(int node) {
    return engine.degree(node) / engine.need(node);
  }

  /** Returns how many more places a color must fill. */
  int shortOfCover(long color) {
    return Math.max(0, engine.missingNodes(color) - engine.requirements().tolerance());
  }

  int oneShort() {
    return oneShort;
  }

  long medianDegree() {
    return engine.degree(scarcest[scarcest.length / 2]);
  }

  /** Returns how many nodes are as scarce as the scarcest. */
  long nodesAtMinimum() {
    return Arrays.stream(scarcest).takeWhile(node -> share(node) == share(scarcest[0])).count();
  }

  /** Returns how many colors one more edge of this node would complete. */
  long blockedBy(int node) {
    return Arrays.stream(nearest, 0, oneShort).filter(color -> !engine.holds(node, color)).count();
  }

  /** Returns a page of what a color lacks, as a name for each place, scarcest first. */
  List<String> missing(long color, int offset, int limit) {
    int wanted = Math.min(engine.missingNodes(color), offset + limit);
    return Arrays.stream(scarcest)
        .flatMap(node -> IntStream.range(0, engine.missingPlaces(node, color)).map(place -> node))
        .limit(wanted)
        .skip(offset)
        .mapToObj(this::name)
        .toList();
  }

  long heapBytes() {
    return hypergraph().heapBytes() + 4L * scarcest.length + 8L * nearest.length;
  }
}
