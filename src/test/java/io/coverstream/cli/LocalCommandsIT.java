package io.coverstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.clients.KafkaClients;
import io.coverstream.settings.Settings;
import io.coverstream.testing.Cli;
import io.coverstream.testing.DeployFiles;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.Web;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The commands that serve until stopped, and the demo, each as a process in a directory of its own.
 */
class LocalCommandsIT {
  @TempDir Path dir;

  @Test
  void theDemoRunsFromACopiedJarWithNoLogNoiseAndLeavesNothing() throws Exception {
    Path jar = Files.copy(JobProcess.JAR, dir.resolve("copy.jar"));
    Path temp = Files.createDirectory(dir.resolve("tmp"));
    File out = dir.resolve("out").toFile();
    File err = dir.resolve("err").toFile();
    Process demo =
        new ProcessBuilder(
                JobProcess.JAVA,
                JobProcess.NO_UNSAFE_WARNING,
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + temp,
                "-jar",
                jar.toString(),
                "demo",
                "--assignments",
                "colors.csv")
            .directory(dir.toFile())
            .redirectOutput(out)
            .redirectError(err)
            .start();
    try {
      assertThat(demo.waitFor(Deployment.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    } finally {
      demo.destroyForcibly();
    }

    assertThat(Files.readAllLines(err.toPath()))
        .containsExactly("Starting Kafka, a schema registry and the job...");
    assertThat(demo.exitValue()).isZero();
    List<String> told = Files.readAllLines(out.toPath());
    long covers = told.stream().filter(line -> line.startsWith("Cover ")).count();
    assertThat(covers).isPositive();
    assertThat(told).contains("600 assignments, " + covers + " covers, with policy guarded.");
    assertThat(Files.readAllLines(dir.resolve("colors.csv"))).hasSize(601);
    assertThat(temp).isEmptyDirectory();
    assertThat(dir.toFile().list()).containsOnly("copy.jar", "tmp", "out", "err", "colors.csv");
  }

  @Test
  void aKeptDemoFeedsTheDashboardAndStaysUpUntilCtrlC() throws Exception {
    Files.writeString(dir.resolve("edges.txt"), "a b\nc\n".repeat(10));
    try (JobProcess demo =
        JobProcess.start(
            dir,
            List.of("demo", "edges.txt", "--policy", "greedy", "--keep", "--http-port", "0"))) {
      Web web = new Web(demo.awaitLog("Dashboard: (\\S+)/"), "");
      demo.awaitLog("The dashboard stays up");

      assertThat(web.awaitEdges("file", 20).get("covers").asInt()).isEqualTo(10);
      assertThat(interrupt(demo)).isZero();
      assertThat(dir.resolve("tmp")).isEmptyDirectory();
    }
  }

  @Test
  void aDemoThatIsInterruptedAsItStartsLeavesNothing() throws Exception {
    try (JobProcess demo = JobProcess.start(dir, List.of("demo"))) {
      demo.awaitLog("Starting Kafka");

      assertThat(interrupt(demo)).isEqualTo(StopSignal.INTERRUPTED);
      assertThat(demo.log()).doesNotContain("Error", "Exception");
      assertThat(dir.resolve("tmp")).isEmptyDirectory();
    }
  }

  @Test
  void devKeepsItsHypergraphsAcrossARestartAndCreatesTopicsUnlessToldNotTo() throws Exception {
    Path edges = dir.resolve("edges.txt");
    for (int run = 1; run <= 2; run++) {
      List<String> args = dev("--dir", "data");
      if (run == 2) {
        args.addAll(List.of("-X", "auto.create.topics.enable=false"));
      }
      try (JobProcess dev = JobProcess.start(dir, args)) {
        dev.awaitLog("Ready");
        assertThat(createsOnFirstUse(dev.awaitLog("Kafka: +(\\S+)"), "new" + run))
            .isEqualTo(run == 1);
        Files.writeString(edges, "a b\n".repeat(run));
        Cli.run(
                "send",
                edges.toString(),
                "--hypergraph",
                "kept",
                "--define",
                "--bootstrap-server",
                dev.awaitLog("Kafka: +(\\S+)"),
                "--schema-registry-url",
                dev.awaitLog("registry: +(\\S+)"))
            .succeeded();

        JsonNode kept =
            new Web(dev.awaitLog("Dashboard: +(\\S+)/"), "").awaitEdges("kept", run == 1 ? 1 : 3);
        assertThat(kept.get("covers")).isEqualTo(kept.get("edges"));
        assertThat(dev.terminate()).isZero();
        assertThat(dev.log().lines()).hasSize(5);
      }
    }
  }

  private static boolean createsOnFirstUse(String servers, String topic) {
    Settings settings =
        Settings.parse(Map.of("bootstrap.servers", servers, "max.block.ms", "4000"));
    try (Producer<byte[], byte[]> producer = KafkaClients.producer(settings)) {
      return producer.partitionsFor(topic).size() == 1;
    } catch (TimeoutException missing) {
      return false;
    }
  }

  @Test
  void aTakenPortIsOneClearError() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String port = Integer.toString(taken.getLocalPort());
      for (String flag : List.of("--http-port", "--registry-port", "--kafka-port")) {
        List<String> args = dev();
        args.set(args.indexOf(flag) + 1, port);
        Cli result = Cli.run(args);

        assertThat(result.status()).as(result.err()).isEqualTo(2);
        assertThat(result.err()).containsPattern("Error: .*" + port).doesNotContain("Exception");
      }
    }
  }

  @Test
  void runIsLiveWhileItWaitsForKafka() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + silent.getLocalPort();
      try (JobProcess run = new Deployment(address, "http://" + address, 1).startProcess(dir)) {
        Web web = new Web(run.awaitLog("Serving HTTP at (\\S+)/"), "");

        assertThat(web.read("/health/live").get("state").asText()).isEqualTo("starting");
        assertThat(web.get("/health/ready").statusCode()).isEqualTo(503);
      }
    }
  }

  @Test
  void aSecondInstanceInOneStateDirectoryIsToldWhatToChange() {
    Deployment cluster = new Deployment(1);
    try (JobProcess first = cluster.startProcess(dir)) {
      first.awaitLog("The job is");

      Cli second = cluster.cli("run", "--state-dir", dir.resolve("state").toString());
      assertThat(second.status()).isEqualTo(2);
      assertThat(second.err()).contains("its own with --state-dir");
    }
  }

  private static List<String> dev(String... more) {
    List<String> args =
        new ArrayList<>(
            List.of("dev", "--kafka-port", "0", "--registry-port", "0", "--http-port", "0"));
    args.addAll(List.of(more));
    return args;
  }

  /**
   * Sends what Ctrl-C does. A build that was started in the background hands SIGINT down as
   * ignored, which a JVM respects; SIGTERM then takes the same path.
   */
  private static int interrupt(JobProcess process) throws IOException, InterruptedException {
    Path status = Path.of("/proc/" + process.process().pid() + "/status");
    String ignored =
        Files.exists(status)
            ? DeployFiles.found("SigIgn:\\s*\\w*(\\w)", Files.readString(status)).get(0)
            : "f";
    if ((Integer.parseInt(ignored, 16) & 2) != 0) {
      return process.terminate();
    }
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -INT " + process.process().pid())
                .start()
                .waitFor())
        .isZero();
    return process.awaitExit();
  }
}
