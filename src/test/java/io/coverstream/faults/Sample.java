package io.coverstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.testing.Deployment;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.DeadLetter;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Sends small hypergraphs whose colors are plain: with greedy, each two edges make a cover. */
final class Sample {
  private final Deployment deployment;

  Sample(Deployment deployment) {
    this.deployment = deployment;
  }

  static int homeOf(String id, int partitions) {
    return TopicNames.partitionOf(id.getBytes(UTF_8), partitions);
  }

  /** Returns what {@link #colors} must give after so many edges. */
  static List<String> expected(int edges) {
    return IntStream.rangeClosed(1, edges)
        .mapToObj(i -> "e%d #%1$d color %d".formatted(i, (i + 1) / 2))
        .toList();
  }

  void define(String id) {
    define(id, new Hypergraph(List.of("a", "b"), null, "greedy", null, null, null, false));
  }

  void define(String id, Hypergraph definition) {
    deployment.produce(
        deployment.topics().hypergraphs(), null, id, Hypergraph.class, List.of(definition));
  }

  void produce(ProducerRecord<byte[], byte[]> record) {
    try (Producer<byte[], byte[]> producer = deployment.producer()) {
      assertThat(producer.send(record)).succeedsWithin(Deployment.PATIENCE);
    }
  }

  /** Returns an edge of the node a, with a timestamp of its own. */
  ProducerRecord<byte[], byte[]> stamped(
      String id, Integer partition, String edgeId, long timestamp) {
    String topic = deployment.topics().hyperedges();
    byte[] value =
        AvroSerdes.of(Hyperedge.class, deployment.settings())
            .serializer()
            .serialize(topic, new Hyperedge(edgeId, List.of("a")));
    return new ProducerRecord<>(topic, partition, timestamp, id.getBytes(UTF_8), value);
  }

  /** Waits until the job has read every definition, so that no later edge can overtake one. */
  void awaitDefinitions() {
    String group = Settings.parse(deployment.settings()).applicationId();
    try (Admin admin = KafkaClients.admin(Settings.parse(deployment.settings()));
        TopicReader reader =
            new TopicReader(
                Settings.parse(deployment.settings()), deployment.topics().hypergraphs())) {
      Map<TopicPartition, Long> ends = reader.ends();
      await()
          .atMost(Deployment.PATIENCE)
          .until(
              () -> admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get(),
              read ->
                  ends.entrySet().stream()
                      .allMatch(
                          end ->
                              read.getOrDefault(end.getKey(), new OffsetAndMetadata(0)).offset()
                                  >= end.getValue()));
    }
  }

  /** Sends the edges of these numbers, to a chosen partition or, for null, the usual one. */
  void send(String id, Integer partition, int first, int last) {
    send(
        id,
        partition,
        IntStream.rangeClosed(first, last)
            .mapToObj(i -> new Hyperedge("e" + i, List.of(i % 2 == 1 ? "a" : "b")))
            .toList());
  }

  void send(String id, Integer partition, List<Hyperedge> edges) {
    deployment.produce(deployment.topics().hyperedges(), partition, id, Hyperedge.class, edges);
  }

  /** Waits for so many assignments in all, and returns those of one hypergraph. */
  List<String> colors(String id, int count) {
    return deployment.awaitAssignments(count).stream()
        .filter(a -> id.contentEquals(a.getHypergraph()))
        .sorted(Comparator.comparingLong(ColorAssignment::getSequence))
        .map(Sample::describe)
        .toList();
  }

  static String describe(ColorAssignment a) {
    return "%s #%d color %d%s"
        .formatted(a.getEdgeId(), a.getSequence(), a.getColor(), a.getDuplicate() ? " again" : "");
  }

  List<DeadLetter> deadLetters(int count) {
    return deployment.awaitRecords(deployment.topics().deadLetters(), count).stream()
        .map(record -> DeadLetter.in(record.headers()).orElseThrow())
        .toList();
  }

  /** Audits until the job has read everything. No audit on the way may find a violation. */
  String verifyOnceRead() {
    return await()
        .atMost(Deployment.PATIENCE)
        .pollInSameThread()
        .until(
            () -> deployment.cli("verify").succeeded().out(), out -> !out.contains("yet to read"));
  }
}
