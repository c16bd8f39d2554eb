package io.coverstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.local.EmbeddedRegistry;
import io.coverstream.settings.Settings;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import io.coverstream.testing.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The oldest broker that the job supports, and the one before it. {@code -Dbroker.version} tries
 * another one, up to 3.9, in place of the oldest.
 */
@Tag("interop")
class OldBrokersIT {
  private static final String OLDEST = System.getProperty("broker.version", "2.8.2");
  private static final String TOO_OLD = "2.7.2";

  private final Deque<AutoCloseable> servers = new ArrayDeque<>();

  @TempDir Path dir;

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable server : servers) {
      server.close();
    }
  }

  @Test
  void theOldestBrokerRunsEveryCommandThoughItLimitsTimestamps() throws Exception {
    Deployment deployment = deploymentOn(OLDEST);
    Sample sample = new Sample(deployment);
    int away = 1 - Sample.homeOf("h", 2);
    try (TopicAdmin admin = new TopicAdmin(Settings.parse(deployment.settings()))) {
      TopicAdmin.untilKafkaAnswers(() -> admin.describe(List.of("any")));
      admin.create(
          List.of(
              new NewTopic(deployment.topics().hyperedges(), 2, (short) 1)
                  .configs(allowingADay())));
      admin.awaitTopicId(deployment.topics().hyperedges());
    }

    try (Job job = deployment.startJob(dir.resolve("state"))) {
      deployment.produce(
          deployment.topics().hypergraphs(),
          away,
          "h",
          Hypergraph.class,
          List.of(Hypergraph.newBuilder().setNodes(List.of("a")).build()));
      for (int hours : new int[] {2, -2}) {
        for (int partition = 0; partition < 2; partition++) {
          sample.produce(
              sample.stamped(
                  "h", partition, null, System.currentTimeMillis() + hours * 3_600_000L));
        }
      }
      deployment.cli("close", "h").succeeded();

      assertThat(deployment.awaitCovers(4)).hasSize(4);
      assertThat(sample.verifyOnceRead()).contains("Colored edges: 4", "No violations.");
      assertThat(job.ended()).isNotDone();
    }
    deployment.cli("replay", "--all").succeeded();
    deployment.cli("reset", "--yes").succeeded();
  }

  @Test
  void anOlderBrokerIsRefusedWithTheVersionThatWorks() throws Exception {
    try (JobProcess job = deploymentOn(TOO_OLD).startProcess(dir)) {
      assertThat(job.awaitExit()).as(job.log()).isEqualTo(2);
      assertThat(job.log()).contains("needs Kafka 2.8 or later");
    }
  }

  /**
   * From Kafka 3.6, the broker's limit goes into two new settings, and the topic must set those.
   */
  private static Map<String, String> allowingADay() {
    String day = "86400000";
    return OLDEST.compareTo("3.6") < 0
        ? Map.of("message.timestamp.difference.max.ms", day)
        : Map.of("message.timestamp.before.max.ms", day, "message.timestamp.after.max.ms", day);
  }

  private Deployment deploymentOn(String version) throws Exception {
    Path classpath = dir.resolve("classpath");
    Process maven =
        new ProcessBuilder(
                "mvn",
                "-B",
                "-q",
                "-f",
                "src/test/resources/old-broker",
                "dependency:build-classpath",
                "-Dbroker.version=" + version,
                "-Dmdep.outputFile=" + classpath)
            .redirectErrorStream(true)
            .start();
    String output = new String(maven.getInputStream().readAllBytes(), UTF_8);
    assertThat(maven.waitFor()).as(output).isZero();

    int zookeeper = Ports.free();
    int port = Ports.free();
    start(
        classpath,
        "org.apache.zookeeper.server.ZooKeeperServerMain",
        """
        dataDir=%s
        clientPortAddress=127.0.0.1
        clientPort=%d
        admin.enableServer=false
        """
            .formatted(dir.resolve("zookeeper"), zookeeper));
    start(
        classpath,
        "kafka.Kafka",
        """
        log.dirs=%s
        zookeeper.connect=127.0.0.1:%d
        listeners=PLAINTEXT://127.0.0.1:%d
        auto.create.topics.enable=false
        offsets.topic.num.partitions=1
        offsets.topic.replication.factor=1
        transaction.state.log.num.partitions=1
        transaction.state.log.replication.factor=1
        transaction.state.log.min.isr=1
        group.initial.rebalance.delay.ms=0
        log.message.timestamp.difference.max.ms=3600000
        """
            .formatted(dir.resolve("kafka"), zookeeper, port));
    EmbeddedRegistry registry = EmbeddedRegistry.start(dir.resolve("registry"), 0);
    servers.push(registry);
    return new Deployment("127.0.0.1:" + port, registry.url(), 2);
  }

  private void start(Path classpath, String mainClass, String config) throws IOException {
    Path file = Files.writeString(dir.resolve(mainClass + ".properties"), config);
    servers.push(
        JobProcess.java(
            dir, List.of("-cp", Files.readString(classpath), mainClass, file.toString())));
  }
}
