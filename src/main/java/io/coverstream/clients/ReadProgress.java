package io.coverstream.clients;

import io.coverstream.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Finds out, over several looks, when the job has read what was sent to some of its input
 * partitions. It notes where they end, and waits for the job's group to commit that far. Then it
 * does the same for the reroute topic, which by then has all that was to be passed on.
 */
public final class ReadProgress {
  private final Settings settings;
  private final TopicAdmin admin;
  private final Supplier<List<TopicPartition>> inputs;
  private long readUpTo;
  private long targetTime;
  private boolean targetIsReroute;
  private @Nullable Map<TopicPartition, Long> target;
  private Map<TopicPartition, Long> lastCommitted = Map.of();

  public ReadProgress(Settings settings, TopicAdmin admin, Supplier<List<TopicPartition>> inputs) {
    this.settings = settings;
    this.admin = admin;
    this.inputs = inputs;
  }

  /** Takes a look, and returns a time before which all that was sent has been read, or else 0. */
  public long check(long now) {
    Map<TopicPartition, Long> ends = target;
    // After a failure, the next look starts afresh.
    target = null;
    if (ends == null) {
      targetTime = now;
      targetIsReroute = false;
      ends = admin.ends(inputs.get(), IsolationLevel.READ_UNCOMMITTED);
    }
    Map<TopicPartition, Long> committed = admin.committed(settings.applicationId());
    boolean reached = hasReached(ends, committed);
    if (reached && !targetIsReroute) {
      targetIsReroute = true;
      ends =
          admin.ends(
              admin.partitions(List.of(settings.topics().reroute())),
              IsolationLevel.READ_UNCOMMITTED);
      reached = hasReached(ends, committed);
    }
    lastCommitted = committed;
    target = reached ? null : ends;
    readUpTo = reached ? targetTime : readUpTo;
    return readUpTo;
  }

  private boolean hasReached(Map<TopicPartition, Long> ends, Map<TopicPartition, Long> committed) {
    return ends.entrySet().stream()
        .allMatch(
            end -> {
              long offset = committed.getOrDefault(end.getKey(), 0L);
              boolean atRest = offset == lastCommitted.getOrDefault(end.getKey(), 0L);
              return offset >= end.getValue()
                  || (atRest && isEmpty(end.getKey(), offset, end.getValue()));
            });
  }

  /**
   * The offsets that are left may be transaction markers or aborted records, or be deleted. An open
   * transaction hides what follows it, which may be committed.
   */
  private boolean isEmpty(TopicPartition partition, long from, long to) {
    return admin.ends(List.of(partition), IsolationLevel.READ_COMMITTED).getOrDefault(partition, 0L)
            >= to
        && !TopicReader.hasRecord(settings, partition, from, to);
  }
}
