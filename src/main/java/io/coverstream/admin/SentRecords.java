package io.coverstream.admin;

import io.coverstream.wire.headers.RecordPosition;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.roaringbitmap.longlong.Roaring64NavigableMap;

/**
 * The positions of the records that a command has sent and the job has yet to answer. Thread-safe.
 */
public final class SentRecords {
  private final Map<TopicPartition, Roaring64NavigableMap> offsets = new HashMap<>();

  SentRecords() {}

  synchronized void add(RecordMetadata stored) {
    offsets
        .computeIfAbsent(
            new TopicPartition(stored.topic(), stored.partition()),
            first -> new Roaring64NavigableMap())
        .addLong(stored.offset());
  }

  /** Forgets a record, and returns whether it was one of these. */
  synchronized boolean remove(RecordPosition position) {
    Roaring64NavigableMap some =
        offsets.get(new TopicPartition(position.topic(), position.partition()));
    boolean found = some != null && some.contains(position.offset());
    if (some != null && found) {
      some.removeLong(position.offset());
    }
    return found;
  }

  public synchronized long count(String topic) {
    return offsets.entrySet().stream()
        .filter(each -> each.getKey().topic().equals(topic))
        .mapToLong(each -> each.getValue().getLongCardinality())
        .sum();
  }

  /** Returns, for each partition of a topic that has some, the offset after the last. */
  synchronized Map<TopicPartition, Long> ends(String topic) {
    Map<TopicPartition, Long> ends = new HashMap<>();
    offsets.forEach(
        (partition, some) -> {
          if (partition.topic().equals(topic) && !some.isEmpty()) {
            ends.put(partition, some.last() + 1);
          }
        });
    return ends;
  }
}
