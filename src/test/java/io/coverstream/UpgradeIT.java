package io.coverstream;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.testing.Cli;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.Web;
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
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Has the last release write a {@code dev} directory, and carries on in it with today's jar.
 *
 * <p>The directory is written anew on each run, because ids, waiting edges, offsets and records all
 * expire by the clock. Each test uses a hypergraph of its own.
 */
@Tag("interop")
@Timeout(600)
class UpgradeIT {
  private static final Path RELEASE = Path.of("target/release/coverstream.jar").toAbsolutePath();
  private static final String API = "/api/hypergraphs/";

  /** The release makes two covers of these, and leaves the color of eve unfinished. */
  private static final List<String> STAFF =
      List.of("ann,cook;cashier", "bo,cook", "cy,driver", "dee,cashier;driver", "eve,cook");

  private static final List<String> SENSORS = sensors(900);
  private static final int SENSORS_BEFORE = 600;

  @TempDir static Path dir;
  private static Dev today;

  /** What the release said of the hypergraph "staff", before it stopped. */
  private static JsonNode staffBefore;

  private static final Map<String, Long> staffColors = new HashMap<>();

  @BeforeAll
  static void writeWithTheReleaseThenStartTodaysJar() throws IOException {
    assertThat(RELEASE).as("run .ci/build-release first").exists();
    try (Dev release = new Dev(RELEASE)) {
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

  @AfterAll
  static void auditBothReleasesRecordsTogether() {
    try (Dev dev = today) {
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
    private final List<String> addresses;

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
      addresses =
          List.of(
              "--bootstrap-server=" + process.awaitLog("Kafka: +(\\S+)"),
              "--schema-registry-url=" + process.awaitLog("registry: +(\\S+)"));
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
      command.addAll(addresses);
      return command;
    }

    private JobProcess start(List<String> args) {
      return JobProcess.start(jar, dir, List.of(), Map.of(), args);
    }
  }
}
