package io.coverstream.stream.store;

import java.util.Map;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Gives each changelog record the time at which it is sent. Streams would give it the timestamp of
 * the input in hand, which is a user's: a broker may refuse that as too early or too late, and the
 * job would then fail on the same input at every start.
 */
public final class ChangelogTimestamps implements ProducerInterceptor<Object, Object> {
  /** Kafka's producer calls this. */
  public ChangelogTimestamps() {}

  @Override
  public ProducerRecord<Object, Object> onSend(ProducerRecord<Object, Object> record) {
    if (!Stores.isChangelog(record.topic())) {
      return record;
    }
    return new ProducerRecord<>(
        record.topic(), record.partition(), null, record.key(), record.value(), record.headers());
  }

  @Override
  public void configure(Map<String, ?> configs) {}

  @Override
  public void close() {}
}
