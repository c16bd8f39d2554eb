package io.coverstream.http.query;

import io.coverstream.advice.Ranking;
import io.coverstream.advice.Remedies;
import io.coverstream.advice.Wanted;
import io.coverstream.core.engine.Engine;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.History;
import io.coverstream.stream.state.HypergraphState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A snapshot of a hypergraph, with its nodes and colors ranked. Not thread-safe. */
final class RankedSnapshot extends Ranking {
  private final CommittedState.Snapshot snapshot;
  private final Supplier<Engine> scratch;
  private final Map<Integer, Wanted> wanted = new HashMap<>();
  private @Nullable Remedies remedies;

  /**
   * {@code scratch} returns a mutable copy of the engine, or throws if there is no room for one.
   */
  RankedSnapshot(CommittedState.Snapshot snapshot, Supplier<Engine> scratch) {
    super(snapshot.hypergraph().engine());
    this.snapshot = snapshot;
    this.scratch = scratch;
  }

  HypergraphState hypergraph() {
    return snapshot.hypergraph();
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

  Wanted wanted(int limit) {
    return wanted.computeIfAbsent(limit, max -> Wanted.of(this, max, scratch));
  }

  Remedies remedies() {
    remedies = remedies == null ? Remedies.of(this) : remedies;
    return remedies;
  }

  /** Returns a page of what a color lacks, as a name for each place, scarcest first. */
  List<String> missing(long color, int offset, int limit) {
    return gaps(color)
        .flatMap(node -> IntStream.range(0, engine().missingPlaces(node, color)).map(place -> node))
        .skip(offset)
        .limit(limit)
        .mapToObj(this::name)
        .toList();
  }

  long heapBytes() {
    return hypergraph().heapBytes() + 4L * nodeCount() + 8L * unfinished();
  }
}
