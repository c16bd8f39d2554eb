package io.coverstream.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Settings;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.ServedJob;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A task whose every transaction times out. */
public class StallIT {
  private static volatile Runnable beforeEachCover = () -> {};

  /** Holds up the stream thread in the middle of its work. */
  public static final class Hindrance implements ProducerInterceptor<Object, Object> {
    @Override
    public ProducerRecord<Object, Object> onSend(ProducerRecord<Object, Object> record) {
      if (record.topic().endsWith("cover-completions")) {
        beforeEachCover.run();
      }
      return record;
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  @Test
  void aStalledPartitionShowsInHealthAndMetricsUntilItCommitsAgain(@TempDir Path dir) {
    Deployment deployment = new Deployment(1);
    deployment.settings().put("producer.interceptor.classes", Hindrance.class.getName());
    deployment.settings().put("producer.transaction.timeout.ms", "1500");
    try (ServedJob job = ServedJob.start(deployment, dir);
        TopicAdmin admin = new TopicAdmin(Settings.parse(deployment.settings()))) {
      // The cover comes after its edge's assignment, which has opened the transaction.
      beforeEachCover =
          () -> {
            await().atMost(Deployment.PATIENCE).until(() -> hasOpenAssignments(admin, deployment));
            await().atMost(Deployment.PATIENCE).until(() -> !hasOpenAssignments(admin, deployment));
          };
      job.define("h", "greedy", "a");
      job.send("h", List.of(ServedJob.edge("x", "a")));

      JsonNode health =
          job.web()
              .awaitBody("/health/ready", body -> body.get("state").asText().equals("stalled"));
      assertThat(health.get("stalledPartitions")).hasToString("[0]");
      assertThat(job.web().get("/metrics").body()).contains("coverstream_stalled_partitions 1");
      assertThat(job.web().get("/health/live").statusCode()).isEqualTo(200);

      beforeEachCover = () -> {};
      job.web().awaitBody("/health/ready", body -> body.get("ready").asBoolean());
      assertThat(deployment.awaitAssignments(1)).hasSize(1);
    }
  }

  private static boolean hasOpenAssignments(TopicAdmin admin, Deployment deployment) {
    List<TopicPartition> assignments =
        List.of(new TopicPartition(deployment.topics().assignments(), 0));
    return !admin
        .ends(assignments, IsolationLevel.READ_COMMITTED)
        .equals(admin.ends(assignments, IsolationLevel.READ_UNCOMMITTED));
  }
}
