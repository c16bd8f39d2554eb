package io.coverstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.runtime.Job;
import io.coverstream.stream.store.Stores;
import io.coverstream.testing.Deployment;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicSetupIT {
  private final Deployment cluster = new Deployment(3);
  private final TopicNames topics = cluster.topics();
  private final TopicAdmin admin = new TopicAdmin(Settings.parse(cluster.settings()));

  @AfterEach
  void closeAdmin() {
    admin.close();
  }

  @Test
  void missingTopicsFollowTheOneThatExistsAndDefinitionsAreCompacted() {
    create(topics.hyperedges(), 5, Map.of());

    assertThat(CoverstreamTopology.prepareTopics(cluster.settings())).isEqualTo(5);

    assertThat(admin.partitionCounts(List.of(topics.hypergraphs(), topics.reroute())).values())
        .containsExactly(5, 5);
    assertThat(admin.setting(List.of(topics.hypergraphs()), "cleanup.policy"))
        .containsValue("compact");
  }

  @Test
  void unequalInputsAreRefusedWithTheCommandThatMendsThem() {
    create(topics.hypergraphs(), 1, Map.of());
    create(topics.hyperedges(), 4, Map.of());

    assertRefused("--alter --topic " + topics.hypergraphs() + " --partitions 4");
  }

  @Test
  void missingTopicsAreListedWhenTheyMayNotBeCreated() {
    cluster.settings().put("coverstream.create.topics", "false");

    cluster.settings().put("replication.factor", "2");

    assertRefused("--create --topic " + topics.covers() + " --partitions 3 --replication-factor 2");
    assertThat(admin.partitionCounts(List.of(topics.covers()))).isEmpty();
  }

  @Test
  void aTopicThatWouldRefuseOurRecordsIsRefusedFirst() {
    create(topics.deadLetters(), 1, Map.of("max.message.bytes", "10000"));

    assertRefused("'" + topics.deadLetters() + "' has max.message.bytes=10000");
  }

  @Test
  void aRaisedRecordSizeHoldsForNewTopicsAndIsExtendedToTheJobsOwnOldOnes(@TempDir Path state) {
    List<String> changelogs = Stores.changelogs(Settings.parse(cluster.settings()).applicationId());
    create(changelogs.get(0), 3, Map.of("cleanup.policy", "compact"));
    cluster.settings().put("max.request.size", "3000000");

    for (int start = 0; start < 2; start++) {
      try (Job job = cluster.startJob(state)) {
        job.running().join();
      }
    }

    assertThat(admin.setting(changelogs, "max.message.bytes").values())
        .containsExactly("3000000", "3000000", "3000000");
    assertThat(admin.setting(List.of(topics.covers()), "max.message.bytes"))
        .containsValue("3000000");
  }

  private void assertRefused(String advice) {
    assertThatThrownBy(() -> CoverstreamTopology.prepareTopics(cluster.settings()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(advice);
  }

  private void create(String topic, int partitions, Map<String, String> config) {
    admin.create(List.of(new NewTopic(topic, partitions, (short) 1).configs(config)));
    await().until(() -> !admin.partitionCounts(List.of(topic)).isEmpty());
  }
}
