package io.coverstream.clients;

import io.coverstream.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads the committed records of all partitions of one topic. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration SILENCE_TIMEOUT = Duration.ofSeconds(60);

  private final Consumer<byte[], byte[]> consumer;
  private final List<TopicPartition> partitions;

  /** Starts at the topic's beginning. */
  public TopicReader(Settings settings, String topic) {
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      partitions =
          IntStream.range(0, admin.requireTopic(topic))
              .mapToObj(partition -> new TopicPartition(topic, partition))
              .toList();
    }
    consumer = KafkaClients.consumer(settings);
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
  }

  /** Returns whether a partition has a committed record from one offset to before another. */
  public static boolean hasRecord(Settings settings, TopicPartition partition, long from, long to) {
    try (TopicReader reader = new TopicReader(settings, partition.topic())) {
      return reader.first(partition, from, to) != null;
    }
  }

  /** Returns, by partition, the first offset that retention has left. */
  public Map<TopicPartition, Long> beginnings() {
    return consumer.beginningOffsets(partitions);
  }

  /** Returns, by partition, the offset past the last record that is committed now. */
  public Map<TopicPartition, Long> ends() {
    return consumer.endOffsets(partitions);
  }

  public void seek(Map<TopicPartition, Long> offsets) {
    offsets.forEach(consumer::seek);
  }

  /** Returns the next records, or none after a short wait. */
  public ConsumerRecords<byte[], byte[]> poll() {
    return poll(POLL);
  }

  public ConsumerRecords<byte[], byte[]> poll(Duration wait) {
    return consumer.poll(wait);
  }

  /** Returns whether all records before these offsets have been polled. */
  public boolean hasPassed(Map<TopicPartition, Long> offsets) {
    return offsets.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  /**
   * Visits the records before {@code ends}, in those partitions only, until the visitor says no.
   */
  public void readUpTo(
      Map<TopicPartition, Long> ends, Predicate<ConsumerRecord<byte[], byte[]>> visitor) {
    Map<TopicPartition, Long> open = new HashMap<>(ends);
    long lastProgress = System.nanoTime();
    try {
      while (keepUnfinished(open)) {
        ConsumerRecords<byte[], byte[]> records = poll();
        for (TopicPartition partition : records.partitions()) {
          long end = open.getOrDefault(partition, 0L);
          for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
            if (record.offset() < end && !visitor.test(record)) {
              return;
            }
          }
        }
        if (!records.nextOffsets().isEmpty()) {
          lastProgress = System.nanoTime();
        } else if (System.nanoTime() - lastProgress > SILENCE_TIMEOUT.toNanos()) {
          throw new KafkaException("Kafka has stopped answering for " + open.keySet());
        }
      }
    } finally {
      consumer.resume(partitions);
    }
  }

  /** Returns a partition's first committed record from one offset to before another, if any. */
  public @Nullable ConsumerRecord<byte[], byte[]> first(
      TopicPartition partition, long from, long to) {
    List<ConsumerRecord<byte[], byte[]>> found = new ArrayList<>();
    consumer.seek(partition, from);
    readUpTo(Map.of(partition, to), record -> !found.add(record));
    return found.isEmpty() ? null : found.get(0);
  }

  /** Visits every record that is committed now, from the present position. */
  public void readAll(java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    readUpTo(
        ends(),
        record -> {
          visitor.accept(record);
          return true;
        });
  }

  @Override
  public void close() {
    consumer.close();
  }

  private boolean keepUnfinished(Map<TopicPartition, Long> open) {
    open.entrySet().removeIf(end -> consumer.position(end.getKey()) >= end.getValue());
    Collection<TopicPartition> done =
        partitions.stream().filter(p -> !open.containsKey(p)).toList();
    consumer.pause(done);
    return !open.isEmpty();
  }
}
