package io.coverstream.stream;

import io.coverstream.stream.offsets.InputTopicOffsets;
import java.util.Map;

/** A cluster's word on the topic of edges, for a test to change. */
final class FakeInputTopicOffsets implements InputTopicOffsets {
  String topicId = "first";
  long start;
  long end = 1_000_000;
  long committed = -1;
  boolean isJobsOffset;
  long readUpTo = Long.MAX_VALUE;
  int lookups;

  @Override
  public Map<String, Log> describe(int partition) {
    lookups++;
    return Map.of("hyperedges", new Log(topicId, start, end, committed, isJobsOffset));
  }

  @Override
  public long readUpTo(long now) {
    return readUpTo;
  }

  @Override
  public long definitionsReadUpTo(long now) {
    return readUpTo;
  }
}
