package io.coverstream.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.NodeNames;
import io.coverstream.settings.TopicNames;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.AvroSerdes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Produces one hypergraph's records, in order, and stops at the first that Kafka refuses. */
public final class HypergraphProducer implements AutoCloseable {
  private final byte[] key;
  private final TopicNames topics;
  private final Serializer<Hypergraph> definitions;
  private final Serializer<Hyperedge> edges;
  private final Producer<byte[], byte[]> producer;
  private final AtomicReference<Exception> failure = new AtomicReference<>();

  public HypergraphProducer(Map<String, String> settings, String hypergraph) {
    key = keyOf(hypergraph);
    topics = TopicNames.from(settings);
    definitions = AvroSerdes.of(Hypergraph.class, settings).serializer();
    edges = AvroSerdes.of(Hyperedge.class, settings).serializer();
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      admin.requireTopic(topics.hypergraphs());
    }
    producer = KafkaClients.producer(settings);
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
      NodeNames names, PolicySettings policy, boolean ignoreUnknown) {
    List<CharSequence> listed = new ArrayList<>();
    if (!names.isNumbered()) {
      IntStream.range(0, names.size()).forEach(node -> listed.add(names.name(node)));
    }
    return new Hypergraph(
        listed,
        listed.isEmpty() ? names.size() : null,
        policy.policy().toString(),
        given(policy.targetCovers()),
        given(policy.seed()),
        given(policy.knownDegree()),
        ignoreUnknown);
  }

  public void define(Hypergraph definition) {
    send(topics.hypergraphs(), definitions, definition);
    flush();
  }

  public void closeHypergraph() {
    send(topics.hypergraphs(), definitions, null);
    flush();
  }

  public void edge(String id, List<String> nodes) {
    send(topics.hyperedges(), edges, new Hyperedge(id, new ArrayList<>(nodes)));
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

  private <T> void send(String topic, Serializer<T> serializer, @Nullable T value) {
    throwIfFailed();
    Headers headers = new RecordHeaders();
    byte[] bytes = value == null ? null : serializer.serialize(topic, headers, value);
    var unused =
        producer.send(
            new ProducerRecord<>(topic, null, key, bytes, headers),
            (stored, problem) -> failure.compareAndSet(null, problem));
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
