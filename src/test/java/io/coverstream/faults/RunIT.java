package io.coverstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.clients.KafkaClients;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.FaultyRegistry;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.TcpProxy;
import io.coverstream.testing.TestCluster;
import io.coverstream.testing.Web;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How {@code run} ends, and that it carries on rightly afterwards. */
class RunIT {
  private final Deployment deployment = new Deployment(2);
  private final TopicNames topics = deployment.topics();
  private final Sample sample = new Sample(deployment);

  @TempDir Path dir;

  @Test
  void aRegistryThatStaysAwayStopsTheJobAndCostsNoRecord() {
    try (FaultyRegistry registry = FaultyRegistry.start(TestCluster.shared().registryUrl());
        JobProcess job =
            start(
                "--schema-registry-url=" + registry.url(),
                "-X" + Setting.REGISTRY_WAIT_MS.key() + "=3000")) {
      job.awaitLog(JobProcess.RUNNING);
      registry.status(401);
      sample.define("h");
      sample.send("h", null, 1, 4);
      assertThat(job.awaitExit()).isEqualTo(1);
      assertThat(errorOf(job)).contains("Gave up on the schema registry", "401");
    }
    try (JobProcess job = start()) {
      assertThat(sample.colors("h", 4)).isEqualTo(Sample.expected(4));
      assertThat(job.terminate()).isZero();
    }
    assertThat(sample.verifyOnceRead()).contains("No violations.").doesNotContain("Dead letters");
  }

  @Test
  void addedPartitionsStopTheJobWithAdviceAndARestartKeepsEveryColor() throws Exception {
    try (JobProcess job = start("-Xmetadata.max.age.ms=1000");
        Admin admin = KafkaClients.admin(Settings.parse(deployment.settings()))) {
      job.awaitLog(JobProcess.RUNNING);
      sample.define("h");
      sample.send("h", null, 1, 4);
      sample.colors("h", 4);
      NewPartitions five = NewPartitions.increaseTo(5);
      admin
          .createPartitions(
              Map.of(
                  topics.hypergraphs(),
                  five,
                  topics.hyperedges(),
                  five,
                  topics.assignments(),
                  five))
          .all()
          .get();
      sample.send("h", 4, 5, 8);
      assertThat(job.awaitExit()).isEqualTo(1);
      assertThat(errorOf(job)).contains("partitions were added", "start the job again");
    }
    // Before it stops, Streams may try twice, for this long, to commit a deleted topic's offsets.
    try (JobProcess job = start("-Xmax.block.ms=5000");
        Admin admin = KafkaClients.admin(Settings.parse(deployment.settings()))) {
      assertThat(sample.colors("h", 8)).isEqualTo(Sample.expected(8));
      assertThat(sample.verifyOnceRead()).contains("Colored edges: 8", "No violations.");

      admin.deleteTopics(List.of(topics.hyperedges())).all().get();
      assertThat(job.awaitExit()).isEqualTo(1);
      assertThat(errorOf(job)).contains("source topics were missing");
    }
  }

  @Test
  void withKafkaOutOfReachTheJobWaitsAliveAndThenRuns() {
    String broker = TestCluster.shared().bootstrapServers();
    try (TcpProxy proxy =
        new TcpProxy(Integer.parseInt(broker.substring(broker.lastIndexOf(':') + 1)))) {
      proxy.cut();
      try (JobProcess job =
          start(
              "--bootstrap-server=" + proxy.address(),
              "-Xadmin.default.api.timeout.ms=2000",
              "-Xadmin.request.timeout.ms=2000")) {
        Web web = new Web(job.awaitLog("Serving HTTP at (.*)/"), "");
        job.awaitLog("(?s)Waiting: no answer from Kafka.*Waiting: no answer from Kafka");
        assertThat(web.read("/health/live").get("state").asText()).isEqualTo("starting");

        proxy.mend();

        job.awaitLog(JobProcess.RUNNING);
        assertThat(job.terminate()).isZero();
      }
    }
  }

  private JobProcess start(String... flags) {
    List<String> command = deployment.command("run", "--state-dir=" + dir.resolve("state"));
    command.addAll(List.of(flags));
    return JobProcess.start(dir, command);
  }

  private static String errorOf(JobProcess job) {
    return job.awaitLog("(?m)^Error: (.*)");
  }
}
