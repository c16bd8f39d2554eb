package io.coverstream.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.InputHeaders;
import io.coverstream.wire.headers.RecordPosition;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.Roaring64NavigableMap;

/**
 * Sends dead letters back to the partitions they came from.
 *
 * <p>Each copy has a header with the offset of its original. So the input topics themselves say
 * what has been sent back, even after an interrupted run. A copy that fails again becomes a dead
 * letter of its own, which only a later run sees.
 */
public final class DeadLetterReplay implements AutoCloseable {

  private static final int MAX_IN_FLIGHT = 10_000;

  /** Hears what became of each chosen dead letter, in order, once Kafka has answered. */
  public interface Listener {
    void accept(ConsumerRecord<byte[], byte[]> record, DeadLetter letter, String outcome);
  }

  public record Totals(long sent, long sentBefore, long failed) {}

  private record Pending(
      ConsumerRecord<byte[], byte[]> record, DeadLetter letter, String outcome, Future<?> stored) {}

  private static final String SENT = "sent";
  private static final String WOULD_SEND = "would-send";
  private static final String SENT_BEFORE = "sent-before";
  private static final Future<?> NOT_SENT = CompletableFuture.completedFuture(null);

  private final Settings settings;
  private final TopicNames topics;
  private final BiPredicate<ConsumerRecord<byte[], byte[]>, DeadLetter> choice;
  private final TopicReader deadLetters;
  private final Map<TopicPartition, Long> ends;
  private final Map<String, TopicReader> inputs = new HashMap<>();
  private final Map<TopicPartition, Long> oldestChosen = new HashMap<>();
  private final Map<TopicPartition, Roaring64NavigableMap> copied = new HashMap<>();
  private final Map<String, Long> outcomes = new HashMap<>();
  private @Nullable Producer<byte[], byte[]> producer;

  /** Fixes which dead letters there are, and shows each of them to {@code choice}. */
  public DeadLetterReplay(
      Settings settings, BiPredicate<ConsumerRecord<byte[], byte[]>, DeadLetter> choice) {
    this.settings = settings;
    this.choice = choice;
    topics = settings.topics();
    deadLetters = new TopicReader(settings, topics.deadLetters());
    ends = deadLetters.ends();
    forEachChosen(
        (record, letter) ->
            oldestChosen.merge(partitionOf(letter.origin()), letter.origin().offset(), Math::min));
  }

  public Totals run(boolean dryRun, Listener listener) {
    for (String topic : List.of(topics.hypergraphs(), topics.hyperedges())) {
      findCopies(topic);
    }
    Queue<Pending> inFlight = new ArrayDeque<>();
    forEachChosen(
        (record, letter) -> {
          inFlight.add(sendBack(record, letter, dryRun));
          while (!inFlight.isEmpty()
              && (inFlight.size() > MAX_IN_FLIGHT || inFlight.element().stored().isDone())) {
            settle(inFlight.remove(), listener);
          }
        });
    inFlight.forEach(pending -> settle(pending, listener));
    long sent = outcomes.getOrDefault(dryRun ? WOULD_SEND : SENT, 0L);
    long before = outcomes.getOrDefault(SENT_BEFORE, 0L);
    return new Totals(
        sent, before, outcomes.values().stream().reduce(0L, Long::sum) - sent - before);
  }

  @Override
  public void close() {
    if (producer != null) {
      producer.close(Duration.ZERO);
    }
    deadLetters.close();
    inputs.values().forEach(TopicReader::close);
  }

  private void forEachChosen(BiConsumer<ConsumerRecord<byte[], byte[]>, DeadLetter> visitor) {
    deadLetters.seek(deadLetters.beginnings());
    deadLetters.readUpTo(
        ends,
        record -> {
          DeadLetter.in(record.headers())
              .filter(letter -> !letter.isNotice() && choice.test(record, letter))
              .ifPresent(letter -> visitor.accept(record, letter));
          return true;
        });
  }

  /** A copy comes after its original, so the search starts at the oldest of those. */
  private void findCopies(String topic) {
    TopicReader reader = new TopicReader(settings, topic);
    inputs.put(topic, reader);
    Map<TopicPartition, Long> upTo = new HashMap<>(reader.ends());
    upTo.keySet().retainAll(oldestChosen.keySet());
    for (TopicPartition partition : upTo.keySet()) {
      copied.put(partition, new Roaring64NavigableMap());
      reader.seek(Map.of(partition, Math.max(0, oldestChosen.getOrDefault(partition, 0L))));
    }
    reader.readUpTo(
        upTo,
        record -> {
          Header mark = record.headers().lastHeader(InputHeaders.REPLAY_OF);
          String offset =
              mark == null || mark.value() == null ? "" : new String(mark.value(), UTF_8);
          Roaring64NavigableMap offsets = copied.get(new TopicPartition(topic, record.partition()));
          if (!offset.isEmpty() && offsets != null && offset.matches("[0-9]{1,18}")) {
            offsets.addLong(Long.parseLong(offset));
          }
          return true;
        });
  }

  private Pending sendBack(
      ConsumerRecord<byte[], byte[]> record, DeadLetter letter, boolean dryRun) {
    RecordPosition origin = letter.origin();
    Roaring64NavigableMap offsets = copied.get(partitionOf(origin));
    if (offsets == null || origin.offset() < 0) {
      return new Pending(record, letter, "not-from-our-inputs", NOT_SENT);
    }
    if (offsets.contains(origin.offset())) {
      return new Pending(record, letter, SENT_BEFORE, NOT_SENT);
    }
    ConsumerRecord<byte[], byte[]> original = letter.truncated() ? fetch(origin) : record;
    if (original == null) {
      return new Pending(record, letter, "original-gone", NOT_SENT);
    }
    offsets.addLong(origin.offset());
    if (dryRun) {
      return new Pending(record, letter, WOULD_SEND, NOT_SENT);
    }
    Headers headers = InputHeaders.forCopy(original.headers());
    headers.add(InputHeaders.REPLAY_OF, Long.toString(origin.offset()).getBytes(UTF_8));
    if (producer == null) {
      producer = KafkaClients.producer(settings);
    }
    ProducerRecord<byte[], byte[]> copy =
        new ProducerRecord<>(
            origin.topic(), origin.partition(), original.key(), original.value(), headers);
    return new Pending(record, letter, SENT, producer.send(copy));
  }

  private @Nullable ConsumerRecord<byte[], byte[]> fetch(RecordPosition origin) {
    TopicReader reader = inputs.get(origin.topic());
    TopicPartition partition = partitionOf(origin);
    if (reader == null || origin.offset() >= reader.ends().getOrDefault(partition, 0L)) {
      return null;
    }
    return reader.first(partition, origin.offset(), origin.offset() + 1);
  }

  private void settle(Pending pending, Listener listener) {
    String outcome = pending.outcome();
    try {
      pending.stored().get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof RecordTooLargeException)) {
        throw new KafkaException(
            "Kafka did not take a record; running the command again is safe", e.getCause());
      }
      outcome = "too-large-to-send";
    }
    outcomes.merge(outcome, 1L, Long::sum);
    listener.accept(pending.record(), pending.letter(), outcome);
  }

  private static TopicPartition partitionOf(RecordPosition origin) {
    return new TopicPartition(origin.topic(), origin.partition());
  }
}
