package io.coverstream.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.RecordPosition;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.TopologyTestDriver;

/** The topics of a real run of the topology, on one partition, for a test to tamper with. */
final class Recording implements TopicSnapshot {
  static final TopicNames TOPICS = Settings.parse(Map.of()).topics();

  /** A record. Its value is decoded, or else raw bytes. Null in a list is a removed record. */
  record Entry(String key, Object value, long time, Headers headers) {}

  final Map<String, String> settings = new HashMap<>();
  final Map<String, Long> consumed = new HashMap<>();
  final Set<String> queued = new HashSet<>();
  long settledCovers = Long.MAX_VALUE;

  private final Map<String, List<Entry>> topics = new HashMap<>();
  private final Map<String, Integer> beginnings = new HashMap<>();
  private final Map<Class<?>, Serde<?>> serdes = new HashMap<>();
  private TopologyTestDriver driver;

  Recording(Map<String, String> settings) {
    this.settings.putAll(settings);
  }

  /** Runs the job on what the script sends, and keeps its output. */
  Recording play(Path dir, Consumer<Recording> script) {
    Properties properties = CoverstreamTopology.streamsProperties(settings);
    properties.put("state.dir", dir.toString());
    try (TopologyTestDriver running =
        new TopologyTestDriver(CoverstreamTopology.build(settings, 1), properties)) {
      driver = running;
      script.accept(this);
      collect(TOPICS.assignments(), ColorAssignment.class);
      collect(TOPICS.covers(), CoverCompleted.class);
      collect(TOPICS.deadLetters(), null);
      Settings.parse(settings).topics().tables().forEach(table -> collect(table, null));
    }
    driver = null;
    return this;
  }

  Recording copy() {
    Recording copy = new Recording(settings);
    copy.serdes.putAll(serdes);
    topics.forEach(
        (topic, entries) -> {
          for (Entry each : entries) {
            Object value =
                each.value() instanceof SpecificRecord avro ? copyOf(avro) : each.value();
            copy.topic(topic).add(new Entry(each.key(), value, each.time(), each.headers()));
          }
        });
    return copy;
  }

  static <T extends SpecificRecord> T copyOf(T value) {
    return SpecificData.get().deepCopy(value.getSchema(), value);
  }

  /** Opens a hypergraph, or closes it for null. */
  void define(String id, Hypergraph definition) {
    add(TOPICS.hypergraphs(), id, definition);
  }

  void send(String id, String edgeId, String... nodes) {
    add(TOPICS.hyperedges(), id, new Hyperedge(edgeId, List.of(nodes)));
  }

  void advance(Duration time) {
    driver.advanceWallClockTime(time);
  }

  /** Appends a record, which the job sees only during {@link #play}. */
  void add(String topic, String key, Object value) {
    topic(topic).add(new Entry(key, value, System.currentTimeMillis(), new RecordHeaders()));
    if (driver != null) {
      driver
          .createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
          .pipeInput(key.getBytes(UTF_8), encode(topic, value));
    }
  }

  List<Entry> topic(String name) {
    return topics.computeIfAbsent(name, first -> new ArrayList<>());
  }

  ColorAssignment assignment(int offset) {
    return (ColorAssignment) topic(TOPICS.assignments()).get(offset).value();
  }

  CoverCompleted cover(int offset) {
    return (CoverCompleted) topic(TOPICS.covers()).get(offset).value();
  }

  Hyperedge edge(int offset) {
    return (Hyperedge) topic(TOPICS.hyperedges()).get(offset).value();
  }

  void remove(String topic, int offset) {
    topic(topic).set(offset, null);
  }

  /** Removes a topic's first records, as retention does. */
  void trim(String topic, int count) {
    beginnings.put(topic, count);
  }

  AuditReport audit() {
    return Audit.of(Settings.parse(settings), null, this);
  }

  @Override
  public void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    List<Entry> entries = topic(topic);
    for (int offset = beginnings.getOrDefault(topic, 0); offset < entries.size(); offset++) {
      Entry entry = entries.get(offset);
      if (entry != null) {
        visitor.accept(
            new ConsumerRecord<>(
                topic,
                0,
                offset,
                entry.time(),
                TimestampType.CREATE_TIME,
                0,
                0,
                entry.key().getBytes(UTF_8),
                encode(topic, entry.value()),
                entry.headers(),
                Optional.empty()));
      }
    }
  }

  @Override
  public boolean isConsumed(RecordPosition input) {
    return input.offset() < consumed.getOrDefault(input.topic(), Long.MAX_VALUE);
  }

  @Override
  public boolean mayHoldRecordsOf(String hypergraph) {
    return queued.contains(hypergraph);
  }

  @Override
  public boolean lacksOffsetsOf(String topic) {
    return Objects.equals(consumed.get(topic), -1L);
  }

  @Override
  public boolean isSettled(RecordPosition cover) {
    return cover.offset() < settledCovers;
  }

  @Override
  public boolean mayLack(RecordPosition record) {
    return record.offset() < beginnings.getOrDefault(record.topic(), 0);
  }

  @Override
  public boolean mayLackAny(String topic) {
    return beginnings.getOrDefault(topic, 0) > 0;
  }

  private void collect(String topic, Class<? extends SpecificRecord> type) {
    for (var record :
        driver
            .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
            .readRecordsToList()) {
      Object value =
          type == null
              ? record.value()
              : serdeOf(type).deserializer().deserialize(topic, record.value());
      topic(topic)
          .add(
              new Entry(
                  new String(record.key(), UTF_8), value, record.timestamp(), record.headers()));
    }
  }

  private byte[] encode(String topic, Object value) {
    return value instanceof SpecificRecord avro
        ? serdeOf(avro.getClass()).serializer().serialize(topic, avro)
        : (byte[]) value;
  }

  @SuppressWarnings("unchecked")
  private Serde<SpecificRecord> serdeOf(Class<? extends SpecificRecord> type) {
    return (Serde<SpecificRecord>)
        serdes.computeIfAbsent(type, first -> AvroSerdes.of(type, settings));
  }
}
