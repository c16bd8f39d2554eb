package io.coverstream.stream.task;

import io.coverstream.wire.Reason;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;

/**
 * What this instance has done since it started. Work that an aborted transaction undid is counted
 * again when it is redone.
 */
public final class JobStats {
  final LongAdder edges = new LongAdder();
  final LongAdder covers = new LongAdder();
  final LongAdder spareEdges = new LongAdder();
  final LongAdder vetoes = new LongAdder();
  final LongAdder duplicates = new LongAdder();
  final LongAdder withdrawals = new LongAdder();
  final LongAdder brokenCovers = new LongAdder();
  final LongAdder rerouted = new LongAdder();
  final LongAdder waitingEdges = new LongAdder();
  private final Map<Reason, LongAdder> deadLetters = new EnumMap<>(Reason.class);
  private volatile LongConsumer latency = millis -> {};

  public JobStats() {
    for (Reason reason : Reason.values()) {
      deadLetters.put(reason, new LongAdder());
    }
  }

  public long edges() {
    return edges.sum();
  }

  public long covers() {
    return covers.sum();
  }

  public long spareEdges() {
    return spareEdges.sum();
  }

  public long vetoes() {
    return vetoes.sum();
  }

  public long duplicates() {
    return duplicates.sum();
  }

  public long withdrawals() {
    return withdrawals.sum();
  }

  public long brokenCovers() {
    return brokenCovers.sum();
  }

  public long rerouted() {
    return rerouted.sum();
  }

  /** Returns how many edges wait for a definition in this instance's partitions, to the second. */
  public long waitingEdges() {
    return waitingEdges.sum();
  }

  public long deadLetters(Reason reason) {
    return counter(reason).sum();
  }

  /** Has the stream threads report the milliseconds from each edge's timestamp to its color. */
  public void reportLatencyTo(LongConsumer listener) {
    latency = listener;
  }

  void addLatency(long millis) {
    latency.accept(Math.max(0, millis));
  }

  LongAdder counter(Reason reason) {
    return Objects.requireNonNull(deadLetters.get(reason));
  }
}
