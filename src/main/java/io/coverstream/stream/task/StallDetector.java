package io.coverstream.stream.task;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Finds the tasks that keep losing their transaction. Streams starts such a task again from its
 * last commit and reports it as running, so only the lack of progress gives it away. Thread-safe.
 */
public final class StallDetector {
  /** One or two lost transactions are the usual cost of a pause or a broker's restart. */
  private static final int STALLED_AFTER = 3;

  /** A task that has been away for this long has moved to another instance. */
  private static final long GONE_MS = 60_000;

  /**
   * Streams processes records in batches with no commit between, and sizes them by the records
   * before. A new thread starts with batches of one, which gets it past a run of slow records.
   */
  public static final class NeedsNewThread extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NeedsNewThread(int partition) {
      super("partition " + partition + " keeps losing its transaction");
    }
  }

  private static final class Attempts {
    long progress = -1;
    int fruitless;
    boolean worked;
    int ticksSinceWork;
    long closedAt = Long.MAX_VALUE;
  }

  private final Map<Integer, Attempts> partitions = new TreeMap<>();
  private boolean replacesThreads;

  public StallDetector() {}

  /** Returns the partitions that have failed to commit the same work several times running. */
  public synchronized List<Integer> stalled(long now) {
    return partitions.entrySet().stream()
        .filter(
            each ->
                each.getValue().fruitless >= STALLED_AFTER
                    && each.getValue().closedAt > now - GONE_MS)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Lets {@link #started} throw {@link NeedsNewThread}, for a caller that will replace it. */
  public synchronized void replaceThreads() {
    replacesThreads = true;
  }

  /** Notes that a task starts from committed state in which this much has been applied. */
  synchronized void started(int partition, long progress) {
    Attempts attempts = partitions.computeIfAbsent(partition, first -> new Attempts());
    boolean lostItsWork = attempts.worked && attempts.progress == progress;
    attempts.fruitless =
        attempts.progress != progress ? 0 : attempts.fruitless + (lostItsWork ? 1 : 0);
    attempts.progress = progress;
    attempts.worked = false;
    attempts.ticksSinceWork = 0;
    if (lostItsWork && replacesThreads && attempts.fruitless == STALLED_AFTER - 1) {
      throw new NeedsNewThread(partition);
    }
    attempts.closedAt = Long.MAX_VALUE;
  }

  /** Notes a round of housekeeping. Work that has outlived a few has been committed. */
  synchronized void ticked(int partition, long progress) {
    Attempts attempts = Objects.requireNonNull(partitions.get(partition));
    if (progress != attempts.progress && ++attempts.ticksSinceWork > 2) {
      attempts.fruitless = 0;
    }
  }

  synchronized void closed(int partition, long progress, long now) {
    Attempts attempts = Objects.requireNonNull(partitions.get(partition));
    attempts.worked = progress != attempts.progress;
    attempts.closedAt = now;
  }
}
