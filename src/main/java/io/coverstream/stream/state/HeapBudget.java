package io.coverstream.stream.state;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The heap that the tasks of one instance share for decoded hypergraphs. Thread-safe. */
public final class HeapBudget {
  private final long limit;
  private final AtomicLong used = new AtomicLong();
  private final AtomicInteger tasks = new AtomicInteger();

  public HeapBudget(long limit) {
    this.limit = limit;
  }

  /** Returns the estimated bytes in use. */
  public long used() {
    return used.get();
  }

  void join() {
    tasks.incrementAndGet();
  }

  void leave(long held) {
    tasks.decrementAndGet();
    used.addAndGet(-held);
  }

  void add(long bytes) {
    used.addAndGet(bytes);
  }

  /** A task may hold more than its even share while the others leave room. */
  boolean mustShrink(long held) {
    return !hasRoom(held, 0);
  }

  boolean hasRoom(long held, long more) {
    return used.get() + more <= limit || held + more <= evenShare();
  }

  long evenShare() {
    return limit / Math.max(1, tasks.get());
  }
}
