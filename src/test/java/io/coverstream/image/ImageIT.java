package io.coverstream.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Settings;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.testing.DeployFiles;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.Ports;
import io.coverstream.testing.TcpProxy;
import io.coverstream.wire.AvroSerdes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;

/**
 * The image, run as the Kubernetes manifests run it. Kafka and the registry are the same image's
 * {@code dev --no-job}. Run this with .ci/containers.
 */
@Tag("image")
class ImageIT {
  private static final int PARTITIONS = 4;
  private static final int KAFKA_PORT = Ports.free();
  private static final int REGISTRY_PORT = Ports.free();
  private static final int KILLED = 137;

  private static GenericContainer<?> kafka;

  private final Deployment cluster =
      new Deployment("127.0.0.1:" + KAFKA_PORT, "http://127.0.0.1:" + REGISTRY_PORT, PARTITIONS);
  private final List<Pod> pods = new ArrayList<>();

  @BeforeAll
  static void startKafka() {
    kafka =
        Image.container(
                List.of(
                    "dev",
                    "--no-job",
                    "--kafka-port=" + KAFKA_PORT,
                    "--registry-port=" + REGISTRY_PORT))
            .withEnv("JAVA_TOOL_OPTIONS", "-Xmx1g -XX:TieredStopAtLevel=1")
            .waitingFor(Wait.forLogMessage("Ready.*", 1).withStartupTimeout(Deployment.PATIENCE));
    kafka.start();
  }

  @AfterAll
  static void stopKafka() {
    if (kafka != null) {
      kafka.stop();
    }
  }

  @AfterEach
  void deletePods() {
    pods.forEach(Pod::close);
  }

  @Test
  void twoJobsColorAsTheLibraryDoesWhileOneIsKilledAndReplaced() {
    Pod survivor = job(0).start();
    Pod victim = job(1).start();
    survivor.awaitReady();
    victim.awaitReady();
    Rotas rotas = new Rotas(cluster, PARTITIONS);
    victim.awaitThat(
        "shares the work",
        () -> {
          rotas.send(20);
          return Stream.of(survivor, victim).allMatch(pod -> pod.metric("coverstream_edges_") > 0);
        });

    rotas.send(2_000);
    assertThat(victim.kill()).isEqualTo(KILLED);
    victim.close();
    rotas.send(1_000);
    Pod replacement = job(1).start().awaitReady();
    replacement.awaitThat(
        "has work",
        () -> {
          rotas.send(20);
          return replacement.metric("coverstream_edges_total") > 0;
        });

    rotas.checkAnswers();
    // Each pod owns some hypergraphs, so it must reach the other by its name in the Service.
    for (Pod pod : List.of(survivor, replacement)) {
      pod.web()
          .awaitBody("/api/hypergraphs", body -> body.path("hypergraphs").size() == PARTITIONS);
    }
    assertThat(survivor.shell("coverstream verify"))
        .contains("No violations.")
        .containsPattern("Withdrawals: [1-9]")
        .doesNotContain("Dead", "Not checked", "yet to read");
  }

  @Test
  void theJobIsConfinedAsItsManifestSaysAndTheCommandsWorkBesideIt() {
    Pod job = job(0).withVariable("COVERSTREAM_COMPRESSION_TYPE", "snappy").start().awaitReady();

    job.shell(DeployFiles.yaml(DeployFiles.COMPOSE).at("/services/feed/command/0").asText());
    job.shell("coverstream define équipe clés español --wait");

    assertThat(job.web().awaitEdges("sensors", 10_000).get("covers").asInt()).isPositive();
    assertThat(job.web().read("/api/hypergraphs").findValuesAsText("id")).contains("équipe");
    assertThat(job.shell("coverstream status")).contains("sensors", "équipe");
    assertThat(job.shell("cat /proc/1/status"))
        .containsPattern("Uid:\\s+10001\\s")
        .containsPattern("CapBnd:\\s+0+\\s")
        .containsPattern("NoNewPrivs:\\s+1")
        .containsPattern("Seccomp:\\s+2");
    assertThat(job.exec("touch /opt/x").getStderr()).contains("Read-only file system");
    assertThat(job.shell("cat /proc/1/maps"))
        .containsPattern("/tmp/\\S*librocksdbjni")
        .containsPattern("/tmp/\\S*libsnappyjava");
  }

  @Test
  void withNoPlaceForNativeCodeTheJobEndsAndSaysWhy() {
    Pod job = job(0).withVariable("JAVA_TOOL_OPTIONS", "-Djava.io.tmpdir=/opt").start();

    assertThat(job.awaitExit()).isOne();
    assertThat(job.log()).contains("unpack its native library into /opt");
  }

  @Test
  void theHealthCheckFailsUntilTheJobIsReady() {
    try (TcpProxy toKafka = new TcpProxy(KAFKA_PORT)) {
      toKafka.cut();
      Pod job =
          job(0)
              .withVariable("COVERSTREAM_BOOTSTRAP_SERVERS", toKafka.address())
              // Docker gives every container the proxy of its own configuration.
              .withVariable("http_proxy", "http://127.0.0.1:" + Ports.free())
              .start();
      job.awaitThat("has started", () -> job.passes("startupProbe"));

      assertThat(job.checkHealth()).isOne();
      assertThat(job.passes("readinessProbe")).isFalse();
      assertThat(job.passes("livenessProbe")).isTrue();

      toKafka.mend();
      assertThat(job.awaitReady().checkHealth()).isZero();
    }
  }

  @Test
  void sigtermEndsTheJobInItsGracePeriodAndItsVolumeSavesItARestore() {
    Pod job = job(0).start().awaitReady();
    Rotas rotas = new Rotas(cluster, PARTITIONS);
    rotas.send(2_000);
    rotas.checkAnswers();

    assertThat(job.terminate()).isZero();
    assertThat(restoredRecords(job.start())).isZero();
    rotas.send(200);
    rotas.checkAnswers();

    assertThat(job.terminate()).isZero();
    assertThat(restoredRecords(job(0).start())).as("with a new volume").isPositive();
  }

  @Test
  void aBacklogLargerThanTheMemoryLimitDoesNotGetTheJobKilled() {
    Pod job = job(0);
    long edges = sendBacklog(job.memoryLimit());

    job.start().awaitReady();
    job.awaitThat("colors it", () -> job.metric("coverstream_edges_total") >= edges);

    assertThat(job.shell("cd /sys/fs/cgroup; cat memory.max || cat memory/memory.limit_in_bytes"))
        .as("the limit that the kernel enforces")
        .isEqualTo("" + job.memoryLimit());
    assertThat(job.metric("jvm_memory_max_bytes{area=\"heap\""))
        .isBetween(0.45 * job.memoryLimit(), 0.5 * job.memoryLimit());
    assertThat(job.metric("coverstream_dead_letters_total")).isZero();
    System.out.printf("%,d edges. %s%n", edges, job.shell("grep VmHWM /proc/1/status"));
    assertThat(job.terminate()).isZero();
  }

  @Test
  void theBridgeTurnsEventsIntoEdges() {
    Pod job = job(0).start().awaitReady();
    job.shell("coverstream define shifts keys spanish --wait");
    String topic = signups();
    signUp(topic, 17, "keys");
    signUp(topic, 18, "spanish");

    Pod bridge = bridge(topic).start().awaitReady();

    assertThat(cluster.awaitCovers(1)).hasSize(1);
    assertThat(answers(2)).containsExactly("17 joined", "18 joined");
    assertThat(bridge.checkHealth()).isZero();
    assertThat(bridge.terminate()).isZero();
  }

  @Test
  void theBridgeFollowsATableAndANewPodRestoresItsRows() {
    Pod job = job(0).start().awaitReady();
    job.shell("coverstream define shifts keys spanish --withdrawals --wait");
    String topic = signups();
    signUp(topic, 17, "keys");
    Pod bridge = bridge(topic).withArgs("--table").start().awaitReady();
    assertThat(answers(1)).containsExactly("17 joined");
    assertThat(bridge.terminate()).isZero();

    signUp(topic, 17, "spanish");
    bridge(topic).withArgs("--table").start().awaitReady();
    assertThat(answers(3)).containsExactly("17 joined", "17 left", "17 joined");
  }

  private Pod job(int ordinal) {
    return pod("base/statefulset.yaml", "coverstream-" + ordinal);
  }

  private Pod bridge(String topic) {
    return pod("bridge/deployment.yaml", "coverstream-bridge").withFlag("--from", topic);
  }

  private Pod pod(String manifest, String name) {
    Pod pod = new Pod(manifest, name, cluster);
    pods.add(pod);
    return pod;
  }

  private static long restoredRecords(Pod pod) {
    return DeployFiles.found("Restored (\\d+) records", pod.awaitReady().log()).stream()
        .mapToLong(Long::parseLong)
        .sum();
  }

  /** Sends edges of more than so many bytes, as the job unpacks them, and returns their number. */
  private long sendBacklog(long bytes) {
    CoverstreamTopology.prepareTopics(cluster.settings());
    List<CharSequence> nodes =
        IntStream.range(0, 10_000)
            .<CharSequence>mapToObj(
                "urn:example:warehouse:north:aisle:shelf:article:%036d"::formatted)
            .toList();
    List<String> ids = IntStream.range(0, 40).mapToObj(i -> "store" + i).toList();
    Hypergraph definition = Hypergraph.newBuilder().setNodes(nodes).setWithdrawals(true).build();
    for (String id : ids) {
      cluster.produce(
          cluster.topics().hypergraphs(), null, id, Hypergraph.class, List.of(definition));
    }
    String topic = cluster.topics().hyperedges();
    Serializer<Hyperedge> serializer =
        AvroSerdes.of(Hyperedge.class, cluster.settings()).serializer();
    Random random = new Random(1);
    long edges = 0;
    cluster.settings().put("compression.type", "snappy");
    try (Producer<byte[], byte[]> producer = cluster.producer()) {
      for (long sent = 0; sent <= bytes; edges++) {
        // Random ids cost the most memory.
        String id = new UUID(random.nextLong(), random.nextLong()).toString();
        List<CharSequence> members = random.ints(12, 0, nodes.size()).mapToObj(nodes::get).toList();
        byte[] key = ids.get(random.nextInt(ids.size())).getBytes(UTF_8);
        byte[] value = serializer.serialize(topic, new Hyperedge(id, members));
        var unused = producer.send(new ProducerRecord<>(topic, key, value));
        sent += value.length;
      }
    }
    return edges;
  }

  /** Creates a topic for the bridge to read, and returns its name. */
  private String signups() {
    String topic = cluster.settings().get("application.id") + "-signups";
    try (TopicAdmin admin = new TopicAdmin(Settings.parse(cluster.settings()))) {
      admin.create(List.of(new NewTopic(topic, 1, (short) 1)));
      admin.awaitTopicId(topic);
    }
    cluster.settings().put("compression.type", "snappy");
    return topic;
  }

  private void signUp(String topic, int worker, String skill) {
    String event = "{\"worker\": %d, \"skills\": [\"%s\"]}".formatted(worker, skill);
    try (Producer<byte[], byte[]> producer = cluster.producer()) {
      byte[] key = Integer.toString(worker).getBytes(UTF_8);
      assertThat(producer.send(new ProducerRecord<>(topic, key, event.getBytes(UTF_8))))
          .succeedsWithin(Deployment.PATIENCE);
    }
  }

  private List<String> answers(int count) {
    return cluster.awaitAssignments(count).stream()
        .map(answer -> answer.getEdgeId() + (answer.getWithdrawn() ? " left" : " joined"))
        .toList();
  }
}
