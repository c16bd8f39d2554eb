package io.coverstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.clients.KafkaClients;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Cli;
import io.coverstream.testing.Deployment;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyIT {
  private static final int PARTITIONS = 3;
  private static final int HOME = Sample.homeOf("h", PARTITIONS);

  private final Deployment deployment = new Deployment(PARTITIONS);
  private final TopicNames topics = deployment.topics();
  private final Sample sample = new Sample(deployment);

  @TempDir Path state;

  @Test
  void aBusyJobWithWaitingAndReroutedEdgesRaisesNoAlarm() throws Exception {
    try (Job job = deployment.startJob(state)) {
      job.running().get();
      sample.define("h");
      sample.send("undefined", null, 1, 5);
      AtomicBoolean enough = new AtomicBoolean();
      CompletableFuture<Integer> sent =
          CompletableFuture.supplyAsync(
              () -> {
                int last = 0;
                for (; !enough.get(); last += 10) {
                  sample.send("h", (HOME + 1) % PARTITIONS, last + 1, last + 10);
                }
                return last;
              });
      try {
        for (int audits = 0; audits < 5; audits++) {
          deployment.cli("verify").succeeded();
        }
      } finally {
        enough.set(true);
      }
      assertThat(sample.colors("h", sent.get())).isEqualTo(Sample.expected(sent.get()));
      assertThat(sample.verifyOnceRead()).contains("taken to be waiting: 5", "No violations.");
    }
  }

  @Test
  void itIgnoresAbortedRecordsNamesRetentionAndFailsOnAPlantedRecord() throws Exception {
    try (Job job = deployment.startJob(state)) {
      job.running().get();
      sample.define("h");
      sample.send("h", null, 1, 10);
      sample.colors("h", 10);
    }
    sample.send("h", null, 11, 12);
    abortJunkIn(topics.assignments());
    assertThat(deployment.cli("verify").succeeded().out().lines())
        .containsExactly(
            "Hypergraphs: 1",
            "Colored edges: 10",
            "Covers: 5",
            "Edges that the job has yet to read: 2",
            "No violations.");
    Cli typo = deployment.cli("verify", "--hypergraph", "g");
    assertThat(typo.status()).isEqualTo(2);
    assertThat(typo.err()).contains("no topic has a record of hypergraph 'g'");

    try (Admin admin = KafkaClients.admin(Settings.parse(deployment.settings()))) {
      TopicPartition edges = new TopicPartition(topics.hyperedges(), HOME);
      admin.deleteRecords(Map.of(edges, RecordsToDelete.beforeOffset(3))).all().get();
    }
    assertThat(deployment.cli("verify").succeeded().out())
        .contains("Not checked: 3 assignments whose edges retention has removed");

    ColorAssignment again = deployment.awaitAssignments(10).get(9);
    again.setColor(6);
    deployment.produce(topics.assignments(), null, "h", ColorAssignment.class, List.of(again));
    Cli planted = deployment.cli("verify", "--hypergraph", "h");
    assertThat(planted.status()).isEqualTo(1);
    assertThat(planted.out()).contains("colored-twice: ", "sequence-repeated: ", "Violations: 2");
  }

  private void abortJunkIn(String topic) {
    Map<String, String> settings = new HashMap<>(deployment.settings());
    settings.put("transactional.id", topic);
    try (Producer<byte[], byte[]> producer = KafkaClients.producer(Settings.parse(settings))) {
      producer.initTransactions();
      producer.beginTransaction();
      var unused = producer.send(new ProducerRecord<>(topic, "h".getBytes(UTF_8), new byte[3]));
      producer.flush();
      producer.abortTransaction();
    }
  }
}
