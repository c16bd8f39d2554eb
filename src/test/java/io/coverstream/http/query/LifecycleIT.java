package io.coverstream.http.query;

import static io.coverstream.testing.ServedJob.edge;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.files.generate.Generators;
import io.coverstream.settings.Setting;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.FaultyRegistry;
import io.coverstream.testing.ServedJob;
import io.coverstream.testing.TestCluster;
import io.coverstream.testing.Web;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the server says while the job commits, moves, restores and dies. */
class LifecycleIT {
  @TempDir Path dir;

  @Test
  void queriesShowOnlyCommittedEdgesWhileMetricsCountThemAtOnce() {
    Deployment cluster = new Deployment(1);
    try (ServedJob instance = ServedJob.start(cluster, dir.resolve("a"))) {
      instance.define("h", "greedy", "a", "b");
      instance.send("h", List.of(edge("1", "a")));
      instance.web().awaitEdges("h", 1);
    }
    // Streams commits once as it starts, and then not before this instance closes.
    cluster
        .settings()
        .putAll(
            Map.of("commit.interval.ms", "600000", "producer.transaction.timeout.ms", "700000"));
    try (ServedJob instance = ServedJob.start(cluster, dir.resolve("b"))) {
      Web web = instance.web();
      web.awaitEdges("h", 1);
      web.awaitBody("/health/ready", body -> body.get("ready").asBoolean());
      instance.send("h", List.of(edge("1", "a")));
      awaitMetric(web, "coverstream_duplicates_total 1.0");
      instance.send("h", List.of(edge("2", "a"), edge("3", "b"), edge("4", "stranger")));
      awaitMetric(web, "coverstream_dead_letters_total{reason=\"unknown-node\"} 1.0");

      assertThat(web.get("/metrics").body())
          .contains(
              "coverstream_edges_total 2.0",
              "coverstream_covers_total 1.0",
              "coverstream_spare_edges_total 1.0",
              "coverstream_latency_seconds_count 2");
      assertThat(web.read("/api/hypergraphs").at("/hypergraphs/0/edges").asInt()).isEqualTo(1);
      CommittedState state = instance.job().committed(0).orElseThrow();
      JsonNode fresh =
          new SnapshotCache(0, () -> Long.MAX_VALUE)
              .read(state, state.find("h").orElseThrow(), JsonViews::summary)
              .orElseThrow();
      assertThat(fresh.get("edges").asInt()).isEqualTo(1);
      assertThat(fresh.get("deadLetters")).isEmpty();
      assertThat(web.get("/api/hypergraphs/h/edges/2").statusCode()).isEqualTo(404);
    }
  }

  @Test
  void aRebalanceGets503WithRetryAfterAndLivenessHoldsUntilTheStateIsBack() {
    Deployment cluster = new Deployment(1);
    cluster.settings().putAll(Map.of("group.instance.id", "gone", "session.timeout.ms", "6000"));
    try (ServedJob gone = ServedJob.start(cluster, dir.resolve("a"))) {
      gone.define("h", "guarded", 30);
      gone.send("h", ServedJob.edgesOf(Generators.uniform(30, 2000, 5, 1)));
      gone.web().awaitEdges("h", 2000);
    }
    // The static member keeps its place in the group until its session ends.
    cluster.settings().remove("group.instance.id");
    try (ServedJob heir = ServedJob.start(cluster, dir.resolve("b"))) {
      Web web = heir.web();
      List<HttpResponse<String>> answers = new ArrayList<>();
      await()
          .atMost(Deployment.PATIENCE)
          .pollInSameThread()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(20))
          .until(
              () -> {
                assertThat(web.get("/health/live").statusCode()).isEqualTo(200);
                assertThat(web.get("/metrics").statusCode()).isEqualTo(200);
                answers.add(web.get("/api/hypergraphs/h"));
                return answers.get(answers.size() - 1).statusCode() != 503;
              });

      assertThat(Web.json(answers.remove(answers.size() - 1)).path("edges").asInt())
          .isEqualTo(2000);
      assertThat(answers)
          .allMatch(answer -> answer.headers().firstValue("Retry-After").isPresent())
          .anyMatch(answer -> Web.json(answer).get("error").asText().equals("rebalancing"));
    }
  }

  @Test
  void livenessFailsOnceTheStreamHasDied() {
    TestCluster shared = TestCluster.shared();
    try (FaultyRegistry registry = FaultyRegistry.start(shared.registryUrl())) {
      Deployment cluster = new Deployment(shared.bootstrapServers(), registry.url(), 1);
      cluster.settings().put(Setting.REGISTRY_WAIT_MS.key(), "2000");
      try (ServedJob instance = ServedJob.start(cluster, dir)) {
        instance.web().awaitBody("/health/ready", body -> body.get("ready").asBoolean());
        registry.status(500);
        cluster.settings().put("schema.registry.url", shared.registryUrl());
        instance.define("h", "greedy", 1);

        instance
            .web()
            .awaitBody("/health/live", body -> body.get("state").asText().equals("failed"));
        for (String path : List.of("/health/live", "/health/ready", "/api/hypergraphs")) {
          assertThat(instance.web().get(path).statusCode()).as(path).isEqualTo(503);
        }
        assertThat(instance.web().get("/metrics").body())
            .contains("coverstream_state{state=\"failed\"} 1");
      }
    }
  }

  private static void awaitMetric(Web web, String line) {
    await().atMost(Deployment.PATIENCE).until(() -> web.get("/metrics").body().contains(line));
  }
}
