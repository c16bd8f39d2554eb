package io.coverstream.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.stream.runtime.Job;
import io.coverstream.stream.store.Stores;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.ServedJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Topics and files that the job writes, and that someone deletes or damages. */
class LossesIT {
  private final Deployment deployment = new Deployment(1);
  private final Settings settings = Settings.parse(deployment.settings());
  private final String ids = Stores.changelog(settings.applicationId(), Stores.EDGES);
  private final Sample sample = new Sample(deployment);
  private final TopicAdmin admin = new TopicAdmin(settings);

  @TempDir Path state;

  @AfterEach
  void closeAdmin() {
    admin.close();
  }

  @Test
  void withoutAnOutputTopicTheJobIsNotReadyAndThenLosesNothing() {
    deployment.settings().put("producer.transaction.timeout.ms", "3000");
    String covers = settings.topics().covers();
    try (ServedJob job = ServedJob.start(deployment, state)) {
      color(1, 2);
      delete(covers);
      sample.send("h", null, 3, 6);

      JsonNode health = job.web().awaitBody("/health/ready", body -> body.has("cause"));
      assertThat(health.get("state").asText()).isEqualTo("stalled");
      assertThat(health.get("cause").asText()).contains(covers, "create them again");
      assertThat(job.web().get("/health/live").statusCode()).isEqualTo(200);

      create(covers, Map.of());
      job.web().awaitBody("/health/ready", body -> body.get("ready").asBoolean());
      assertThat(sample.colors("h", 6)).isEqualTo(Sample.expected(6));
      assertThat(deployment.awaitCovers(2)).map(CoverCompleted::getColor).containsExactly(2L, 3L);
    }
  }

  @Test
  void aChangelogThatMayDeleteIsMendedOrRefusedAndOneThatHasDeletedIsRefused() throws Exception {
    runJob(() -> color(1, 2));
    allowDeletion();
    deployment.settings().put(Setting.CREATE_TOPICS.key(), "false");
    assertThatThrownBy(() -> deployment.startJob(state))
        .hasMessageContaining("--add-config cleanup.policy=compact");

    deployment.settings().remove(Setting.CREATE_TOPICS.key());
    CoverstreamTopology.prepareTopics(deployment.settings());
    await().until(() -> admin.setting(List.of(ids), "cleanup.policy").containsValue("compact"));

    allowDeletion();
    admin
        .admin()
        .deleteRecords(Map.of(new TopicPartition(ids, 0), RecordsToDelete.beforeOffset(1)))
        .all()
        .get();
    assertThatThrownBy(() -> deployment.startJob(state))
        .hasMessageContainingAll("has deleted some of it", "coverstream reset");
  }

  @Test
  void aDeletedChangelogStopsTheJobBeforeItColorsUntilAReset(@TempDir Path fresh) {
    try (Job job = deployment.startJob(state)) {
      color(1, 2);
      delete(ids);
      assertThat(job.ended())
          .failsWithin(Deployment.PATIENCE)
          .withThrowableThat()
          .withMessageContaining(ids);
    }
    sample.send("h", null, 1, 2);
    assertThatThrownBy(() -> deployment.startJob(state))
        .hasMessageContainingAll(ids, "are gone", "coverstream reset");

    create(ids, Map.of("cleanup.policy", "compact"));
    try (Job job = deployment.startJob(fresh)) {
      assertThat(job.ended())
          .failsWithin(Deployment.PATIENCE)
          .withThrowableThat()
          .havingRootCause()
          .withMessageContaining("lost rows of the stores [edges]");
    }
    assertThat(sample.colors("h", 2)).isEqualTo(Sample.expected(2));

    await().atMost(Deployment.PATIENCE).until(() -> deployment.cli("reset", "--yes").status() == 0);
    runJob(
        () -> assertThat(sample.colors("h", 4)).contains("e1 #1 color 1", "e1 #1 color 1 again"));
  }

  @Test
  void aTruncatedFileOfTheStateDirectoryIsNamedWithItsCure() throws IOException {
    runJob(() -> color(1, 2));
    try (Stream<Path> files = Files.walk(state)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".sst")).toList()) {
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 100));
      }
    }

    assertThatThrownBy(() -> runJob(() -> {}))
        .hasStackTraceContaining("Delete this instance's state directory");

    Utils.delete(state.toFile());
    await().atMost(Deployment.PATIENCE).until(() -> admin.isEmptyGroup(settings.applicationId()));
    runJob(() -> color(3, 4));
  }

  @Test
  void edgesThatAnOperatorMovedTheGroupPastAreReported() throws Exception {
    runJob(() -> color(1, 2));
    sample.send("h", null, 3, 6);
    TopicPartition edges = new TopicPartition(settings.topics().hyperedges(), 0);
    admin
        .admin()
        .alterConsumerGroupOffsets(
            settings.applicationId(), Map.of(edges, new OffsetAndMetadata(4)))
        .all()
        .get();

    runJob(() -> sample.colors("h", 4));

    assertThat(sample.deadLetters(1))
        .singleElement()
        .asString()
        .contains("input-lost", "set past offsets 2 to 3");
  }

  private void color(int first, int last) {
    sample.define("h");
    sample.send("h", null, first, last);
    assertThat(sample.colors("h", last)).isEqualTo(Sample.expected(last));
  }

  private void allowDeletion() {
    admin.set(ids, "cleanup.policy", "delete");
    await().until(() -> admin.setting(List.of(ids), "cleanup.policy").containsValue("delete"));
  }

  private void delete(String topic) {
    admin.delete(List.of(topic));
    await().until(() -> admin.describe(List.of(topic)).isEmpty());
  }

  private void create(String topic, Map<String, String> config) {
    admin.create(List.of(new NewTopic(topic, 1, (short) 1).configs(config)));
    admin.awaitTopicId(topic);
  }

  private void runJob(Runnable meanwhile) {
    try (Job job = deployment.startJob(state)) {
      job.running().join();
      meanwhile.run();
    }
  }
}
