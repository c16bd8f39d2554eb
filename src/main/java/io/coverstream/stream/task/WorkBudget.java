package io.coverstream.stream.task;

import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/**
 * How long a task may go on releasing records before it lets its thread poll, commit and serve the
 * other tasks. The time between two steps earns the time for the next, so that the tasks that have
 * a backlog take two thirds of a thread together, in steps of a quarter of a second.
 */
final class WorkBudget {
  private static final long MAX_STEP_NANOS = 250_000_000;

  /** Each step has a cost of its own, so none is begun with less. */
  private static final long MIN_STEP_NANOS = 2_000_000;

  private final LongSupplier clock;
  private final IntSupplier busyTasks;
  private long credit = MAX_STEP_NANOS;
  private long since;

  /** Takes a clock in nanoseconds, and the number of tasks that have a backlog. */
  WorkBudget(LongSupplier clock, IntSupplier busyTasks) {
    this.clock = clock;
    this.busyTasks = busyTasks;
    since = clock.getAsLong();
  }

  /** Begins a step if there is time for one. Then {@link #stop} must follow. */
  boolean start() {
    int tasks = Math.max(1, busyTasks.getAsInt());
    long max = Math.max(2 * MIN_STEP_NANOS, MAX_STEP_NANOS / tasks);
    credit = Math.min(max, credit + 2 * lap() / (3L * tasks - 2));
    return credit >= MIN_STEP_NANOS;
  }

  /** Returns the nanoseconds that the step has left. */
  long left() {
    return credit - (clock.getAsLong() - since);
  }

  void stop() {
    credit -= lap();
  }

  /** Adds to the next step, which is never longer for it than the longest. */
  void earn(long nanos) {
    credit += nanos;
  }

  private long lap() {
    long before = since;
    since = clock.getAsLong();
    return since - before;
  }
}
