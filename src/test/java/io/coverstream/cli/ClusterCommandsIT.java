package io.coverstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.clients.TopicReader;
import io.coverstream.core.Policy;
import io.coverstream.settings.Settings;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Deployment;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The tests share one job, and keep apart by their hypergraphs' ids. */
@Timeout(180)
class ClusterCommandsIT {
  private static Deployment cluster;
  private static Job job;

  @TempDir Path dir;

  @BeforeAll
  static void startJob(@TempDir Path state) {
    cluster = new Deployment(3);
    job = cluster.startJob(state);
  }

  @AfterAll
  static void stopJob() {
    job.close();
  }

  @Test
  void colorsThroughKafkaEqualColorsFromTheFile() throws IOException {
    String numbered = Cli.run("generate", "skewed", "--nodes", "25", "--edges", "700").out();
    String file = write("named.txt", numbered.replaceAll("([0-9]+)", "nœud$1"));
    for (Policy policy : Policy.values()) {
      String name = policy.toString();
      cluster
          .cli("send", file, "--hypergraph", name, "--define", "--policy", name, "--id-prefix=")
          .succeeded();

      assertThat(watch("assignments", name, 700))
          .map(row -> row.substring(0, row.indexOf(",false,")))
          .isEqualTo(Cli.run("color", file, "--policy", name).succeeded().rows());
    }
  }

  @Test
  void sendingAFileAgainAddsNothingAndAnotherFileDoesNotCollide() throws IOException {
    String first = write("first.txt", "a b\nb c\n");
    String resaved = write("resaved.txt", "\uFEFFa  b\r\n\r\nb c\r\n");
    String second = write("second.txt", "a c\nb c\n");
    cluster.cli("send", first, "--hypergraph", "again", "--define").succeeded();
    cluster.cli("send", resaved, "--hypergraph", "again", "--define").succeeded();
    cluster.cli("send", second, "--hypergraph", "again").succeeded();

    assertThat(watch("assignments", "again", 6))
        .map(row -> row.split(",", -1))
        .map(cells -> cells[2] + " " + cells[5])
        .containsExactly("1 false", "2 false", "1 true", "2 true", "3 false", "4 false");
  }

  @Test
  void aFileWithABadLastLineProducesNothing() throws IOException {
    String file = write("bad.txt", "a b\n".repeat(5_000) + "a " + "x".repeat(300) + "\n");
    try (TopicReader edges =
        new TopicReader(Settings.parse(cluster.settings()), cluster.topics().hyperedges())) {
      var before = edges.ends();

      Cli send = cluster.cli("send", file, "--hypergraph", "bad", "--define");

      assertThat(send.status()).isEqualTo(2);
      assertThat(send.err()).contains("bad.txt", "5001");
      assertThat(edges.ends()).isEqualTo(before);
    }
  }

  @Test
  void defineSendWatchAndCloseWorkTogether() throws IOException {
    String file = write("staff.txt", "cook\nsinger\ndriver cook\n");
    cluster.cli("define", "=shifts", "cook", "driver", "--policy", "greedy").succeeded();
    Cli send = cluster.cli("send", file, "--hypergraph", "=shifts", "--id-prefix=w").succeeded();
    assertThat(send.err()).contains("lacks 1 of the file's nodes, such as 'singer'");

    JsonNode cover = new ObjectMapper().readTree(watchJson("covers", "=shifts"));
    assertThat(cover.get("hypergraph").asText()).isEqualTo("=shifts");
    assertThat(cover.get("edgeIds")).map(JsonNode::asText).containsExactly("w1", "w3");
    assertThat(watch("dead-letters", "=shifts", 1).get(0)).startsWith("'=shifts,unknown-node,");

    assertThat(cluster.cli("define", "=shifts", "--node-count", "3").succeeded().err())
        .contains("already open with 2 nodes, not 3");
    cluster.cli("close", "=shifts").succeeded();
    assertThat(cluster.cli("define", "=shifts", "--node-count", "3").succeeded().err())
        .doesNotContain("Warning");
    cluster.cli("send", write("one.txt", "1 2 3\n"), "--hypergraph", "=shifts").succeeded();
    watch("covers", "=shifts", 2);
    assertThat(cluster.awaitAssignments(0))
        .filteredOn(a -> a.getHypergraph().toString().equals("=shifts"))
        .map(ColorAssignment::getSequence)
        .containsExactly(1L, 2L, 1L);
  }

  @Test
  void withdrawAndAmendPrintWhatChangedAndVerifyRecountsIt() throws IOException {
    String file = write("rota.csv", "id,skills\nann,cook\nbo,cook;keys\n");
    cluster
        .cli(
            "define",
            "rota",
            "--nodes",
            write("needs.txt", "cook,2\nkeys\npilot\n"),
            "--withdrawals",
            "--policy=guarded",
            "--target-covers=1",
            "--wait")
        .succeeded();
    assertThat(cluster.cli("send", file, "--hypergraph", "rota", "--wait").succeeded().err())
        .contains("these edges alone allow 0 covers at most", "accepted everything")
        .doesNotContain("δ", "Warning");

    assertThat(cluster.cli("amend", "rota", "--retire", "pilot").succeeded().out())
        .contains("Colors completed: 1. Covers: 1.");
    Cli withdrawal = cluster.cli("withdraw", "rota", "bo", "nobody");
    assertThat(withdrawal.status()).isEqualTo(2);
    assertThat(withdrawal.out())
        .contains("'bo': It left color 1, which now lacks 'cook', 'keys'. Covers: 0.");
    assertThat(withdrawal.err()).contains("'nobody' was refused as unknown-edge");
    cluster.cli("send", file, "--hypergraph", "rota", "--wait").succeeded();

    assertThat(watch("covers", "rota", 3))
        .map(row -> row.endsWith(",true"))
        .containsExactly(false, true, false);
    assertThat(cluster.cli("verify", "--hypergraph", "rota").succeeded().out())
        .contains("No violations");
  }

  @Test
  void withWaitTheExitStatusIsTheJobsAnswer() throws IOException {
    cluster.cli("define", "strict", "a", "--wait").succeeded();
    for (Cli refused :
        List.of(
            cluster.cli("define", "strict", "b", "--wait"),
            cluster.cli(
                "send", write("stranger.txt", "a\nb\n"), "--hypergraph", "strict", "--wait"),
            cluster.cli("withdraw", "strict", "x"),
            cluster.cli("close", "never-defined", "--wait"))) {
      assertThat(refused.status()).as(refused.err()).isEqualTo(2);
      assertThat(refused.err()).containsIgnoringCase("refused as");
    }
    cluster.cli("close", "strict", "--wait").succeeded();
  }

  @Test
  @Timeout(60)
  void aLineFromALiveWriterIsAnsweredBeforeTheInputEnds() throws Exception {
    cluster.cli("define", "live", "a", "b").succeeded();
    InputStream before = System.in;
    try (PipedOutputStream writer = new PipedOutputStream()) {
      System.setIn(new PipedInputStream(writer));
      CompletableFuture<Cli> send =
          CompletableFuture.supplyAsync(
              () -> cluster.cli("send", "-", "--hypergraph", "live", "--format=lines"),
              task -> new Thread(task).start());
      for (int line = 1; line <= 2; line++) {
        writer.write("a b\n".getBytes(UTF_8));
        writer.flush();
        assertThat(watch("assignments", "live", line)).hasSize(line);
      }
      writer.close();
      assertThat(send.get().succeeded().err()).contains("Sent 2 edges", "--id-prefix");
    } finally {
      System.setIn(before);
    }
  }

  @Test
  void aMissingTopicOrASilentBrokerIsNamed() throws IOException {
    Cli noTopic = new Deployment(1).cli("watch", "covers");
    assertThat(noTopic.status()).isEqualTo(2);
    assertThat(noTopic.err()).contains("cover-completions' does not exist");

    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + silent.getLocalPort();
      Cli close =
          cluster.cli(
              "close", "h", "--bootstrap-server", address, "-X", "default.api.timeout.ms=300");
      assertThat(close.status()).isEqualTo(1);
      assertThat(close.err()).contains("no answer from Kafka at " + address).hasLineCount(1);
    }
  }

  private static List<String> watch(String topic, String hypergraph, int max) {
    return cluster
        .cli("watch", topic, "--hypergraph", hypergraph, "--from-beginning", "--max", "" + max)
        .succeeded()
        .rows();
  }

  private static String watchJson(String topic, String hypergraph) {
    return cluster
        .cli("watch", topic, "--hypergraph", hypergraph, "--from-beginning", "--max=1", "--json")
        .succeeded()
        .out();
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text).toString();
  }
}
