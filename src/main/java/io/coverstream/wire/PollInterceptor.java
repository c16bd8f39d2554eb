package io.coverstream.wire;

import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Ticks whenever a thread polls records, so that the serdes know how long "no such schema" stays
 * true: a schema is registered before its records are sent, so an answer holds for every record
 * that was polled before the question was asked.
 *
 * <p>Install it under {@code interceptor.classes} on a consumer of raw bytes. A thread that uses it
 * must not decode records from a consumer that lacks it.
 */
public final class PollInterceptor implements ConsumerInterceptor<Object, Object> {
  /** The reading on a thread that does not poll through this interceptor. */
  static final long STOPPED = 0;

  private static final AtomicLong TICKS = new AtomicLong();
  private static final ThreadLocal<Long> LAST_POLL = ThreadLocal.withInitial(() -> STOPPED);

  /** Kafka's consumer calls this. */
  public PollInterceptor() {}

  /** Returns a number that changes whenever this thread receives more records. */
  static long now() {
    return LAST_POLL.get();
  }

  @Override
  public ConsumerRecords<Object, Object> onConsume(ConsumerRecords<Object, Object> records) {
    if (!records.isEmpty()) {
      LAST_POLL.set(TICKS.incrementAndGet());
    }
    return records;
  }

  @Override
  public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

  @Override
  public void configure(Map<String, ?> configs) {}

  @Override
  public void close() {
    LAST_POLL.remove();
  }
}
