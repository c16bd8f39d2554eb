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
      };

  /**
   * One partition of an input topic.
   *
   * @param start the first offset that retention has left
   * @param end the offset after the last committed record
   * @param committed the consumer group's offset, or -1 if it has none
   */
  record Log(String topicId, long start, long end, long committed) {}

  /** Describes this partition of each input topic that has it, and waits for Kafka if need be. */
  Map<String, Log> describe(int partition);

  /**
   * Returns a time such that the job, on all its instances, has applied all that was sent before.
   */
  long readUpTo(long now);

  /** Called by each task that has used this, when it closes. */
  default void release() {}
}
