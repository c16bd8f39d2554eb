package io.coverstream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.Web;
import io.coverstream.wire.AvroSerdes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Has each release write a {@code dev} directory, and carries on in it with today's jar.
 *
 * <p>The directory is written anew on each run, because ids, waiting edges, offsets and records all
 * expire by the clock. Each test uses a hypergraph of its own.
 */
@Tag("interop")
@Timeout(600)
@ParameterizedClass
@MethodSource("io.coverstream.testing.Releases#earlier")
class UpgradeIT {
  private static final String API = "/api/hypergraphs/";

  /** The release makes two covers of these, and leaves the color of eve unfinished. */
  private static final List<String> STAFF =
      List.of("ann,cook;cashier", "bo,cook", "cy,driver", "dee,cashier;driver", "eve,cook");

  private static final List<String> SENSORS = sensors(900);
  private static final int SENSORS_BEFORE = 600;

  @TempDir static Path root;
  private static Path dir;
  private static Dev today;

  /** What the release said of the hypergraph "staff", before it stopped. */
  private static JsonNode staffBefore;

  private static final Map<String, Long> staffColors = new HashMap<>();

  /** What the release said of the hypergraph "rota". */
  private static JsonNode rotaBefore;

  @Parameter String version;

  @BeforeParameterizedClassInvocation
  static void writeWithTheReleaseThenStartTodaysJar(String version) throws IOException {
    Path jar = Path.of("target/releases", version, "coverstream.jar").toAbsolutePath();
    assertThat(jar).as("run .ci/build-releases first").exists();
    dir = Files.createDirectory(root.resolve(version));
    try (Dev release = new Dev(jar)) {
      if (hasChanges(version)) {
        writeChanges(release);
      }
      release.run("send", file("early,a", "earlier,b"), "--hypergraph", "waiting");
      release.run("send", file("x,a"), "--hypergraph", "closed", "--define");
      release.web.awaitEdges("closed", 1);
      release.run("close", "closed");
      String sensors = file(SENSORS.subList(0, SENSORS_BEFORE));
      release.run("send", sensors, "--hypergraph", "sensors", "--define", "--policy", "det");
      assertThat(release.web.awaitEdges("sensors", SENSORS_BEFORE).get("covers").asInt())
          .isPositive();
      release.run("send", file(STAFF), "--hypergraph", "staff", "--define");

      staffBefore = release.web.awaitEdges("staff", STAFF.size());
      for (String id : List.of("ann", "bo", "cy", "dee", "eve")) {
        staffColors.put(id, release.web.read(API + "staff/edges/" + id).get("color").asLong());
      }
      release.web.awaitBody(API + "waiting", body -> body.path("waitingEdges").asInt() == 2);
      release.web.awaitBody(API + "closed", UpgradeIT::isUndefined);
      assertThat(release.process.terminate()).isZero();
    }
    today = new Dev(JobProcess.JAR);
  }

  /** Leaves broken covers and a retired node in "rota", and a close without its tombstone. */
  private static void writeChanges(Dev release) throws IOException {
    release.run("send", file("old,a"), "--hypergraph", "closing", "--define");
    release.web.awaitEdges("closing", 1);
    Change close = Change.newBuilder().setId("half").setKind("close").setParts(2).build();
    Hyperedge behind = new Hyperedge("behind", List.of("b"));
    release.produce(
        new ProducerRecord<>("hyperedges", "closing", release.bytesOf(Change.class, close)));
    release.produce(
        new ProducerRecord<>("hyperedges", "closing", release.bytesOf(Hyperedge.class, behind)));

    List<String> rota = new ArrayList<>();
    for (int i = 1; i <= 3; i++) {
      rota.addAll(List.of("k" + i + ",keys;aid", "s" + i + ",aid;spanish;old"));
    }
    release.run(
        "send",
        file(rota),
        "--hypergraph=rota",
        "--define",
        "--need=aid=2",
        "--target-covers=3",
        "--withdrawals");
    release.run("withdraw", "rota", "s1", "k2");
    release.run("amend", "rota", "--retire", "old");
    rotaBefore = release.web.awaitBody(API + "rota", body -> body.path("places").asInt() == 4);
    assertThat(rotaBefore.get("covers").asInt()).isEqualTo(1);
  }

  @AfterParameterizedClassInvocation
  static void auditBothReleasesRecordsTogether() {
    try (Dev dev = today) {
      today = null;
      if (dev != null) {
        dev.run("verify");
      }
    }
  }

  @Test
  void anOpenHypergraphKeepsItsCoversItsIdsAndItsUnfinishedColors() throws IOException {
    JsonNode staff = today.web.awaitEdges("staff", STAFF.size());
    assertThat(staff.get("covers").asInt()).isEqualTo(2);
    for (String field : List.of("policy", "minDegree", "potential")) {
      assertThat(staff.required(field)).as(field).isEqualTo(staffBefore.get(field));
    }
    assertThat(color("staff", staffColors.get("ann")).get("edgeIds").toString())
        .isEqualTo("[\"ann\",\"cy\"]");
    assertThat(color("staff", staffColors.get("eve")).get("edgeIds").toString())
        .isEqualTo("[\"eve\"]");

    today.run(
        "send",
        file("ann,cook;cashier", "eve,cook", "bo,driver", "flo,cashier;driver"),
        "--hypergraph",
        "staff");

    assertThat(today.watch("assignments", "staff", 8).subList(5, 8))
        .satisfiesExactly(
            ann -> assertThat(ann).startsWith("ann," + staffColors.get("ann") + ",1,2,1,true,"),
            eve -> assertThat(eve).startsWith("eve," + staffColors.get("eve") + ",5,1,2,true,"),
            flo -> assertThat(flo).matches("flo,\\d+,6,\\d,\\d,false,.*"));
    assertThat(today.watch("dead-letters", "staff", 1).get(0))
        .startsWith("staff,conflicting-edge,");
  }

  /** The colors of {@code det} are fixed by the paper, so they show that all its state was kept. */
  @Test
  void aCheckpointedHypergraphCarriesOnAsIfTheJobHadNeverStopped() throws IOException {
    int coversBefore = today.web.awaitEdges("sensors", SENSORS_BEFORE).get("covers").asInt();
    today.run("send", file(SENSORS), "--hypergraph", "sensors");

    List<String> unbroken = Cli.run("color", file(SENSORS), "--policy", "det").succeeded().rows();
    List<String> expected = new ArrayList<>();
    unbroken.subList(0, SENSORS_BEFORE).forEach(row -> expected.add(row + ",false,"));
    unbroken.subList(0, SENSORS_BEFORE).forEach(row -> expected.add(row + ",true,"));
    unbroken.subList(SENSORS_BEFORE, SENSORS.size()).forEach(row -> expected.add(row + ",false,"));
    assertThat(today.watch("assignments", "sensors", expected.size()))
        .zipSatisfy(expected, (row, start) -> assertThat(row).startsWith(start));
    assertThat(today.web.awaitEdges("sensors", SENSORS.size()).get("covers").asInt())
        .isGreaterThan(coversBefore);
  }

  @Test
  void waitingEdgesGetTheirColorsInOrderWhenTheDefinitionComes() {
    today.run("define", "waiting", "a", "b", "--policy", "greedy");

    assertThat(today.watch("assignments", "waiting", 2))
        .satisfiesExactly(
            first -> assertThat(first).startsWith("early,1,1,1,1,false,"),
            second -> assertThat(second).startsWith("earlier,1,2,1,0,false,"));
  }

  @Test
  void aClosedHypergraphStaysClosedAndStartsAfreshWhenItIsDefinedAgain() throws IOException {
    today.web.awaitBody(API + "closed", UpgradeIT::isUndefined);

    today.run("send", file("x,b"), "--hypergraph", "closed", "--define", "--policy", "greedy");

    assertThat(today.watch("assignments", "closed", 2).get(1)).startsWith("x,1,1,1,0,false,");
  }

  /** It looks at no new edge's color, which a better proposer may choose differently. */
  @Test
  void needsBrokenCoversAndARetiredNodeAreKept() throws IOException {
    assumeTrue(hasChanges(version));
    JsonNode rota = today.web.awaitEdges("rota", 6);
    for (String field : List.of("covers", "places", "bound", "targetCovers", "potential")) {
      assertThat(rota.required(field)).as(field).isEqualTo(rotaBefore.required(field));
    }

    today.run("amend", "rota", "--retire", "aid", "--retire", "spanish");
    today.run("withdraw", "rota", "k3");
    today.run("send", file("s2,aid;spanish;old", "s1,old"), "--hypergraph", "rota");

    assertThat(today.watch("covers", "rota", 7).subList(5, 7))
        .satisfiesExactly(
            mended -> assertThat(mended).contains("[\"\"k1\"\"]").endsWith(",[],false"),
            broken -> assertThat(broken).contains("s3").endsWith("[\"\"keys\"\"]\",true"));
    assertThat(today.watch("assignments", "rota", 11).subList(9, 11))
        .satisfiesExactly(
            known -> assertThat(known).startsWith("s2,2,4,3,0,true,"),
            withdrawn -> assertThat(withdrawn).matches("s1,\\d+,7,0,\\d,false,.*"));
  }

  @Test
  void aCloseThatLackedAPartTakesEffectWhenItComesAndFreesTheEdgeBehindIt() {
    assumeTrue(hasChanges(version));
    today.web.awaitEdges("closing", 1);

    ProducerRecord<String, byte[]> tombstone = new ProducerRecord<>("hypergraphs", "closing", null);
    tombstone.headers().add("coverstream.change", "half".getBytes(UTF_8));
    today.produce(tombstone);
    today.run("define", "closing", "b", "--policy", "greedy");

    assertThat(today.watch("assignments", "closing", 2).get(1)).startsWith("behind,1,1,1,0,false,");
  }

  private static boolean hasChanges(String version) {
    return !version.equals("1.0.0");
  }

  private static JsonNode color(String hypergraph, long color) {
    return today.web.read(API + hypergraph + "/colors/" + color);
  }

  private static boolean isUndefined(JsonNode body) {
    return body.path("error").asText().equals("undefined-hypergraph");
  }

  private static List<String> sensors(int count) {
    Random random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                "s"
                    + i
                    + ","
                    + random
                        .ints(0, 12)
                        .distinct()
                        .limit(4)
                        .mapToObj(node -> "n" + node)
                        .collect(Collectors.joining(";")))
        .toList();
  }

  private static String file(String... edges) throws IOException {
    return file(List.of(edges));
  }

  private static String file(List<String> edges) throws IOException {
    Path file = Files.createTempFile(dir, "edges-", ".csv");
    return Files.writeString(file, "id,nodes\n" + String.join("\n", edges) + "\n").toString();
  }

  /** One jar's {@code dev} in the shared directory, and the same jar's other commands. */
  private static final class Dev implements AutoCloseable {
    final JobProcess process;
    final Web web;
    private final Path jar;
    private final String kafka;
    private final String registry;

    Dev(Path jar) {
      this.jar = jar;
      // With one partition and no cache, each hypergraph pushes the last one out to a checkpoint.
      process =
          start(
              List.of(
                  "dev",
                  "--dir",
                  "data",
                  "--kafka-port=0",
                  "--registry-port=0",
                  "--http-port=0",
                  "-Xcoverstream.partitions=1",
                  "-Xcoverstream.cache.bytes=1",
                  "-Xcoverstream.waiting.max.ms=86400000"));
      try {
        process.awaitLog("Ready");
      } catch (RuntimeException | AssertionError e) {
        process.close();
        throw e;
      }
      web = new Web(process.awaitLog("Dashboard: +(\\S+)/"), "");
      kafka = process.awaitLog("Kafka: +(\\S+)");
      registry = process.awaitLog("registry: +(\\S+)");
    }

    /** Encodes a value of the edges' topic, as a user's own producer would. */
    <T extends SpecificRecord> byte[] bytesOf(Class<T> type, T value) {
      try (Serde<T> serde = AvroSerdes.of(type, Map.of("schema.registry.url", registry))) {
        return serde.serializer().serialize("hyperedges", value);
      }
    }

    void produce(ProducerRecord<String, byte[]> record) {
      try (KafkaProducer<String, byte[]> producer =
          new KafkaProducer<>(
              Map.of("bootstrap.servers", kafka),
              new StringSerializer(),
              new ByteArraySerializer())) {
        assertThat(producer.send(record)).succeedsWithin(Deployment.PATIENCE);
      }
    }

    void run(String... words) {
      if (jar.equals(JobProcess.JAR)) {
        Cli.run(command(words)).succeeded();
        return;
      }
      try (JobProcess command = start(command(words))) {
        assertThat(command.awaitExit()).as(command::log).isZero();
      }
    }

    /** Waits for a hypergraph's first records in an output topic, and returns them as CSV rows. */
    List<String> watch(String topic, String hypergraph, int count) {
      return Cli.run(
              command(
                  "watch", topic, "--from-beginning", "--hypergraph", hypergraph, "--max=" + count))
          .succeeded()
          .rows();
    }

    @Override
    public void close() {
      process.close();
    }

    private List<String> command(String... words) {
      List<String> command = new ArrayList<>(List.of(words));
      command.addAll(List.of("--bootstrap-server=" + kafka, "--schema-registry-url=" + registry));
      return command;
    }

    private JobProcess start(List<String> args) {
      return JobProcess.start(jar, dir, List.of(), Map.of(), args);
    }
  }
}
