package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.runtime.Job;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.testing.Deployment;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.RecordPosition;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobIT {
  private static final int PARTITIONS = 3;
  private static final PolicySettings GUARDED = PolicySettings.of(Policy.GUARDED);

  private final Deployment cluster = new Deployment(PARTITIONS);
  private final Generator stream = Generators.uniform(30, 900, 6, 4);
  private final List<Hyperedge> edges = Records.edges(stream);

  @TempDir Path dir;

  @Test
  void everyPolicyGivesTheCoresColorsAcrossRestartsWithAndWithoutTheStateDirectory() {
    List<Path> stateDirs = List.of(dir.resolve("a"), dir.resolve("a"), dir.resolve("b"));
    List<ColorAssignment> all = List.of();
    for (int run = 0; run < stateDirs.size(); run++) {
      try (Job job = cluster.startJob(stateDirs.get(run))) {
        for (Policy policy : Policy.values()) {
          define(null, policy.toString(), Records.numbered(30, Records.settingsFor(policy)));
          send(null, policy.toString(), edges.subList(300 * run, 300 * (run + 1)));
        }
        all = cluster.awaitAssignments(300 * (run + 1) * Policy.values().length);
        assertThat(job.stats().rerouted()).isZero();
      }
    }

    for (Policy policy : Policy.values()) {
      assertThat(all)
          .filteredOn(a -> a.getHypergraph().toString().equals(policy.toString()))
          .map(Records::summary)
          .isEqualTo(Records.expected(stream, Records.settingsFor(policy)));
    }
    long covers = all.stream().filter(a -> a.getNewNodes() > 0 && a.getMissingNodes() == 0).count();
    assertThat(cluster.awaitCovers((int) covers)).isNotEmpty().hasSize((int) covers);
  }

  @Test
  void recordsOnTheWrongPartitionReachTheRightOneInOrderAndKeepTheirOrigin() {
    int wrong = (TopicNames.partitionOf("h".getBytes(UTF_8), PARTITIONS) + 1) % PARTITIONS;
    try (Job job = cluster.startJob(dir)) {
      define((wrong + 1) % PARTITIONS, "h", Records.numbered(30, GUARDED));
      send(wrong, "h", edges);
      send(wrong, "h", List.of(edge("bad", "stranger")));

      assertThat(cluster.awaitAssignments(900))
          .allMatch(a -> a.getSourcePartition() == wrong)
          .allMatch(a -> a.getSourceOffset() == a.getSequence() - 1)
          .map(Records::summary)
          .isEqualTo(Records.expected(stream, GUARDED));
      assertThat(cluster.awaitRecords(cluster.topics().deadLetters(), 1))
          .map(record -> DeadLetter.in(record.headers()).orElseThrow().origin())
          .containsExactly(new RecordPosition(cluster.topics().hyperedges(), wrong, 900));
      assertThat(job.stats().rerouted()).isEqualTo(902);
    }
  }

  @Test
  void aHypergraphKeepsItsStateWhenPartitionsAreAddedToTheInputs() {
    String id = "moves";
    assertThat(TopicNames.partitionOf(id.getBytes(UTF_8), 7))
        .isNotEqualTo(TopicNames.partitionOf(id.getBytes(UTF_8), PARTITIONS));
    try (Job job = cluster.startJob(dir)) {
      define(null, id, Records.numbered(30, GUARDED));
      send(null, id, edges.subList(0, 400));
      cluster.awaitAssignments(400);
      assertThat(job.partitions()).isEqualTo(PARTITIONS);
    }
    try (TopicAdmin admin = new TopicAdmin(Settings.parse(cluster.settings()))) {
      admin.grow(cluster.topics().hypergraphs(), 7);
      admin.grow(cluster.topics().hyperedges(), 7);
      await().until(() -> admin.requireTopic(cluster.topics().hyperedges()) == 7);
    }

    try (Job job = cluster.startJob(dir)) {
      send(null, id, edges.subList(400, 900));
      assertThat(cluster.awaitAssignments(900))
          .map(Records::summary)
          .isEqualTo(Records.expected(stream, GUARDED));
      assertThat(job.stats().rerouted()).isEqualTo(500);
    }
  }

  @Test
  void aDefinitionGoesAheadOfABacklogOfOlderEdges() {
    cluster.settings().put("coverstream.waiting.max.edges", "10");
    CoverstreamTopology.prepareTopics(cluster.settings());
    send(null, "h", edges);
    define(null, "h", Records.numbered(30, GUARDED));

    try (Job job = cluster.startJob(dir)) {
      assertThat(cluster.awaitAssignments(900)).hasSize(900);
      assertThat(job.stats().edges()).isEqualTo(900);
    }
  }

  @Test
  void readersSeeOnlyCommittedStateAndAreShutOutWhenTheTaskCloses() {
    cluster.settings().put("commit.interval.ms", "300000");
    cluster.settings().put("producer.transaction.timeout.ms", "600000");
    // With no cache, every write goes straight to the store below it.
    cluster.settings().put("statestore.cache.max.bytes", "0");
    try (Job job = cluster.startJob(dir)) {
      job.running().join();
      CommittedState state = job.committed(job.partitionOf("h")).orElseThrow();
      define(null, "h", Records.numbered(30, GUARDED));
      send(null, "h", edges);
      await().atMost(Deployment.PATIENCE).until(() -> job.stats().edges() == 900);
      assertThat(state.find("h")).isEmpty();

      job.close();
      assertThatThrownBy(() -> state.find("h")).isInstanceOf(InvalidStateStoreException.class);
    }

    try (Job job = cluster.startJob(dir)) {
      job.running().join();
      CommittedState state = job.committed(job.partitionOf("h")).orElseThrow();
      assertThat(state.totals(state.find("h").orElseThrow()).edges()).isEqualTo(900);
    }
  }

  @Test
  void aStateDirectoryIsKeptForItsOwnTopicsAndWipedForOthers() throws IOException {
    Path task = dir.resolve(Settings.parse(cluster.settings()).applicationId()).resolve("0_0");
    try (Job job = cluster.startJob(dir)) {
      job.running().join();
    }
    Path witness = Files.createFile(task.resolve("witness"));
    cluster.startJob(dir).close();
    assertThat(witness).exists();

    Files.writeString(task.resolveSibling("coverstream.owner"), "1 another-topic-id\n");
    cluster.startJob(dir).close();
    assertThat(witness).doesNotExist();
  }

  @Test
  void theDirectoriesOfActiveAndStandbyTasksStayFreshWithNoClose() {
    cluster.settings().put("num.standby.replicas", "1");
    try (Job first = cluster.startJob(dir.resolve("a"));
        Job second = cluster.startJob(dir.resolve("b"))) {
      int home = first.partitionOf("h");
      List<File> copies =
          Stream.of("a", "b")
              .map(
                  name ->
                      dir.resolve(name)
                          .resolve(Settings.parse(cluster.settings()).applicationId())
                          .resolve("0_" + home)
                          .toFile())
              .toList();
      await()
          .atMost(Deployment.PATIENCE)
          .until(
              () ->
                  Stream.of(first, second)
                          .allMatch(job -> job.streams().state() == KafkaStreams.State.RUNNING)
                      && copies.stream().allMatch(copy -> new File(copy, "rocksdb").exists()));
      assertThat(copies).allMatch(copy -> copy.setLastModified(1_000));

      define(null, "h", Records.numbered(30, GUARDED));

      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> copies.stream().allMatch(copy -> copy.lastModified() > 1_000));
    }
  }

  private void define(Integer partition, String id, Hypergraph definition) {
    cluster.produce(
        cluster.topics().hypergraphs(), partition, id, Hypergraph.class, List.of(definition));
  }

  private void send(Integer partition, String id, List<Hyperedge> some) {
    cluster.produce(cluster.topics().hyperedges(), partition, id, Hyperedge.class, some);
  }
}
