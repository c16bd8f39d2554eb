package io.coverstream.offline;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Looks for as many disjoint covers as it can, on two threads.
 *
 * <p>Each thread runs a {@link LocalSearch}. They meet after every round, and one that has fallen
 * behind starts again from the other's covers. That is enough where edges are plentiful. When it
 * first slows down, each thread builds a new coloring with {@link GreedyCovers}, which wastes less:
 * one saves edges, and the other scarce nodes. The local searches then go on from the best.
 *
 * <p>A round is a fixed amount of work and not of time, so a search that reaches its goal in good
 * time gives the same colors on any machine.
 */
public final class OfflineSearch {
  static final double GAIN_TO_SAVE_EDGES = 0.3;
  static final double GAIN_TO_SAVE_NODES = 0.01;

  /** Each greedy cover reads the whole hypergraph. Past this much work, it is not worth waiting. */
  private static final long MAX_GREEDY_WORK = 500_000_000;

  /** A round must outlast a new start, which reads the hypergraph a few times. */
  private static final long READS_PER_ROUND = 20;

  /** A search has slowed down when its last round's pace would need more rounds than this. */
  private static final long MAX_FAST_ROUNDS = 10;

  /** A few milliseconds. */
  private static final long WORK_BETWEEN_CHECKS = 2_000_000;

  private final InMemoryHypergraph hypergraph;
  private final int goal;
  private final long allowedNanos;
  private final DoubleConsumer progress;
  private long spentNanos;

  private record Timed<T>(T result, long nanos) {}

  private OfflineSearch(
      InMemoryHypergraph hypergraph, int goal, Duration time, DoubleConsumer progress) {
    this.hypergraph = hypergraph;
    this.goal = goal;
    this.allowedNanos = time.toNanos();
    this.progress = progress;
  }

  /**
   * Searches until it reaches the bound, or the target, or the time is spent. No cover of the
   * result has an edge that it does not need.
   *
   * @param start covers to improve on; the result has no fewer, unless the target is lower
   * @param target the most covers wanted, or 0 for as many as there can be
   * @param time the processor time for each thread
   * @param progress is told the share of the time that is spent, on the calling thread
   */
  public static OfflineColoring run(
      InMemoryHypergraph hypergraph,
      OfflineColoring start,
      long target,
      Duration time,
      DoubleConsumer progress) {
    int goal =
        (int)
            Math.min(
                Math.min(hypergraph.bound(), hypergraph.edgeCount()),
                target > 0 ? target : Long.MAX_VALUE);
    OfflineSearch search = new OfflineSearch(hypergraph, goal, time, progress);
    OfflineColoring early = search.improve(start, true);
    return search.improve(search.build(early), false).trimmed(goal);
  }

  private OfflineColoring build(OfflineColoring start) {
    if (isOver(start.covers())
        || hypergraph.requirements().tolerance() > 0
        || goal * hypergraph.size() > MAX_GREEDY_WORK) {
      return start;
    }
    List<OfflineColoring> built =
        inParallel(
            stop -> new GreedyCovers(hypergraph, GAIN_TO_SAVE_EDGES).build(goal, stop),
            stop -> new GreedyCovers(hypergraph, GAIN_TO_SAVE_NODES).build(goal, stop));
    return Stream.of(built.get(0), built.get(1), start)
        .max(Comparator.comparingInt(OfflineColoring::covers))
        .orElseThrow();
  }

  private OfflineColoring improve(OfflineColoring start, boolean whileFast) {
    if (isOver(start.covers())) {
      return start;
    }
    long seed = 0;
    LocalSearch leader = new LocalSearch(hypergraph, start, goal, ++seed);
    LocalSearch rival = new LocalSearch(hypergraph, start, goal, ++seed);
    while (!isOver(leader.covers())) {
      if (rival.covers() < leader.covers()) {
        rival = new LocalSearch(hypergraph, leader.coloring(), goal, ++seed);
      }
      int before = leader.covers();
      List<LocalSearch> both = inParallel(round(leader), round(rival));
      if (rival.covers() > leader.covers()) {
        leader = both.get(1);
        rival = both.get(0);
      }
      if (whileFast && (leader.covers() - before) * MAX_FAST_ROUNDS < goal - before) {
        break;
      }
    }
    return leader.coloring();
  }

  private Function<BooleanSupplier, LocalSearch> round(LocalSearch search) {
    long checks = 10 + READS_PER_ROUND * hypergraph.size() / WORK_BETWEEN_CHECKS;
    return stop -> {
      for (long check = 0; check < checks && !stop.getAsBoolean(); check++) {
        search.advance(WORK_BETWEEN_CHECKS);
      }
      return search;
    };
  }

  private boolean isOver(int covers) {
    return covers >= goal || spentNanos >= allowedNanos;
  }

  /** Runs two tasks, each with a test of whether the time is spent, and charges the slower. */
  private <T> List<T> inParallel(
      Function<BooleanSupplier, T> first, Function<BooleanSupplier, T> second) {
    CompletableFuture<Timed<T>> other =
        CompletableFuture.supplyAsync(() -> timed(second), OfflineSearch::startThread);
    Timed<T> mine = timed(first);
    Timed<T> theirs;
    try {
      theirs = other.join();
    } catch (CompletionException e) {
      // The commands explain a lack of memory, whichever thread meets it.
      if (e.getCause() instanceof OutOfMemoryError lack) {
        throw lack;
      }
      throw e;
    }
    spentNanos += Math.max(mine.nanos(), theirs.nanos());
    progress.accept(Math.min(1, (double) spentNanos / allowedNanos));
    return List.of(mine.result(), theirs.result());
  }

  private <T> Timed<T> timed(Function<BooleanSupplier, T> task) {
    long left = allowedNanos - spentNanos;
    long start = CpuClock.nanos();
    T result = task.apply(() -> CpuClock.nanos() - start >= left);
    return new Timed<>(result, CpuClock.nanos() - start);
  }

  private static void startThread(Runnable task) {
    Thread thread = new Thread(task, "offline-search");
    thread.setDaemon(true);
    thread.start();
  }
}
