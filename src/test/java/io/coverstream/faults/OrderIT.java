package io.coverstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.ServedJob;
import io.coverstream.testing.TestCluster;
import io.coverstream.testing.TestRegistry;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.InputHeaders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Closes among edges that come early, late and by other routes; and what a reset makes of them. */
class OrderIT {
  private static final int PARTITIONS = 3;
  private static final int HOME = Sample.homeOf("h", PARTITIONS);
  private static final int AWAY = (HOME + 1) % PARTITIONS;

  private final Deployment deployment = new Deployment(PARTITIONS);
  private final TopicNames topics = deployment.topics();
  private final Sample sample = new Sample(deployment);

  @TempDir Path state;

  @Test
  void aCloseComesAfterABacklogWhateverItsTimestampsAndRoutesAndAResetRepeatsIt() {
    CoverstreamTopology.prepareTopics(deployment.settings());
    sample.define("other");
    for (int partition = 0; partition < PARTITIONS; partition++) {
      sample.produce(sample.stamped("other", partition, null, System.currentTimeMillis() + 60_000));
    }
    for (int use = 0; use < 2; use++) {
      sample.define("h");
      sample.send("h", AWAY, 1, 500);
      deployment.cli("close", "h").succeeded();
    }
    List<String> twice = Sample.expected(500).stream().flatMap(row -> Stream.of(row, row)).toList();

    for (int run = 0; run < 2; run++) {
      try (Job job = deployment.startJob(state)) {
        assertThat(sample.colors("h", 1_003)).isEqualTo(twice);
        assertThat(sample.verifyOnceRead()).contains("No violations.").doesNotContain("Dead");
        await()
            .atMost(Deployment.PATIENCE)
            .until(() -> job.committed(HOME).orElseThrow().find("h").isEmpty());
      }
      assertThat(deployment.cli("reset", "--yes").succeeded().out())
          .contains("'other': its edges are in several partitions")
          .doesNotContain("'h'");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBareTombstoneKeepsItsPlaceInABacklog(boolean checksIdleInputs) {
    CoverstreamTopology.prepareTopics(deployment.settings());
    // With the check, it is the tombstone's presence that keeps it on.
    int before = checksIdleInputs ? 5 : 60_000;
    if (!checksIdleInputs) {
      deployment.settings().put("max.task.idle.ms", "-1");
    }
    sample.define("h");
    sample.send("h", HOME, 1, before);
    deployment.produce(
        topics.hypergraphs(), null, "h", Hypergraph.class, Collections.singletonList(null));
    sample.define("h");
    sample.send("h", HOME, 1, 2_000);

    try (Job job = deployment.startJob(state)) {
      List<String> both = new ArrayList<>(Sample.expected(before));
      both.addAll(Sample.expected(2_000));
      assertThat(deployment.awaitAssignments(both.size()).stream().map(Sample::describe).toList())
          .isEqualTo(both);
      assertThat(sample.verifyOnceRead()).contains("No violations.").doesNotContain("Dead");
    }
  }

  @Test
  void oneProducerReusesAnIdTwoHundredTimesWithNoPause() {
    Serializer<Change> changes = AvroSerdes.of(Change.class, deployment.settings()).serializer();
    Serializer<Hypergraph> definitions =
        AvroSerdes.of(Hypergraph.class, deployment.settings()).serializer();
    Serializer<Hyperedge> edges =
        AvroSerdes.of(Hyperedge.class, deployment.settings()).serializer();
    try (Job job = deployment.startJob(state);
        Producer<byte[], byte[]> producer = deployment.producer()) {
      job.running().join();
      for (int use = 0; use < 200; use++) {
        Change close = Change.newBuilder().setId("c" + use).setKind("close").setParts(2).build();
        Hypergraph definition = Hypergraph.newBuilder().setNodes(List.of("n" + use)).build();
        send(producer, topics.hyperedges(), changes.serialize(topics.hyperedges(), close));
        send(
            producer,
            topics.hypergraphs(),
            null,
            new RecordHeader(InputHeaders.CHANGE, ("c" + use).getBytes(UTF_8)));
        send(
            producer,
            topics.hypergraphs(),
            definitions.serialize(topics.hypergraphs(), definition));
        send(
            producer,
            topics.hyperedges(),
            edges.serialize(topics.hyperedges(), new Hyperedge("e", List.of("n" + use))));
      }

      assertThat(sample.colors("h", 200)).hasSize(200).containsOnly("e #1 color 1");
      assertThat(sample.verifyOnceRead()).contains("No violations.").doesNotContain("Dead");
    }
    assertThat(new TestRegistry(TestCluster.shared().registryUrl()).get("/subjects").body())
        .map(JsonNode::asText)
        .contains(topics.hyperedges() + "-io.coverstream.avro.Change");
  }

  @Test
  void aCloseThatCannotRegisterItsSchemaFallsBackToATombstoneAndResetSaysWhatThatRisks() {
    try (Job job = deployment.startJob(state)) {
      sample.define("h");
      sample.send("h", null, 1, 2);
      sample.colors("h", 2);

      assertThat(deployment.cli("close", "h", "-Xauto.register.schemas=false").succeeded().err())
          .contains("Warning: the close is a bare tombstone", "schemas/Change.avsc");
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> job.committed(HOME).orElseThrow().find("h").isEmpty());
    }

    assertThat(deployment.cli("reset", "--yes").succeeded().out())
        .contains("'h': it was closed by a bare tombstone");
  }

  @Test
  void aFullQueueIsReleasedWithNoLostTransactionAndVerifyTakesItsEdgesToBeWaiting() {
    deployment.settings().put("producer.transaction.timeout.ms", "5000");
    Generator stream = Generators.uniform(1_000, 30_000, 200, 1);
    try (Job job = deployment.startJob(state)) {
      sample.send("h", null, ServedJob.edgesOf(stream));
      await().atMost(Deployment.PATIENCE).until(() -> job.stats().waitingEdges() == 30_000);
      sample.define("h", Hypergraph.newBuilder().setNodeCount(1_000).setPolicy("det").build());
      await()
          .atMost(Deployment.PATIENCE)
          .pollInterval(Duration.ofMillis(5))
          .until(() -> job.stats().edges() > 0);
    }
    assertThat(deployment.cli("verify").succeeded().out()).contains("taken to be waiting");

    try (Job job = deployment.startJob(state)) {
      assertThat(deployment.awaitAssignments(30_000))
          .hasSize(30_000)
          .allMatch(a -> a.getSourceOffset() == a.getSequence() - 1);
      assertThat(job.stalledPartitions()).isEmpty();
    }
  }

  private static void send(
      Producer<byte[], byte[]> producer, String topic, byte[] value, Header... headers) {
    var unused =
        producer.send(
            new ProducerRecord<>(topic, AWAY, "h".getBytes(UTF_8), value, List.of(headers)));
  }
}
