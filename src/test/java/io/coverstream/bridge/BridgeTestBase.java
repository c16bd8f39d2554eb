package io.coverstream.bridge;

import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.clients.KafkaClients;
import io.coverstream.local.EmbeddedRegistry;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.RecordLimit;
import io.coverstream.testing.TestRegistry;
import io.coverstream.wire.EdgeTopicDecoder;
import io.coverstream.wire.headers.DeadLetter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** A bridge from the topic {@code events} on a {@link TopologyTestDriver}, with a registry. */
abstract class BridgeTestBase {
  static TestRegistry registry;
  private static EmbeddedRegistry server;

  final Map<String, String> settings =
      new HashMap<>(
          Map.of("schema.registry.url", server.url(), "bootstrap.servers", "unused.invalid:1"));

  /** The record that the last event became. */
  TestRecord<byte[], byte[]> output;

  int sourcePartitions = 1;
  Definitions definitions;
  TopologyTestDriver driver;

  private EdgeTopicDecoder decoder;

  @TempDir private Path state;

  @BeforeAll
  static void startRegistry(@TempDir Path dir) {
    server = EmbeddedRegistry.start(dir, 0);
    registry = new TestRegistry(server.url());
  }

  @AfterAll
  static void stopRegistry() {
    server.close();
  }

  @AfterEach
  void stop() {
    if (driver != null) {
      driver.close();
    }
  }

  /** Takes flags as NAME=VALUE. By default the nodes are /nodes and the hypergraph is h. */
  static BridgeOptions options(String... flags) {
    Map<String, String> given = new HashMap<>(Map.of("from", "events", "nodes", "/nodes"));
    List<String> conditions = new ArrayList<>();
    for (String flag : flags) {
      String[] pair = flag.split("=", 2);
      given.put(pair[0], pair[1]);
      if (pair[0].equals("withdraw-if")) {
        conditions.add(pair[1]);
      }
    }
    return new BridgeOptions(
        given.get("from"),
        given.get("nodes"),
        given.get("separator"),
        given.get("id"),
        given.getOrDefault("hypergraph", given.containsKey("hypergraph-from") ? null : "h"),
        given.get("hypergraph-from"),
        conditions,
        given.get("group"),
        given.containsKey("table"));
  }

  void start(String... flags) {
    stop();
    settings.put("state.dir", state.toString());
    BridgeTopology topology = new BridgeTopology(options(flags), Settings.parse(settings));
    BridgeTopics topics =
        new BridgeTopics(
            sourcePartitions, 1, RecordLimit.under(KafkaClients.DEFAULT_REQUEST_BYTES));
    driver =
        new TopologyTestDriver(
            topology.build(topics, definitions),
            Bridge.streamsProperties(Settings.parse(settings), topology.group()));
    decoder = new EdgeTopicDecoder(Settings.parse(Map.of("schema.registry.url", server.url())));
  }

  static byte[] framed(Schema schema, byte[] avro) {
    return join(id(registry.register("s" + schema.toString().hashCode(), schema)), avro);
  }

  /** Returns the bytes of JSON that is written with single quotes. */
  static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  String map(String json) {
    return map(null, json(json));
  }

  /** Sends one event, and describes the one record that it must become. */
  String map(byte[] key, byte[] value, Header... headers) {
    List<String> outputs = send(key, value, headers);
    assertThat(outputs).hasSize(1);
    return outputs.get(0);
  }

  /** Sends one event, and describes what it became. */
  List<String> send(byte[] key, byte[] value, Header... headers) {
    driver
        .createInputTopic("events", new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(new TestRecord<>(key, value, new RecordHeaders(headers), 1L));
    return outputs();
  }

  /** Describes the new edges and withdrawals, and then the new dead letters. */
  List<String> outputs() {
    List<String> described = new ArrayList<>();
    for (TestRecord<byte[], byte[]> record : drain("hyperedges")) {
      output = record;
      SpecificRecord value = decoded();
      described.add(
          new String(output.key(), UTF_8)
              + (value instanceof Hyperedge edge
                  ? " " + edge.getId() + " " + String.join("|", edge.getNodes())
                  : " " + ((Change) value).getKind() + " " + ((Change) value).getEdgeId()));
    }
    for (TestRecord<byte[], byte[]> record : drain("dead-letters")) {
      output = record;
      DeadLetter letter = DeadLetter.in(output.headers()).orElseThrow();
      described.add(letter.reason() + ": " + letter.message());
    }
    return described;
  }

  SpecificRecord decoded() {
    return decoder.decode("hyperedges", output.headers(), output.value());
  }

  List<TestRecord<byte[], byte[]>> drain(String topic) {
    return driver
        .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }
}
