package io.coverstream.stream.offsets;

import java.util.Map;

/** What Kafka says about the job's input topics, which Streams does not tell a processor. */
public interface InputTopicOffsets {
  /** For a {@code TopologyTestDriver}, which has no cluster and is never behind. */
  InputTopicOffsets NONE =
      new InputTopicOffsets() {
        @Override
        public Map<String, Log> describe(int partition) {
          return Map.of();
        }

        @Override
        public long readUpTo(long now) {
          return now;
        }

        @Override
        public long definitionsReadUpTo(long now) {
          return Long.MAX_VALUE;
        }
      };

  /**
   * One partition of an input topic.
   *
   * @param start the first offset that retention has left
   * @param end the offset after the last committed record
   * @param committed the consumer group's offset, or -1 if it has none
   * @param isJobsOffset whether the job committed that offset, and no tool has set it since
   */
  record Log(String topicId, long start, long end, long committed, boolean isJobsOffset) {}

  /** Describes this partition of each input topic that has it, and waits for Kafka if need be. */
  Map<String, Log> describe(int partition);

  /** Returns whether a partition has a committed record from one offset to before another. */
  default boolean hasRecord(String topic, int partition, long from, long to) {
    return from < to;
  }

  /**
   * Returns a time such that the job, on all its instances, has applied all that was sent before.
   */
  long readUpTo(long now);

  /** As {@link #readUpTo}, for the definitions and tombstones alone. */
  long definitionsReadUpTo(long now);

  /** Called by each task that has used this, when it closes. */
  default void release() {}
}
