package io.coverstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.KafkaClients;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Deployment;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.DeadLetter;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayIT {
  private static final int PARTITIONS = 2;
  private static final int HOME = Sample.homeOf("h", PARTITIONS);

  private final Deployment deployment = new Deployment(PARTITIONS);
  private final TopicNames topics = deployment.topics();
  private final Sample sample = new Sample(deployment);
  private Job job;

  @TempDir Path state;

  @AfterEach
  void stopJob() {
    if (job != null) {
      job.close();
    }
  }

  @Test
  void mendedDeadLettersAreColoredInOrderAndOnlyOnce() throws Exception {
    startJobWithNoWaiting();
    sample.send("h", 1 - HOME, 1, 4);
    sample.send("other", null, 1, 1);
    sample.deadLetters(5);
    // With no id, nothing but replay itself keeps this edge from being colored twice.
    sendWithTrace(new Hyperedge(null, List.of("a")), 1 - HOME);
    sample.deadLetters(6);
    sample.define("h");
    sample.awaitDefinitions();

    assertThat(replay("--hypergraph=h", "--dry-run").rows())
        .hasSize(5)
        .allMatch(row -> row.matches("h,waiting-full,[0-9]+,[0-9]+,would-send"));
    assertThat(replay("--hypergraph=h", "--reason=unknown-node").rows()).isEmpty();
    assertThat(replay("--hypergraph=h", "--reason=waiting-full").err()).contains("Sent back: 5.");
    assertThat(replay("--hypergraph=h").err()).contains("Sent back: 0. Sent back before: 5.");

    assertThat(sample.verifyOnceRead()).contains("Colored edges: 5", "No violations.");
    assertThat(sample.colors("h", 5))
        .startsWith(Sample.expected(4).toArray(String[]::new))
        .endsWith("#5 #5 color 3");
    assertThat(deployment.awaitRecords(topics.assignments(), 5).get(4).headers())
        .extracting(header -> header.key())
        .containsExactly("trace");
  }

  @Test
  void aDeadLetterThatFailsAgainIsSentOnceARunAndNeverMultiplies() throws Exception {
    startJobWithNoWaiting();
    sample.send("h", null, 1, 2);
    ConsumerRecord<byte[], byte[]> second = deployment.awaitRecords(topics.deadLetters(), 2).get(1);
    assertThat(replay("--position", second.partition() + ":" + second.offset()).rows()).hasSize(1);
    sample.deadLetters(3);
    assertThat(replay("--all").err()).contains("Sent back: 2. Sent back before: 1.");
    sample.deadLetters(5);

    sample.define("h");
    sample.awaitDefinitions();
    assertThat(replay("--all").err()).contains("Sent back: 2. Sent back before: 3.");
    assertThat(sample.verifyOnceRead()).contains("Colored edges: 2").doesNotContain("Duplicates");

    Cli absent = deployment.cli("replay", "--position=0:999");
    assertThat(absent.status()).isEqualTo(2);
    assertThat(absent.err()).contains("there is no dead letter at 0:999");
  }

  @Test
  void aTruncatedDeadLetterIsFetchedFromItsSourceWhileThatLasts() throws Exception {
    deployment.settings().put("max.request.size", "524288");
    startJobWithNoWaiting();
    deployment.settings().remove("max.request.size");
    String name = "n".repeat(200);
    List<CharSequence> nodes = Collections.nCopies(3_000, name);
    sample.send("h", null, List.of(new Hyperedge("gone", nodes), new Hyperedge("kept", nodes)));
    assertThat(sample.deadLetters(2)).allMatch(DeadLetter::truncated);
    sample.define("h", new Hypergraph(List.of(name), null, "greedy", null, null, null, false));
    sample.awaitDefinitions();
    try (Admin admin = KafkaClients.admin(Settings.parse(deployment.settings()))) {
      TopicPartition edges = new TopicPartition(topics.hyperedges(), HOME);
      admin.deleteRecords(Map.of(edges, RecordsToDelete.beforeOffset(1))).all().get();
    }

    Cli tooSmall = deployment.cli("replay", "--all", "-Xmax.request.size=524288");
    assertThat(tooSmall.out()).contains("original-gone", "too-large-to-send");
    Cli replayed = deployment.cli("replay", "--all");
    assertThat(replayed.status()).isEqualTo(1);
    assertThat(replayed.err()).contains("Sent back: 1. Sent back before: 0. Cannot be sent: 1.");
    assertThat(sample.colors("h", 1)).containsExactly("kept #1 color 1");
  }

  @Test
  void aChoiceThatIsMissingOrMistypedIsRefused() {
    Map.of(
            "--dry-run", "or else --all alone",
            "--reason=unknown", "the codes are missing-key, ",
            "--position=7", "PARTITION:OFFSET")
        .forEach(
            (flag, message) -> {
              Cli refused = deployment.cli("replay", flag);
              assertThat(refused.status()).isEqualTo(2);
              assertThat(refused.err()).contains(message);
            });
  }

  private void startJobWithNoWaiting() throws Exception {
    deployment.settings().put(Setting.WAITING_MAX_EDGES.key(), "0");
    job = deployment.startJob(state);
    job.running().get();
  }

  private void sendWithTrace(Hyperedge edge, int partition) {
    byte[] value =
        AvroSerdes.of(Hyperedge.class, deployment.settings())
            .serializer()
            .serialize(topics.hyperedges(), edge);
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(topics.hyperedges(), partition, "h".getBytes(UTF_8), value);
    record.headers().add("trace", new byte[] {1});
    try (Producer<byte[], byte[]> producer = deployment.producer()) {
      var unused = producer.send(record);
    }
  }

  private Cli replay(String... flags) {
    List<String> command = deployment.command("replay");
    command.addAll(List.of(flags));
    return Cli.run(command).succeeded();
  }
}
