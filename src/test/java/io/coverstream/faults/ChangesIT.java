package io.coverstream.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hypergraph;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Deployment;
import io.coverstream.wire.EdgeTopicDecoder;
import io.coverstream.wire.headers.DeadLetter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that change a hypergraph, in a backlog, in bulk and beside each other. */
class ChangesIT {
  private static final int PARTITIONS = 4;
  private static final int HOME = Sample.homeOf("h", PARTITIONS);
  private static final int AWAY = (HOME + 1) % PARTITIONS;

  private final Deployment deployment = new Deployment(PARTITIONS);
  private final TopicNames topics = deployment.topics();
  private final Sample sample = new Sample(deployment);

  @TempDir Path state;

  @BeforeEach
  void defineWithWithdrawals() {
    CoverstreamTopology.prepareTopics(deployment.settings());
    sample.define(
        "h", Hypergraph.newBuilder().setNodes(List.of("a", "b")).setWithdrawals(true).build());
  }

  @Test
  void aBacklogLongerThanTheBoundWaitsForAPartAndForADefinitionThatAreOnTheirWay() {
    deployment.settings().put(Setting.WAITING_MAX_EDGES.key(), "10");
    try (Job job = deployment.startJob(state)) {
      sample.send("h", null, 1, 1);
      deployment.awaitAssignments(1);
    }
    sample.define("other");
    sample.send("other", AWAY, 1, 5_000);
    assertThat(deployment.cli("withdraw", "h", "e1", "--timeout=1").status()).isEqualTo(1);
    sample.send("h", null, 2, 3_001);
    deployment.cli("close", "h").succeeded();
    deployment.produce(
        topics.hypergraphs(),
        AWAY,
        "h",
        Hypergraph.class,
        List.of(Hypergraph.newBuilder().setNodes(List.of("a", "b")).build()));
    sample.send("h", null, 1, 2_000);

    try (Job job = deployment.startJob(state)) {
      assertThat(deployment.awaitAssignments(10_002)).hasSize(10_002);
      assertThat(sample.verifyOnceRead())
          .contains("Withdrawals: 1", "No violations.")
          .doesNotContain("Dead");
    }
    assertThat(sentChanges()).map(Change::getParts).containsOnly(PARTITIONS, 2 * PARTITIONS);
  }

  @Test
  void commandsAtOnceAreAllAnsweredAndSendOneRecordForNearlyEveryChange() {
    try (Job job = deployment.startJob(state)) {
      sample.send("h", AWAY, 1, 1_200);
      List<CompletableFuture<Cli>> commands = new ArrayList<>();
      for (int first : List.of(1, 601)) {
        String[] words =
            Stream.concat(
                    Stream.of("withdraw", "h", "--timeout=120"),
                    IntStream.range(first, first + 600).mapToObj(i -> "e" + i))
                .toArray(String[]::new);
        // The command reads the job's answers from a changelog, which the first start creates.
        job.running().join();
        commands.add(
            CompletableFuture.supplyAsync(
                () -> deployment.cli(words), task -> new Thread(task).start()));
      }

      commands.forEach(command -> assertThat(command.join().succeeded().out()).hasLineCount(600));
      assertThat(sample.verifyOnceRead()).contains("Withdrawals: 1,200", "No violations.");
    }
    assertThat(sentChanges()).hasSizeLessThanOrEqualTo(1_200 + 2 * (PARTITIONS - 1));
  }

  @Test
  void aRefusedWithdrawalInPartsTakesEffectWhenItIsReplayed() {
    try (Job job = deployment.startJob(state)) {
      sendInParts(Change.newBuilder().setId("w").setKind("withdraw").setEdgeId("e1"), PARTITIONS);
      assertThat(sample.deadLetters(1)).map(DeadLetter::reason).containsExactly("unknown-edge");
      sample.send("h", null, 1, 1);
      deployment.awaitAssignments(1);

      deployment.cli("replay", "--all").succeeded();

      assertThat(deployment.awaitAssignments(2))
          .map(ColorAssignment::getWithdrawn)
          .containsExactly(false, true);
      assertThat(sample.verifyOnceRead()).contains("No violations.");
    }
  }

  @Test
  void amendmentsOfFourPartsAndOfOneVerify() {
    for (int i = 0; i < 6; i++) {
      Change.Builder change = Change.newBuilder().setId("c" + i).setKind("amend");
      sendInParts(
          i % 2 == 0 ? change.setAdd(List.of("x")) : change.setRetire(List.of("x")),
          i % 2 == 0 ? 1 : PARTITIONS);
      if (i % 3 == 2) {
        sample.send("h", null, 2 * i - 1, 2 * i);
      }
    }

    try (Job job = deployment.startJob(state)) {
      deployment.awaitAssignments(4);
      assertThat(sample.verifyOnceRead()).contains("No violations.").doesNotContain("Dead");
    }
  }

  @Test
  void oneCommandClosesSeveralHypergraphsAndSaysWhichWasNotOpen() {
    sample.define("i");
    sample.define("j");
    try (Job job = deployment.startJob(state)) {
      job.running().join();

      Cli waited = deployment.cli("close", "--wait", "--timeout=120", "h", "nobody", "i");
      Cli sent = deployment.cli("close", "j", "h").succeeded();

      assertThat(waited.status()).isEqualTo(2);
      assertThat(waited.out()).contains("'h': It is closed", "'i': It is closed");
      assertThat(waited.err()).contains("'nobody' was refused");
      assertThat(sent.err())
          .contains("Sent the close of 'j'", "'h' is not defined")
          .doesNotContain("'j' is not");
      await()
          .atMost(Deployment.PATIENCE)
          .until(() -> job.committed(job.partitionOf("j")).orElseThrow().find("j").isEmpty());
    }
  }

  private void sendInParts(Change.Builder change, int parts) {
    List<Change> one = List.of(change.setParts(parts).build());
    IntStream.range(0, parts)
        .forEach(
            part ->
                deployment.produce(
                    topics.hyperedges(), (HOME + part) % PARTITIONS, "h", Change.class, one));
  }

  private List<Change> sentChanges() {
    EdgeTopicDecoder decoder = new EdgeTopicDecoder(Settings.parse(deployment.settings()));
    return deployment.awaitRecords(topics.hyperedges(), 0).stream()
        .map(decoder::changeIn)
        .filter(Objects::nonNull)
        .toList();
  }
}
