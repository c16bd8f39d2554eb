package io.coverstream.admin;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.clients.Polling;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.state.ChangeAnswer;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.Stores;
import io.coverstream.wire.ValueDecoder;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.RecordPosition;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;

/** Waits for the job's answers to what a command sends. Open it before sending. */
public final class JobAnswers implements AutoCloseable {
  private final Settings settings;
  private final TopicNames topics;
  private final String group;
  private final Duration timeout;
  private final Map<String, TopicReader> readers = new HashMap<>();

  private final Map<Bytes, Consumer<ChangeAnswer>> wanted = new HashMap<>();

  private JobAnswers(Settings settings, Duration timeout) {
    this.settings = settings;
    this.timeout = timeout;
    topics = settings.topics();
    group = settings.applicationId();
  }

  /** Prepares for {@link #ofChanges}. The time-out is for each next answer. */
  public static JobAnswers toChanges(Settings settings, Duration timeout) {
    JobAnswers answers = new JobAnswers(settings, timeout);
    return answers.follow(answers.answerTopic());
  }

  /** Prepares for {@link #refusals}. */
  public static JobAnswers toRecords(Settings settings, Duration timeout) {
    JobAnswers answers = new JobAnswers(settings, timeout);
    return answers.follow(answers.topics.deadLetters()).follow(answers.topics.assignments());
  }

  /** Names a change that has been sent, and what is to hear its answer in {@link #ofChanges}. */
  public void expect(String hypergraph, String change, Consumer<ChangeAnswer> listener) {
    wanted.put(Bytes.wrap(StoreKeys.change(hypergraph, change)), listener);
  }

  /** Waits for the answer to each change that is expected. */
  public void ofChanges() {
    await(
        wanted::size,
        () -> {
          for (ConsumerRecord<byte[], byte[]> row : reader(answerTopic()).poll()) {
            Consumer<ChangeAnswer> listener =
                row.value() == null ? null : wanted.remove(Bytes.wrap(row.key()));
            if (listener != null) {
              listener.accept(ChangeAnswer.decode(row.value()));
            }
          }
        });
  }

  /**
   * Waits until the job has read each definition and answered each edge, and hands over the dead
   * letters.
   */
  public void refusals(SentRecords sent, Consumer<DeadLetter> listener) {
    Consumer<ConsumerRecord<byte[], byte[]>> refusal =
        record ->
            DeadLetter.in(record.headers())
                .filter(letter -> !letter.isNotice() && sent.remove(letter.origin()))
                .ifPresent(listener);
    if (sent.count(topics.hypergraphs()) > 0) {
      // A definition that is accepted has no answer.
      try (TopicAdmin admin = new TopicAdmin(settings)) {
        awaitRead(admin, sent.ends(topics.hypergraphs()));
        if (admin.requireTopic(topics.reroute()) != admin.requireTopic(topics.hypergraphs())) {
          awaitRead(admin, admin.decidedEnds(topics.reroute()));
        }
        Map<TopicPartition, Long> written = admin.decidedEnds(topics.deadLetters());
        TopicReader letters = reader(topics.deadLetters());
        while (!letters.hasPassed(written)) {
          letters.poll().forEach(refusal);
        }
      }
    }
    ValueDecoder<ColorAssignment> decoder = new ValueDecoder<>(ColorAssignment.class, settings);
    await(
        () -> sent.count(topics.hyperedges()),
        () -> {
          ConsumerRecords<byte[], byte[]> assignments = reader(topics.assignments()).poll();
          for (ConsumerRecord<byte[], byte[]> record : assignments) {
            ColorAssignment answer = decoder.decode(record);
            sent.remove(
                new RecordPosition(
                    topics.hyperedges(), answer.getSourcePartition(), answer.getSourceOffset()));
          }
          reader(topics.deadLetters()).poll(Duration.ZERO).forEach(refusal);
        });
  }

  @Override
  public void close() {
    readers.values().forEach(TopicReader::close);
  }

  /** A change's answer is a row of the job's state, since no output topic could carry it. */
  private String answerTopic() {
    return Stores.changelog(group, Stores.EDGES);
  }

  private JobAnswers follow(String topic) {
    try {
      TopicReader reader = new TopicReader(settings, topic);
      readers.put(topic, reader);
      reader.seek(reader.ends());
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private TopicReader reader(String topic) {
    return Objects.requireNonNull(readers.get(topic));
  }

  private void awaitRead(TopicAdmin admin, Map<TopicPartition, Long> ends) {
    Polling.until(
        timeout,
        () -> {
          Map<TopicPartition, Long> committed = admin.committed(group);
          return ends.entrySet().stream()
              .allMatch(end -> committed.getOrDefault(end.getKey(), 0L) >= end.getValue());
        },
        late(1));
  }

  private void await(LongSupplier left, Runnable poll) {
    long progress = System.nanoTime();
    for (long before = left.getAsLong(); before > 0; before = left.getAsLong()) {
      poll.run();
      if (left.getAsLong() < before) {
        progress = System.nanoTime();
      } else if (System.nanoTime() - progress > timeout.toNanos()) {
        throw new KafkaException(late(before));
      }
    }
  }

  private String late(long unanswered) {
    return "the job has not answered %d of the records in %d s. They are in Kafka and still count; check that the job runs and that the hypergraph is defined"
        .formatted(unanswered, timeout.toSeconds());
  }
}
