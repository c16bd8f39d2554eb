package io.coverstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.DeadLetter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.test.TestRecord;

/** The whole topology on a {@link TopologyTestDriver}, through its public entry point. */
final class Driver implements AutoCloseable {
  final TopicNames topics;
  private final TopologyTestDriver driver;
  private final Serde<Hypergraph> definitions;
  private final Serde<Hyperedge> edges;
  private final Serde<ColorAssignment> assignments;
  private final Serde<CoverCompleted> covers;

  Driver(Map<String, String> settings, Path dir) {
    topics = Settings.parse(settings).topics();
    Properties properties = CoverstreamTopology.streamsProperties(settings);
    properties.put("state.dir", dir.toString());
    driver = new TopologyTestDriver(CoverstreamTopology.build(settings, 1), properties);
    definitions = AvroSerdes.of(Hypergraph.class, settings);
    edges = AvroSerdes.of(Hyperedge.class, settings);
    assignments = AvroSerdes.of(ColorAssignment.class, settings);
    covers = AvroSerdes.of(CoverCompleted.class, settings);
  }

  /** Opens a hypergraph, or closes it for null. */
  void define(String id, Hypergraph definition) {
    raw(topics.hypergraphs(), id.getBytes(UTF_8), bytesOf(definition));
  }

  void send(String id, Hyperedge edge, Header... headers) {
    raw(topics.hyperedges(), id.getBytes(UTF_8), bytesOf(edge), headers);
  }

  byte[] bytesOf(Hypergraph definition) {
    return definitions.serializer().serialize(topics.hypergraphs(), definition);
  }

  byte[] bytesOf(Hyperedge edge) {
    return edges.serializer().serialize(topics.hyperedges(), edge);
  }

  void raw(String topic, byte[] key, byte[] value, Header... headers) {
    driver
        .createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(new TestRecord<>(key, value, new RecordHeaders(headers)));
  }

  void advance(Duration time) {
    driver.advanceWallClockTime(time);
  }

  /** Returns the records of a topic since the last call. */
  List<TestRecord<byte[], byte[]>> drain(String topic) {
    return driver
        .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }

  List<ColorAssignment> assignments() {
    return decode(topics.assignments(), assignments);
  }

  List<String> summaries() {
    return assignments().stream().map(Records::summary).toList();
  }

  List<CoverCompleted> covers() {
    return decode(topics.covers(), covers);
  }

  List<DeadLetter> deadLetters() {
    return drain(topics.deadLetters()).stream()
        .map(record -> DeadLetter.in(record.headers()).orElseThrow())
        .toList();
  }

  List<String> reasons() {
    return deadLetters().stream().map(DeadLetter::reason).toList();
  }

  int rows(String store) {
    int count = 0;
    try (KeyValueIterator<Object, Object> rows = driver.getKeyValueStore(store).all()) {
      for (; rows.hasNext(); rows.next()) {
        count++;
      }
    }
    return count;
  }

  @Override
  public void close() {
    driver.close();
  }

  private <T> List<T> decode(String topic, Serde<T> serde) {
    return drain(topic).stream()
        .map(record -> serde.deserializer().deserialize(topic, record.headers(), record.value()))
        .toList();
  }
}
