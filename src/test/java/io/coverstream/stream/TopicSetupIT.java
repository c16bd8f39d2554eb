package io.coverstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.TopicNames;
import io.coverstream.testing.Deployment;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TopicSetupIT {
  private final Deployment cluster = new Deployment(3);
  private final TopicNames topics = cluster.topics();
  private final TopicAdmin admin = new TopicAdmin(cluster.settings());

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

    assertRefused("--create --topic " + topics.covers() + " --partitions 3");
    assertThat(admin.partitionCounts(List.of(topics.covers()))).isEmpty();
  }

  @Test
  void aTopicThatWouldRefuseOurRecordsIsRefusedFirst() {
    create(topics.deadLetters(), 1, Map.of("max.message.bytes", "10000"));

    assertRefused("'" + topics.deadLetters() + "' has max.message.bytes=10000");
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
