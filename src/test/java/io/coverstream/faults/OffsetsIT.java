package io.coverstream.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Deployment;
import io.coverstream.wire.headers.DeadLetter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What befalls the group's offsets and the input topics while the job is away. */
class OffsetsIT {
  private static final int PARTITIONS = 2;
  private static final int HOME = Sample.homeOf("h", PARTITIONS);

  private final Deployment deployment = new Deployment(PARTITIONS);
  private final TopicNames topics = deployment.topics();
  private final Sample sample = new Sample(deployment);
  private final TopicAdmin admin = new TopicAdmin(Settings.parse(deployment.settings()));
  private final String group = Settings.parse(deployment.settings()).applicationId();

  @TempDir Path state;

  @AfterEach
  void closeAdmin() {
    admin.close();
  }

  @Test
  void offsetsThatExpireOrGoBackColorNothingTwiceAlsoForReroutedEdges() throws Exception {
    deployment.settings().put(Setting.ID_RETENTION_MS.key(), "1");
    runJob(
        () -> {
          sample.define("h");
          sample.send("h", 1 - HOME, 1, 4);
          sample.colors("h", 4);
        });

    admin.admin().deleteConsumerGroups(List.of(group)).all().get();
    runJob(
        () -> {
          sample.send("h", 1 - HOME, 5, 6);
          sample.colors("h", 6);
        });
    Map<TopicPartition, OffsetAndMetadata> back = new HashMap<>();
    admin
        .committed(group)
        .forEach((partition, at) -> back.put(partition, new OffsetAndMetadata(at / 2)));
    admin.admin().alterConsumerGroupOffsets(group, back).all().get();
    runJob(
        () -> {
          sample.send("h", 1 - HOME, 7, 8);
          sample.colors("h", 8);
        });

    assertThat(sample.colors("h", 8)).isEqualTo(Sample.expected(8));
    assertThat(sample.verifyOnceRead()).contains("Covers: 4", "No violations.");
  }

  @Test
  void aTopicThatIsCreatedAgainIsReadWholeAndVerifyNamesTheCause() {
    runJob(
        () -> {
          sample.define("h");
          sample.send("h", null, 1, 6);
          sample.colors("h", 6);
        });
    String cause = "'" + topics.hyperedges() + "' was deleted and created again";

    createAgain(topics.hyperedges());
    sample.send("h", null, 7, 14);
    assertThat(deployment.cli("verify").succeeded().out()).contains(cause, "yet to read: 8");
    runJob(() -> sample.colors("h", 14));

    assertThat(sample.colors("h", 14)).isEqualTo(Sample.expected(14));
    assertThat(sample.deadLetters(1)).map(DeadLetter::reason).containsExactly("input-replaced");
    assertThat(sample.verifyOnceRead())
        .contains(cause, "Colored edges: 14", "Not checked: 6 assignments whose edges");
    assertThat(deployment.cli("reset", "--yes").out())
        .contains("'h': its early edges are no longer");
  }

  @Test
  void edgesThatRetentionTookUnreadAreReported() throws Exception {
    runJob(
        () -> {
          sample.define("h");
          sample.send("h", null, 1, 2);
          sample.colors("h", 2);
        });
    sample.send("h", null, 3, 8);
    TopicPartition edges = new TopicPartition(topics.hyperedges(), HOME);
    admin.admin().deleteRecords(Map.of(edges, RecordsToDelete.beforeOffset(6))).all().get();

    runJob(() -> sample.colors("h", 4));

    assertThat(sample.deadLetters(1))
        .singleElement()
        .asString()
        .contains("input-lost", "offsets 2 to 5");
    assertThat(sample.verifyOnceRead())
        .contains("Input was lost: retention removed offsets 2 to 5");
    assertThat(deployment.cli("replay", "--all").succeeded().rows()).isEmpty();
  }

  @Test
  void edgesOutwaitAnOutageWhenTheirDefinitionCameInTimeAndOthersExpire() {
    runJob(
        () -> {
          sample.send("h", null, 1, 4);
          sample.send("never", null, 1, 1);
          assertThat(sample.verifyOnceRead()).contains("taken to be waiting: 5");
        });
    // By the other partition, so that the edges' own task is idle and overdue when it starts.
    deployment.produce(
        topics.hypergraphs(),
        1 - HOME,
        "h",
        Hypergraph.class,
        List.of(Hypergraph.newBuilder().setNodes(List.of("a", "b")).setPolicy("greedy").build()));
    deployment.settings().put(Setting.WAITING_MAX_MS.key(), "1");

    runJob(() -> sample.deadLetters(1));

    assertThat(sample.colors("h", 4)).isEqualTo(Sample.expected(4));
    assertThat(sample.deadLetters(1))
        .map(DeadLetter::reason)
        .containsExactly("undefined-hypergraph");
  }

  private void createAgain(String topic) {
    admin.delete(List.of(topic));
    await()
        .until(
            () ->
                admin.describe(List.of(topic)).isEmpty()
                    && admin.committed(group).keySet().stream()
                        .noneMatch(at -> at.topic().equals(topic)));
    admin.create(List.of(new NewTopic(topic, PARTITIONS, (short) 1)));
    admin.awaitTopicId(topic);
  }

  private void runJob(Runnable meanwhile) {
    try (Job job = deployment.startJob(state)) {
      job.running().join();
      meanwhile.run();
    }
  }
}
