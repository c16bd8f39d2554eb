package io.coverstream.stream.runtime;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How far this instance is through the changelogs that it must read before it can work. */
public final class RestoreProgress implements StateRestoreListener {
  private static final Logger LOG = LoggerFactory.getLogger(RestoreProgress.class);

  /** Counts changelog offsets, which compaction can make more than the records. */
  public record Status(int stores, long done, long total) {}

  private record Range(long start, long next, long end) {}

  private final Map<TopicPartition, Range> restoring = new ConcurrentHashMap<>();

  RestoreProgress() {}

  /** Returns the sums over the stores that are being restored now. */
  public Status status() {
    int stores = 0;
    long done = 0;
    long total = 0;
    for (Range range : restoring.values()) {
      stores++;
      done += Math.min(range.next(), range.end()) - range.start();
      total += range.end() - range.start();
    }
    return new Status(stores, done, total);
  }

  @Override
  public void onRestoreStart(TopicPartition changelog, String store, long start, long end) {
    restoring.put(changelog, new Range(start, start, Math.max(start, end)));
  }

  @Override
  public void onBatchRestored(TopicPartition changelog, String store, long last, long records) {
    restoring.computeIfPresent(
        changelog, (key, was) -> new Range(was.start(), last + 1, was.end()));
  }

  @Override
  public void onRestoreEnd(TopicPartition changelog, String store, long records) {
    restoring.remove(changelog);
    if (records > 0) {
      LOG.info("Restored {} records of {}", records, changelog);
    }
  }

  @Override
  public void onRestoreSuspended(TopicPartition changelog, String store, long records) {
    restoring.remove(changelog);
  }
}
