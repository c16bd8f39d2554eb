package io.coverstream.interop;

import static io.coverstream.testing.AvroBytes.guid;
import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.coverstream.settings.TopicNames;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.TestCluster;
import io.coverstream.testing.TestRegistry;
import io.coverstream.wire.headers.DeadLetter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * What must hold for other people's clients, whichever registry stands between them and the job.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ClientsContract {
  private static final int PARTITIONS = 3;
  private static final String EXAMPLE_EDGES = "door hall\ncafé\nhall café\ndoor\ndoor hall café\n";
  private static final String NODES = "{'name':'nodes','type':{'type':'array','items':'string'}}";

  Path dir;
  Deployment deployment;
  TestRegistry registry;
  private Job job;

  /** Starts the registry if need be. */
  abstract String registryUrl() throws IOException;

  @BeforeAll
  void startJob(@TempDir Path temp) throws IOException {
    dir = temp;
    registry = new TestRegistry(registryUrl());
    deployment =
        new Deployment(TestCluster.shared().bootstrapServers(), registry.url(), PARTITIONS);
    job = deployment.startJob(dir.resolve("state"));
  }

  @AfterAll
  void stopJob() {
    if (job != null) {
      job.close();
    }
  }

  @Test
  @Tag("interop")
  void pythonGetsItsColorsThoughItsPartitionerDisagreesWithJavas() throws Exception {
    String id =
        IntStream.range(0, 100)
            .mapToObj(i -> "python-" + i)
            .filter(
                key ->
                    librdkafkaPartition(key)
                        != TopicNames.partitionOf(key.getBytes(UTF_8), PARTITIONS))
            .findFirst()
            .orElseThrow();
    List<String> expected = new ArrayList<>(expectedOutput());
    expected.addAll(List.of("edge 2 left color 1", "color 1 is broken: it lacks café"));
    assertThat(runExample(Map.of(), "/usr/bin/python3", "examples/python/client.py", id))
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(edgesOf(id))
        .hasSize(6)
        .allMatch(edge -> edge.partition() == librdkafkaPartition(id));
  }

  @Test
  @Tag("interop")
  void javascriptGetsItsColors() throws Exception {
    assertJavascriptWorks("javascript", Map.of());
  }

  @Test
  void javaGetsItsColors() throws Exception {
    String classPath = System.getProperty("java.class.path");
    assertExampleWorks(
        Map.of(),
        JobProcess.JAVA,
        "-XX:TieredStopAtLevel=1",
        "-Dfile.encoding=UTF-8",
        "-cp",
        classPath,
        "examples/java/src/main/java/example/Client.java");
  }

  @Test
  void olderNewerAndCopiedSchemasMixOnOneTopic() {
    Schema older = schema("io.coverstream.avro.Hyperedge", NODES);
    Schema newer =
        schema(
            "io.coverstream.avro.Hyperedge",
            "{'name':'tags','type':{'type':'map','values':'long'}},{'name':'id','type':'string'},"
                + NODES);
    Schema copy =
        schema(
            "com.acme.Hyperedge",
            NODES + ",{'name':'id','type':{'type':'string','avro.java.string':'String'}}");
    Schema foreign = schema("com.acme.Basket", NODES.replace("nodes", "items"));
    List<String> nodes = List.of("1");
    deployment.cli("define", "mixed", "--node-count", "1").succeeded();
    try (Producer<byte[], byte[]> producer = deployment.producer()) {
      send(producer, join(register(older), record(older, nodes)), null);
      send(producer, join(register(foreign), record(foreign, nodes)), null);
      // Enough unknown ids to make the job try a listing of the registry.
      for (int i = 0; i < 30; i++) {
        send(producer, join(id(987_000 + i), record(older, nodes)), null);
      }
      send(producer, join(guid(new UUID(1, 2)), record(older, nodes)), null);
      send(producer, join(register(newer), record(newer, Map.of("k", 1L), "newer", nodes)), null);
      send(producer, record(copy, nodes, "copy"), register(copy));
    }
    assertThat(deployment.awaitRecords(deployment.topics().deadLetters(), 32))
        .map(letter -> DeadLetter.in(letter.headers()).orElseThrow().reason())
        .hasSize(32)
        .containsOnly("wrong-type", "unknown-schema")
        .containsOnlyOnce("wrong-type");
    await()
        .atMost(Deployment.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(deployment.awaitAssignments(3))
                    .filteredOn(assignment -> "mixed".contentEquals(assignment.getHypergraph()))
                    .map(assignment -> assignment.getEdgeId().toString())
                    .containsExactly("#1", "newer", "copy"));
  }

  @Test
  void withoutAutoRegistrationTheJobNeedsTheSchemaFilesRegistered(@TempDir Path own)
      throws IOException {
    Deployment strict = new Deployment(TestCluster.shared().bootstrapServers(), registry.url(), 1);
    strict.settings().put("auto.register.schemas", "false");
    TopicNames topics = strict.topics();
    assertThatThrownBy(() -> strict.startJob(own).close())
        .hasMessageContainingAll("auto.register.schemas", "schemas/ColorAssignment.avsc");

    Map<String, String> files =
        Map.of(
            topics.hypergraphs(),
            "Hypergraph",
            topics.hyperedges(),
            "Hyperedge",
            topics.assignments(),
            "ColorAssignment",
            topics.covers(),
            "CoverCompleted");
    for (Map.Entry<String, String> file : files.entrySet()) {
      registry.register(
          file.getKey() + "-value",
          Files.readString(Path.of("schemas", file.getValue() + ".avsc")));
    }
    Path edges = Files.writeString(own.resolve("edges.txt"), EXAMPLE_EDGES);
    try (Job unused = strict.startJob(own)) {
      strict.cli("send", edges.toString(), "--hypergraph", "h", "--define").succeeded();
      assertThat(strict.awaitAssignments(5)).hasSize(5);
    }
    assertThat(registry.get("/subjects/" + topics.assignments() + "-value/versions").body())
        .hasSize(1);
  }

  void assertJavascriptWorks(String id, Map<String, String> more) throws Exception {
    Map<String, String> environment = new HashMap<>(more);
    environment.put("NODE_PATH", Program.installed("javascript/node_modules").toString());
    assertExampleWorks(environment, "node", "examples/javascript/client.js", id);
  }

  List<ConsumerRecord<byte[], byte[]>> edgesOf(String id) {
    return deployment.awaitRecords(deployment.topics().hyperedges(), 1).stream()
        .filter(record -> Arrays.equals(record.key(), id.getBytes(UTF_8)))
        .toList();
  }

  private void assertExampleWorks(Map<String, String> more, String... command) throws Exception {
    assertThat(runExample(more, command)).containsExactlyInAnyOrderElementsOf(expectedOutput());
  }

  private List<String> runExample(Map<String, String> more, String... command) throws Exception {
    Map<String, String> environment = new HashMap<>(more);
    environment.put("BOOTSTRAP_SERVERS", deployment.settings().get("bootstrap.servers"));
    environment.put("SCHEMA_REGISTRY_URL", registry.url());
    environment.put("TOPIC_PREFIX", deployment.topics().hyperedges().replace("hyperedges", ""));
    return Program.run(dir, environment, command);
  }

  /** What the examples must print, worked out from {@code color} with no Kafka. */
  private List<String> expectedOutput() throws IOException {
    Path file = Files.writeString(dir.resolve("example.txt"), EXAMPLE_EDGES);
    List<String> lines = new ArrayList<>();
    Map<String, List<String>> members = new TreeMap<>();
    Map<String, Set<String>> covered = new TreeMap<>();
    for (String row : Cli.run("color", file.toString()).succeeded().rows()) {
      String[] cells = row.split(",", -1);
      String edge = EXAMPLE_EDGES.lines().toList().get(Integer.parseInt(cells[0]) - 1);
      lines.add("edge " + cells[0] + " has color " + cells[1]);
      Set<String> nodes = covered.computeIfAbsent(cells[1], color -> new HashSet<>());
      List<String> edges = members.computeIfAbsent(cells[1], color -> new ArrayList<>());
      if (nodes.addAll(List.of(edge.split(" ", -1)))) {
        edges.add(cells[0]);
        if (nodes.size() == 3) {
          lines.add("color " + cells[1] + " is a cover: edges " + String.join(" ", edges));
        }
      }
    }
    assertThat(lines).anyMatch(line -> line.contains("is a cover"));
    return lines;
  }

  private byte[] register(Schema schema) {
    return id(registry.register("theirs-" + UUID.randomUUID(), schema));
  }

  private void send(Producer<byte[], byte[]> producer, byte[] value, byte[] schemaIdHeader) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(deployment.topics().hyperedges(), "mixed".getBytes(UTF_8), value);
    if (schemaIdHeader != null) {
      record.headers().add("__value_schema_id", schemaIdHeader);
    }
    var unused = producer.send(record);
  }

  private static int librdkafkaPartition(String key) {
    CRC32 crc = new CRC32();
    crc.update(key.getBytes(UTF_8));
    return (int) (crc.getValue() % PARTITIONS);
  }
}
