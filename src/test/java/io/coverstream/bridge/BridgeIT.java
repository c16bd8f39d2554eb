package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Settings;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Cli;
import io.coverstream.testing.DeployFiles;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.Web;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command in a process of its own, between a real broker and the job. */
class BridgeIT {
  private static final int WORKERS = 200;

  private final Deployment cluster = new Deployment(2);
  private final String source = cluster.settings().get("application.id") + "-signups";

  @TempDir Path dir;

  @Test
  void eachEventArrivesOnceAndInOrderAcrossAKill() {
    try (Job job = cluster.startJob(dir.resolve("state"));
        TopicAdmin admin = new TopicAdmin(Settings.parse(cluster.settings()))) {
      cluster.cli("define", "h", "a", "b", "--withdrawals").succeeded();
      assertThat(Cli.run(bridge("--dry-run")).err()).contains("does not exist", "check --from");
      admin.create(List.of(new NewTopic(source, 3, (short) 1)));
      admin.awaitTopicId(source);
      send(0, 1, "{\"skills\":\"a,b\"}", "{\"skils\":[]}", "{\"gone\":true}");

      assertThat(Cli.run(bridge("--dry-run")).succeeded().rows())
          .map(row -> row.substring(row.indexOf(',') + 1))
          .containsExactly(
              "0,edge,h,w0,\"[\"\"a\"\",\"\"b\"\"]\",,",
              "1,dead-letter,,,,missing-value,the pointer '/skills' of --nodes found nothing: the value is an object with the field 'skils'",
              "2,withdrawal,h,w0,,,");
      assertThat(cluster.awaitRecords(cluster.topics().hyperedges(), 0)).isEmpty();

      try (JobProcess first = JobProcess.start(dir, bridge())) {
        first.awaitLog("The bridge is RUNNING");
        cluster.awaitRecords(cluster.topics().hyperedges(), 2);
        send(1, WORKERS / 2, "{\"skills\":[\"a\"]}", "{\"gone\":true}");
      }
      send(WORKERS / 2, WORKERS, "{\"skills\":[\"b\"]}", "{\"gone\":true}");
      try (JobProcess second = JobProcess.start(dir, bridge("-X", "coverstream.http.token=word"))) {
        second.awaitLog("The bridge is RUNNING");
        cluster.awaitAssignments(2 * WORKERS);
        checkProbesAndMetrics(second.awaitLog("Serving HTTP at (\\S+)/"));
        assertThat(second.terminate()).isZero();
      }

      assertThat(cluster.awaitRecords(cluster.topics().hyperedges(), 0)).hasSize(2 * WORKERS);
      List<ColorAssignment> answers = cluster.awaitAssignments(2 * WORKERS);
      for (int worker = 0; worker < WORKERS; worker++) {
        String id = "w" + worker;
        assertThat(answers)
            .filteredOn(answer -> id.contentEquals(answer.getEdgeId()))
            .map(ColorAssignment::getWithdrawn)
            .containsExactly(false, true);
      }
      assertThat(cluster.awaitRecords(cluster.topics().deadLetters(), 1)).hasSize(1);
      assertThat(cluster.cli("verify").succeeded().out()).contains("No violations.");
      assertThat(job.ended()).isNotDone();
    }
  }

  private static void checkProbesAndMetrics(String url) {
    Web stranger = new Web(url, "");
    Web web = new Web(url, "word");
    stranger.awaitBody("/health/ready", body -> body.get("ready").asBoolean());
    String metrics = web.get("/metrics").body();

    assertThat(stranger.get("/health/live").statusCode()).isEqualTo(200);
    assertThat(stranger.get("/metrics").statusCode()).isEqualTo(401);
    assertThat(web.get("/api/hypergraphs").statusCode()).isEqualTo(404);
    assertThat(metrics)
        .containsPattern("coverstream_bridge_edges_total 1\\d\\d\\.0")
        .containsPattern("coverstream_bridge_withdrawals_total 1\\d\\d\\.0")
        .contains("coverstream_state{state=\"running\"} 1.0", "kafka_consumer_");
    assertThat(DeployFiles.found("# TYPE (coverstream_\\w+)", metrics))
        .hasSameElementsAs(
            DeployFiles.found("`(coverstream_\\w+)`", DeployFiles.text(Path.of("docs/bridge.md"))));
  }

  private List<String> bridge(String... more) {
    List<String> words =
        new ArrayList<>(List.of("bridge", "--from", source, "--nodes", "/skills", "--id", "key"));
    words.addAll(List.of("--hypergraph", "h", "--withdraw-if", "/gone=true"));
    // The killed instance holds its partitions and its transaction for this long.
    Stream.of("session.timeout.ms=6000", "transaction.timeout.ms=6000")
        .forEach(setting -> words.addAll(List.of("-X", setting)));
    words.addAll(List.of(more));
    return cluster.command(words.toArray(String[]::new));
  }

  /** Sends these events for each worker in a range, under the worker's key. */
  private void send(int from, int to, String... events) {
    try (Producer<byte[], byte[]> producer = cluster.producer()) {
      IntStream.range(from, to)
          .mapToObj(worker -> ("w" + worker).getBytes(UTF_8))
          .flatMap(
              key ->
                  Stream.of(events).map(e -> new ProducerRecord<>(source, key, e.getBytes(UTF_8))))
          .forEach(
              record -> {
                var unused = producer.send(record);
              });
    }
  }
}
