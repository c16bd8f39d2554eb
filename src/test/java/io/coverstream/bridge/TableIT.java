package io.coverstream.bridge;

import static io.coverstream.bridge.BridgeTestBase.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Settings;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code bridge --table} in a process of its own, between a real broker and the job. */
class TableIT {
  private final Deployment cluster = new Deployment(2);
  private final String source = cluster.settings().get("application.id") + "-volunteers";
  private final String group = source + "-bridge";

  @TempDir Path dir;

  @Test
  void aTableIsFollowedAcrossAKillASecondSnapshotAndAClose() {
    try (Job job = cluster.startJob(dir.resolve("state"));
        TopicAdmin admin = new TopicAdmin(Settings.parse(cluster.settings()))) {
      admin.create(List.of(new NewTopic(source, 3, (short) 1)));
      admin.awaitTopicId(source);
      send(DebeziumTest.captured("volunteers"));
      checkTheModel();

      Cli preview = Cli.run(bridge("north", "--dry-run", "100")).succeeded();
      assertThat(preview.err()).contains("Edges: 9. Withdrawals: 3. Dead letters: 0.");
      assertThat(preview.rows())
          .map(row -> row.split(",", 3)[2])
          .containsSubsequence(
              "withdrawal,north,4,,,", "edge,south,4,\"[\"\"first-aid\"\",\"\"spanish\"\"]\",,");

      try (JobProcess first = JobProcess.start(dir, bridge("north"))) {
        first.awaitLog("The bridge is RUNNING");
        cluster.awaitAssignments(12);
      }
      // The rows as they are, and then one change, which only the restored row can explain.
      List<byte[][]> events = DebeziumTest.captured("volunteers");
      send(List.of(events.get(2), events.get(4), events.get(5), events.get(6), events.get(11)));
      send(List.<byte[][]>of(new byte[][] {events.get(2)[0], null}));
      try (JobProcess second = JobProcess.start(dir, bridge("north"))) {
        second.awaitLog("The bridge is RUNNING");
        ColorAssignment last =
            cluster.awaitAssignments(13).stream()
                .filter(a -> "5".contentEquals(a.getEdgeId()))
                .toList()
                .get(1);
        assertThat(last.getWithdrawn()).isTrue();

        cluster.cli("close", "south", "--wait").succeeded();
        send(List.<byte[][]>of(new byte[][] {json("7"), json("{'site':'south','skills':'keys'}")}));
        assertThat(cluster.awaitAssignments(14))
            .hasSize(14)
            .anyMatch(answer -> "7".contentEquals(answer.getEdgeId()) && answer.getSequence() == 1);
        assertThat(second.terminate()).isZero();
      }
      assertThat(cluster.awaitRecords(cluster.topics().deadLetters(), 0)).isEmpty();
      assertThat(cluster.cli("verify").succeeded().out()).contains("No violations.");
      assertThat(job.ended()).isNotDone();
      checkTheChangelog(admin);
    }
  }

  private void checkTheModel() {
    assertRefused(bridge("north"), "no hypergraph with that id is open");
    cluster.cli("define", "plain", "keys").succeeded();
    assertRefused(bridge("plain", "--dry-run"), "--withdrawals");
    cluster.cli("define", "north", "keys", "first-aid", "spanish", "--withdrawals").succeeded();
  }

  private void checkTheChangelog(TopicAdmin admin) {
    assertThat(Bridge.tableGroups(admin)).contains(group);
    admin.grow(source, 4);
    await().until(() -> admin.requireTopic(source) == 4);
    assertRefused(bridge("north"), "partitions have changed");

    admin.delete(List.of(group + "-table-rows-changelog"));
    await().until(() -> !Bridge.tableGroups(admin).contains(group));
    assertRefused(bridge("north"), "give a new --group");
  }

  private static void assertRefused(List<String> command, String cause) {
    Cli refused = Cli.run(command);
    assertThat(refused.err()).contains(cause);
    assertThat(refused.status()).isEqualTo(2);
  }

  private List<String> bridge(String model, String... more) {
    List<String> words = new ArrayList<>(List.of("bridge", "--table", "--from", source));
    words.addAll(List.of("--nodes", "/skills", "--hypergraph-from", "/site"));
    words.addAll(List.of("--define-like", model, "--group", group));
    words.addAll(
        List.of("-X", "state.dir=" + dir.resolve("rows"), "-X", "session.timeout.ms=6000"));
    words.addAll(List.of(more));
    return cluster.command(words.toArray(String[]::new));
  }

  private void send(List<byte[][]> events) {
    try (Producer<byte[], byte[]> producer = cluster.producer()) {
      for (byte[][] event : events) {
        var unused = producer.send(new ProducerRecord<>(source, event[0], event[1]));
      }
    }
  }
}
