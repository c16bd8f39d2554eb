package io.coverstream.bridge;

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

  private TopologyTestDriver driver;
  private EdgeTopicDecoder decoder;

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
        given.get("group"));
  }

  void start(String... flags) {
    stop();
    BridgeTopology topology = new BridgeTopology(options(flags), Settings.parse(settings));
    topology.prepareSchemas();
    BridgeTopics topics =
        new BridgeTopics(1, RecordLimit.under(KafkaClients.DEFAULT_REQUEST_BYTES));
    driver =
        new TopologyTestDriver(
            topology.build(topics),
            Bridge.streamsProperties(Settings.parse(settings), topology.group()));
    decoder = new EdgeTopicDecoder(Settings.parse(Map.of("schema.registry.url", server.url())));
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
    driver
        .createInputTopic("events", new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(new TestRecord<>(key, value, new RecordHeaders(headers), 1L));
    List<TestRecord<byte[], byte[]>> edges = drain("hyperedges");
    List<TestRecord<byte[], byte[]>> letters = drain("dead-letters");
    assertThat(edges.size() + letters.size()).isEqualTo(1);
    if (edges.isEmpty()) {
      output = letters.get(0);
      DeadLetter letter = DeadLetter.in(output.headers()).orElseThrow();
      return letter.reason() + ": " + letter.message();
    }
    output = edges.get(0);
    String hypergraph = new String(output.key(), UTF_8);
    return decoded() instanceof Hyperedge edge
        ? hypergraph + " " + edge.getId() + " " + String.join("|", edge.getNodes())
        : hypergraph
            + " "
            + ((Change) decoded()).getKind()
            + " "
            + ((Change) decoded()).getEdgeId();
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
