package io.coverstream.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.Polling;
import io.coverstream.clients.ReadProgress;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.NodeNames;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.input.CheckedChange;
import io.coverstream.stream.input.CheckedDefinition;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.InputHeaders;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Produces one hypergraph's records, in order, and stops at the first that Kafka refuses. */
public final class HypergraphProducer implements AutoCloseable {
  private static final Duration CATCH_UP = Duration.ofSeconds(1);

  private byte[] key;
  private final TopicNames topics;
  private final Serializer<Hypergraph> definitions;
  private final Serializer<Hyperedge> edges;
  private final Serializer<Change> changes;
  private final Settings settings;
  private final Map<String, Integer> partitions = new HashMap<>();
  private final SentRecords sent = new SentRecords();
  private final Producer<byte[], byte[]> producer;
  private final AtomicReference<Exception> failure = new AtomicReference<>();

  public HypergraphProducer(Settings settings, String hypergraph) {
    this.settings = settings;
    key = keyOf(hypergraph);
    topics = settings.topics();
    definitions = AvroSerdes.of(Hypergraph.class, settings.given()).serializer();
    edges = AvroSerdes.of(Hyperedge.class, settings.given()).serializer();
    changes = AvroSerdes.of(Change.class, settings.given()).serializer();
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      admin.requireTopic(topics.hypergraphs());
    }
    producer = KafkaClients.producer(settings);
  }

  /** Makes the next records those of another hypergraph. */
  public HypergraphProducer turnTo(String hypergraph) {
    key = keyOf(hypergraph);
    return this;
  }

  /** Returns a hypergraph's id as a key, and refuses one that the job would. */
  public static byte[] keyOf(String hypergraph) {
    byte[] key = hypergraph.getBytes(UTF_8);
    if (key.length == 0 || key.length > Limits.NAME_BYTES) {
      throw new UsageException("a hypergraph's id takes from 1 to " + Limits.NAME_BYTES + " bytes");
    }
    return key;
  }

  /** Returns the record that opens a hypergraph. Names that are 1 to n go as their count. */
  public static Hypergraph definition(
      NodeNames names, Requirements requirements, PolicySettings policy, boolean ignoreUnknown) {
    List<CharSequence> listed = new ArrayList<>();
    if (!names.isNumbered()) {
      IntStream.range(0, names.size()).forEach(node -> listed.add(names.name(node)));
    }
    Map<CharSequence, Integer> needs = new LinkedHashMap<>();
    requirements.needs().forEach((node, need) -> needs.put(names.name(node), need));
    return new Hypergraph(
        listed,
        listed.isEmpty() ? names.size() : null,
        policy.policy() + (requirements.isPlain() ? "" : CheckedDefinition.FORMAT_2),
        given(policy.targetCovers()),
        given(policy.seed()),
        given(policy.knownDegree()),
        ignoreUnknown,
        needs,
        requirements.tolerance(),
        requirements.withdrawals());
  }

  public void define(Hypergraph definition) {
    send(topics.hypergraphs(), null, definitions, definition);
    flush();
  }

  /**
   * Sends changes, to take effect in order after all that any producer has sent. A close also comes
   * before all that is sent later. Call {@link #flush} afterwards.
   *
   * <p>Producers pick partitions in different ways. So unless the job has read the other partitions
   * to their ends, each of them gets a part of the first change; the rest follow that one. A close
   * always has such parts, and one in every partition of the definitions.
   *
   * @return the changes' ids
   */
  public List<String> changes(Collection<Change.Builder> changes) {
    List<String> ids = new ArrayList<>();
    for (Change.Builder change : changes) {
      String id = UUID.randomUUID().toString();
      boolean closes = CheckedChange.Kind.CLOSE.code().contentEquals(change.getKind());
      if (closes || (ids.isEmpty() && !hasJobReadTheOtherPartitions())) {
        sendParts(change.setId(id), closes ? partitionsOf(topics.hypergraphs()) : 0);
      } else {
        send(
            topics.hyperedges(),
            usualPartition(),
            this.changes,
            change.setId(id).setParts(1).build());
      }
      ids.add(id);
    }
    return ids;
  }

  /** Returns where the records that Kafka has acknowledged are. */
  public SentRecords sent() {
    return sent;
  }

  /** Sends a bare tombstone, which needs neither the registry nor the topic of edges. */
  public void closeByTombstone() {
    failure.set(null);
    sendBytes(topics.hypergraphs(), null, null, new RecordHeaders());
    flush();
  }

  public void edge(String id, List<String> nodes) {
    send(topics.hyperedges(), null, edges, new Hyperedge(id, new ArrayList<>(nodes)));
  }

  /** Returns once Kafka has every record. */
  public void flush() {
    producer.flush();
    throwIfFailed();
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }

  private void sendParts(Change.Builder builder, int tombstones) {
    int copies = partitionsOf(topics.hyperedges());
    int usual = usualPartition();
    Change change = builder.setParts(copies + tombstones).build();
    // If the command is interrupted, a later change of one part must still be behind this one.
    send(topics.hyperedges(), usual, changes, change);
    flush();
    IntStream.range(0, copies)
        .filter(partition -> partition != usual)
        .forEach(partition -> send(topics.hyperedges(), partition, changes, change));
    if (tombstones > 0) {
      // A tombstone with no copies would hold up the next definition.
      flush();
    }
    for (int partition = 0; partition < tombstones; partition++) {
      Headers headers = new RecordHeaders();
      headers.add(InputHeaders.CHANGE, change.getId().toString().getBytes(UTF_8));
      sendBytes(topics.hypergraphs(), partition, null, headers);
    }
  }

  /** A job that keeps up is a commit behind at most, so this waits for a moment. */
  private boolean hasJobReadTheOtherPartitions() {
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      int usual = usualPartition();
      List<TopicPartition> others = new ArrayList<>(admin.partitions(List.of(topics.hyperedges())));
      others.removeIf(partition -> partition.partition() == usual);
      ReadProgress progress = new ReadProgress(settings, admin, () -> others);
      return Polling.holdsWithin(CATCH_UP, () -> progress.check(System.currentTimeMillis()) > 0);
    } catch (KafkaException e) {
      // Such as for a user who may not describe the job's group.
      return false;
    }
  }

  private int usualPartition() {
    return TopicNames.partitionOf(key, partitionsOf(topics.hyperedges()));
  }

  private <T> void send(
      String topic, @Nullable Integer partition, Serializer<T> serializer, T value) {
    Headers headers = new RecordHeaders();
    sendBytes(topic, partition, serializer.serialize(topic, headers, value), headers);
  }

  private void sendBytes(
      String topic, @Nullable Integer partition, byte @Nullable [] value, Headers headers) {
    throwIfFailed();
    var unused =
        producer.send(
            new ProducerRecord<>(topic, partition, key, value, headers),
            (stored, problem) -> {
              if (problem == null) {
                sent.add(stored);
              } else {
                failure.compareAndSet(null, problem);
              }
            });
  }

  private int partitionsOf(String topic) {
    return partitions.computeIfAbsent(
        topic,
        first -> {
          try (TopicAdmin admin = new TopicAdmin(settings)) {
            return admin.requireTopic(topic);
          }
        });
  }

  private void throwIfFailed() {
    Exception problem = failure.get();
    if (problem instanceof RecordTooLargeException) {
      throw new UsageException(
          "a record is too large for Kafka; shorten the names, number the nodes from 1, or raise"
              + " max.request.size and the topic's max.message.bytes. "
              + problem.getMessage());
    } else if (problem != null) {
      throw new KafkaException(
          "Kafka did not take a record; running the command again is safe", problem);
    }
  }

  private static @Nullable Long given(long setting) {
    return setting == 0 ? null : setting;
  }
}
