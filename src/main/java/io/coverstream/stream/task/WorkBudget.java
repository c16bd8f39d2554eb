package io.coverstream.stream.task;

/**
 * How much more work may be done before Streams next has a chance to commit. A transaction times
 * out after 10 s by default, and work that never fits in one would be repeated for ever.
 */
final class WorkBudget {
  private long bytes;
  private long nanos;

  WorkBudget(long bytes, long nanos) {
    this.bytes = bytes;
    this.nanos = nanos;
  }

  boolean isSpent() {
    return bytes <= 0 || nanos <= 0;
  }

  long bytes() {
    return bytes;
  }

  /** Charges for some work, which began at {@code start} on {@link System#nanoTime}. */
  void spend(long weight, long start) {
    bytes -= weight;
    nanos -= System.nanoTime() - start;
  }
}
