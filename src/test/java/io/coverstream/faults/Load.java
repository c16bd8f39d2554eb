package io.coverstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.testing.Deployment;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.InputHeaders;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;

/** Produces every feed at a steady pace, whatever befalls the job, and follows the answers. */
final class Load implements AutoCloseable {
  static final long LONG_QUEUE = 6_000;

  /** The hypergraph that is closed and defined anew all the time, with another node each time. */
  static final String REUSED = "reused";

  private static final int TICK_MS = 40;
  private static final int TICKS_PER_USE = 10;
  private static final int ODD_TIMESTAMP_EVERY = 53;
  private static final int REPEAT_EVERY = 97;

  private final Deployment deployment;
  private final TopicNames topics;
  private final List<Feed> feeds;
  private final int edgesPerTick;
  private final Serializer<Hyperedge> encoder;
  private final Deserializer<ColorAssignment> decoder;
  private final Producer<byte[], byte[]> producer;
  private final TopicReader answers;
  private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);
  private final ScheduledFuture<?> sending;
  private final Map<String, Long> sent = new ConcurrentHashMap<>();
  private final Map<String, Long> colored = new ConcurrentHashMap<>();
  private final AtomicLong unansweredRepeats = new AtomicLong();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private volatile int schemaId;
  private int ticks;
  final Rota rota = new Rota();
  private final List<Feed> queued = new ArrayList<>();
  private final Serializer<Change> changes;
  private final Serializer<Hypergraph> definitions;

  Load(Deployment deployment, List<Feed> feeds, int edgesPerSecond) {
    this.deployment = deployment;
    this.feeds = feeds;
    topics = deployment.topics();
    edgesPerTick = edgesPerSecond * TICK_MS / 1000;
    Map<String, String> patient = new HashMap<>(deployment.settings());
    patient.put("delivery.timeout.ms", "600000");
    patient.put("max.block.ms", "600000");
    patient.put("default.api.timeout.ms", "600000");
    patient.put("request.timeout.ms", "30000");
    encoder = AvroSerdes.of(Hyperedge.class, patient).serializer();
    changes = AvroSerdes.of(Change.class, patient).serializer();
    definitions = AvroSerdes.of(Hypergraph.class, patient).serializer();
    decoder = AvroSerdes.of(ColorAssignment.class, patient).deserializer();
    producer = KafkaClients.producer(Settings.parse(patient));
    answers = new TopicReader(Settings.parse(patient), topics.assignments());
    deployment.produce(
        topics.hypergraphs(), null, Rota.ID, Hypergraph.class, List.of(Rota.definition()));
    sending = repeat(this::sendSome, TICK_MS);
    var unused = repeat(this::readSome, 1);
  }

  void define(Feed feed) {
    deployment.produce(
        topics.hypergraphs(),
        feed.partition(Stage.PARTITIONS),
        feed.id(),
        Hypergraph.class,
        List.of(feed.definition()));
  }

  /** Returns the id of a new hypergraph, whose edges take many transactions to release. */
  synchronized String sendALongQueueThenItsDefinition() {
    Feed feed = new Feed("queue" + queued.size(), "det", 1_000, false, true, queued.size());
    queued.add(feed);
    LongStream.rangeClosed(1, LONG_QUEUE).forEach(position -> send(feed, position));
    producer.flush();
    try (TopicAdmin admin = new TopicAdmin(Settings.parse(deployment.settings()))) {
      // A definition would go ahead of the edges that the job has yet to read.
      for (String topic : List.of(topics.hyperedges(), topics.reroute())) {
        Map<TopicPartition, Long> ends =
            admin.ends(admin.partitions(List.of(topic)), IsolationLevel.READ_COMMITTED);
        await()
            .atMost(Deployment.PATIENCE)
            .until(
                () -> admin.committed(Settings.parse(deployment.settings()).applicationId()),
                read ->
                    ends.entrySet().stream()
                        .allMatch(end -> read.getOrDefault(end.getKey(), 0L) >= end.getValue()));
      }
    }
    define(feed);
    return feed.id();
  }

  synchronized List<Feed> queued() {
    return List.copyOf(queued);
  }

  /** Returns how many edges of {@link #REUSED} are yet to be answered. */
  synchronized long unansweredReuses() {
    return ticks - colored.getOrDefault(REUSED, 0L);
  }

  /** Returns how many edges each hypergraph has been sent, repeats aside. */
  Map<String, Long> sent() {
    return Map.copyOf(sent);
  }

  /** Whether each hypergraph has committed assignments for so many edges. */
  boolean hasColored(Map<String, Long> counts) {
    if (failure.get() != null) {
      throw new AssertionError("The load has failed", failure.get());
    }
    return counts.entrySet().stream()
        .allMatch(count -> colored.getOrDefault(count.getKey(), 0L) >= count.getValue());
  }

  long unansweredRepeats() {
    return unansweredRepeats.get();
  }

  /**
   * Moves to a writer's schema that the job has never seen, and so must ask the registry for. Its
   * added field takes no bytes.
   */
  void useNewSchema() throws IOException, InterruptedException {
    Schema ours = Hyperedge.getClassSchema();
    List<Schema.Field> fields = new ArrayList<>();
    ours.getFields().forEach(field -> fields.add(new Schema.Field(field, field.schema())));
    fields.add(new Schema.Field("after" + schemaId, Schema.create(Schema.Type.NULL)));
    Schema newer = Schema.createRecord(ours.getName(), null, ours.getNamespace(), false, fields);
    ObjectMapper json = new ObjectMapper();
    String url = deployment.settings().get("schema.registry.url");
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + "/subjects/after" + schemaId + "/versions"))
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    json.writeValueAsString(Map.of("schema", newer.toString()))))
            .build();
    String reply =
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body();
    schemaId = json.readTree(reply).required("id").intValue();
  }

  synchronized void stopSending() {
    sending.cancel(false);
    producer.flush();
  }

  @Override
  public void close() throws InterruptedException {
    threads.shutdown();
    producer.close(Duration.ZERO);
    if (threads.awaitTermination(1, TimeUnit.MINUTES)) {
      answers.close();
    }
  }

  private ScheduledFuture<?> repeat(Runnable step, int pauseMs) {
    return threads.scheduleWithFixedDelay(
        () -> {
          try {
            step.run();
          } catch (RuntimeException | AssertionError e) {
            failure.compareAndSet(null, e);
          }
        },
        pauseMs,
        pauseMs,
        TimeUnit.MILLISECONDS);
  }

  private synchronized void sendSome() {
    if (sending != null && sending.isCancelled()) {
      return;
    }
    reuse();
    sendToRota(rota.next());
    Feed feed = feeds.get(ticks++ % feeds.size());
    for (int i = 0; i < edgesPerTick; i++) {
      long position = sent.getOrDefault(feed.id(), 0L) + 1;
      send(feed, position);
      sent.put(feed.id(), position);
      if (feed.hasIds() && position % REPEAT_EVERY == 0) {
        unansweredRepeats.incrementAndGet();
        // By turns an id that is still in the journal, and one that a checkpoint has filed.
        send(feed, position % 2 == 0 ? position - 5 : position / 3);
      }
    }
  }

  private void send(Feed feed, long position) {
    byte[] value = encoder.serialize(topics.hyperedges(), feed.edge(position));
    if (schemaId != 0) {
      ByteBuffer.wrap(value).putInt(1, schemaId);
    }
    long hours = position % ODD_TIMESTAMP_EVERY != 0 ? 0 : position % 2 == 0 ? 2 : -2;
    long timestamp = System.currentTimeMillis() + Duration.ofHours(hours).toMillis();
    send(
        new ProducerRecord<>(
            topics.hyperedges(), feed.partition(Stage.PARTITIONS), timestamp, feed.key(), value));
  }

  /** An edge that is colored before its close, or after the next, names an unknown node. */
  private void reuse() {
    String node = "use" + ticks / TICKS_PER_USE;
    if (ticks % TICKS_PER_USE == 0) {
      Change close = Change.newBuilder().setId(node).setKind("close").setParts(2).build();
      sendToReused(topics.hyperedges(), changes.serialize(topics.hyperedges(), close));
      sendToReused(
          topics.hypergraphs(), null, new RecordHeader(InputHeaders.CHANGE, node.getBytes(UTF_8)));
      sendToReused(
          topics.hypergraphs(),
          definitions.serialize(
              topics.hypergraphs(), Hypergraph.newBuilder().setNodes(List.of(node)).build()));
    }
    sendToReused(
        topics.hyperedges(),
        encoder.serialize(topics.hyperedges(), new Hyperedge(null, List.of(node))));
  }

  private void sendToRota(SpecificRecord record) {
    String topic = topics.hyperedges();
    send(
        new ProducerRecord<>(
            topic,
            Rota.ID.getBytes(UTF_8),
            record instanceof Change change
                ? changes.serialize(topic, change)
                : encoder.serialize(topic, (Hyperedge) record)));
  }

  private void sendToReused(String topic, byte[] value, Header... headers) {
    int wrong = (Sample.homeOf(REUSED, Stage.PARTITIONS) + 1) % Stage.PARTITIONS;
    send(new ProducerRecord<>(topic, wrong, REUSED.getBytes(UTF_8), value, List.of(headers)));
  }

  private void send(ProducerRecord<byte[], byte[]> record) {
    var unused = producer.send(record, (stored, problem) -> failure.compareAndSet(null, problem));
  }

  private void readSome() {
    for (ConsumerRecord<byte[], byte[]> record : answers.poll()) {
      ColorAssignment answer = decoder.deserialize(record.topic(), record.value());
      String id = answer.getHypergraph().toString();
      if (answer.getDuplicate()) {
        unansweredRepeats.decrementAndGet();
      } else if (id.equals(Rota.ID)) {
        rota.check(answer);
      } else if (id.startsWith(Bulk.PREFIX)) {
        colored.merge(id, 1L, Long::sum);
      } else if (id.equals(REUSED)) {
        if (answer.getSequence() != (colored.merge(id, 1L, Long::sum) - 1) % TICKS_PER_USE + 1) {
          throw new AssertionError("An edge is in the wrong use of its id: " + answer);
        }
      } else if (answer.getSequence() != colored.merge(id, 1L, Long::sum)) {
        throw new AssertionError("Expected sequence " + colored.get(id) + ", not " + answer);
      }
    }
  }
}
