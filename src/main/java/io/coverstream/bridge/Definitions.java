package io.coverstream.bridge;

import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.TopicReader;
import io.coverstream.wire.ValueDecoder;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** The definition that {@code --define-like} gives, and which ids have one already. Thread-safe. */
final class Definitions {
  final Hypergraph model;

  /** The partitions that have a definition of the id with no tombstone after it. */
  private final Map<String, BitSet> open = new ConcurrentHashMap<>();

  private volatile CompletableFuture<?> follower = new CompletableFuture<>();

  Definitions(Hypergraph model) {
    this.model = model;
  }

  /** Reads the topic of definitions to its end, and then on a thread of its own until the stop. */
  void follow(TopicReader reader, CompletableFuture<?> stop) {
    for (Map<TopicPartition, Long> ends = reader.ends(); !reader.hasPassed(ends); ) {
      reader.poll().forEach(this::add);
    }
    Runnable reading =
        () -> {
          try (reader) {
            while (!stop.isDone()) {
              reader.poll().forEach(this::add);
            }
          }
        };
    follower = CompletableFuture.runAsync(reading, task -> new Thread(task, "definitions").start());
  }

  void add(ConsumerRecord<byte[], byte[]> record) {
    open.compute(
        ValueDecoder.keyOf(record),
        (id, known) -> {
          BitSet partitions = known == null ? new BitSet() : known;
          partitions.set(record.partition(), record.value() != null);
          return partitions.isEmpty() ? null : partitions;
        });
  }

  /** Throws the follower's failure, if it has had one. */
  boolean isOpen(String id) {
    var unused = follower.getNow(null);
    return open.containsKey(id);
  }
}
