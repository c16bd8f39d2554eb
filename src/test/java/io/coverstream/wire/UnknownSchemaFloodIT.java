package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.FaultyRegistry;
import io.coverstream.testing.TestCluster;
import io.coverstream.testing.TestRegistry;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shows that the running job, and not only the serde, settles a flood by the poll. */
class UnknownSchemaFloodIT {
  private static final int UNKNOWN = 10_000;
  private static final int GOOD = 10;

  @Test
  void goodEdgesWithNewSchemasPassThroughAFloodThatCostsFewRequests(@TempDir Path dir) {
    TestCluster cluster = TestCluster.shared();
    TestRegistry registry = new TestRegistry(cluster.registryUrl());
    try (FaultyRegistry counter = FaultyRegistry.start(cluster.registryUrl())) {
      Deployment deployment = new Deployment(cluster.bootstrapServers(), counter.url(), 1);
      String topic = deployment.topics().hyperedges();
      byte[] key = "h".getBytes(UTF_8);
      try (Job job = deployment.startJob(dir);
          Producer<byte[], byte[]> producer = deployment.producer()) {
        deployment.cli("define", "h", "--node-count", "1").succeeded();
        for (int i = 1; i <= UNKNOWN; i++) {
          var unused = producer.send(new ProducerRecord<>(topic, key, id(1_000_000 + i)));
          if (i % (UNKNOWN / GOOD) == 0) {
            Schema fresh = schema("flood" + i + ".Hyperedge", WithRegistry.NODES);
            byte[] value =
                join(id(registry.register(topic + i, fresh)), record(fresh, List.of("1")));
            unused = producer.send(new ProducerRecord<>(topic, key, value));
          }
        }
        assertThat(deployment.awaitAssignments(GOOD)).hasSize(GOOD);
        assertThat(deployment.awaitRecords(deployment.topics().deadLetters(), UNKNOWN))
            .hasSize(UNKNOWN);
        assertThat(job.ended()).isNotDone();
      }
      assertThat(counter.requests().size()).isLessThan(UNKNOWN / 5);
    }
  }
}
