package io.coverstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.KafkaClients;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.runtime.Job;
import io.coverstream.testing.Deployment;
import io.coverstream.wire.AvroSerdes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serializer;

/** What withdrawals in bulk cost in several parts, and what they cost a neighbor. */
final class BulkChanges implements AutoCloseable {
  private static final int PARTITIONS = 4;
  private static final String BUSY = "busy";
  private static final String QUIET =
      Stream.iterate("quiet", id -> id + "er")
          .filter(id -> partitionOf(id) != partitionOf(BUSY))
          .findFirst()
          .orElseThrow();
  private static final int NODES = 15_000;
  private static final int NEIGHBOR_GAP_MS = 10;

  private final Deployment deployment;
  private final Job job;
  private final Producer<byte[], byte[]> producer;
  private final Serializer<Hyperedge> edges;
  private final Serializer<Change> changes;
  private final int home = partitionOf(BUSY);

  private BulkChanges(Bench bench) {
    Map<String, String> cluster = bench.settings();
    deployment =
        new Deployment(
            cluster.get("bootstrap.servers"), cluster.get("schema.registry.url"), PARTITIONS);
    deployment.settings().putAll(cluster);
    job = deployment.startJob(bench.dir.resolve("state"));
    job.running().join();
    producer = deployment.producer();
    edges = AvroSerdes.of(Hyperedge.class, cluster).serializer();
    changes = AvroSerdes.of(Change.class, cluster).serializer();
    Hypergraph definition =
        Hypergraph.newBuilder().setNodeCount(NODES).setWithdrawals(true).build();
    for (String id : List.of(BUSY, QUIET)) {
      deployment.produce(
          deployment.topics().hypergraphs(), null, id, Hypergraph.class, List.of(definition));
    }
  }

  /** Times so many withdrawals, and ten times as many, in one part each and in four. */
  static void measureParts(Bench bench, int count, Map<String, Object> result) throws Exception {
    List<Callable<double[]>> sides = new ArrayList<>();
    for (int withdrawals : List.of(count, 10 * count)) {
      for (int parts : List.of(1, PARTITIONS)) {
        sides.add(
            () -> {
              try (BulkChanges run = new BulkChanges(bench)) {
                return new double[] {run.millisToWithdraw(withdrawals, parts)};
              }
            });
      }
    }
    List<double[]> millis = bench.alternate(1, sides);
    for (int side = 0; side < sides.size(); side += 2) {
      String name = "of" + (side == 0 ? count : 10 * count);
      result.put(name + "InOnePartMs", Math.round(millis.get(side)[0]));
      result.put(name + "InFourPartsMs", Math.round(millis.get(side + 1)[0]));
      result.put(name + "Ratio", Bench.rounded(millis.get(side + 1)[0] / millis.get(side)[0]));
    }
  }

  /** Times the edges of a quiet hypergraph on the same thread: alone, and beside the changes. */
  static void measureNeighbor(Bench bench, Map<String, Object> result) throws Exception {
    double[] medians =
        bench
            .alternate(
                0,
                List.of(
                    () -> {
                      try (BulkChanges run = new BulkChanges(bench)) {
                        return run.neighborsMillis();
                      }
                    }))
            .get(0);
    result.put("neighborAloneP99Ms", Math.round(medians[0]));
    result.put("neighborOfBulkChangesP99Ms", Math.round(medians[1]));
  }

  @Override
  public void close() {
    producer.close();
    job.close();
  }

  private static int partitionOf(String id) {
    return TopicNames.partitionOf(id.getBytes(UTF_8), PARTITIONS);
  }

  private double millisToWithdraw(int count, int parts) {
    Random random = new Random(1);
    for (int i = 0; i < count; i++) {
      edge(BUSY, "e" + i, random.ints(20, 1, NODES + 1));
    }
    await(() -> job.stats().edges() == count);
    long start = System.nanoTime();
    IntStream.range(0, count).forEach(i -> withdraw(i, parts));
    await(() -> job.stats().withdrawals() == count);
    return (System.nanoTime() - start) / 1e6;
  }

  /**
   * Puts 100,000 edges in one color, where all the edges of a retired node go. Their withdrawals
   * queue behind one that lacks a part. Then come that part, and an edge that holds every node.
   */
  private double[] neighborsMillis() {
    int members = 100_000;
    change(
        home, Change.newBuilder().setId("retire").setKind("amend").setRetire(List.of("1")).build());
    IntStream.range(0, members).forEach(i -> edge(BUSY, "e" + i, IntStream.of(1)));
    await(() -> job.stats().edges() == members);
    long end = System.nanoTime() + Duration.ofSeconds(3).toNanos();
    double alone = neighborsP99(() -> System.nanoTime() > end);
    Change first =
        Change.newBuilder().setId("w0").setKind("withdraw").setEdgeId("e0").setParts(2).build();
    CompletableFuture<Void> sending =
        CompletableFuture.runAsync(
            () -> {
              change(home, first);
              IntStream.range(1, members).forEach(i -> withdraw(i, 1));
              await(() -> job.stats().waitingEdges() == members);
              change((home + 1) % PARTITIONS, first);
              edge(BUSY, "wide", IntStream.rangeClosed(1, NODES));
            });
    double beside =
        neighborsP99(
            () -> job.stats().withdrawals() == members || sending.isCompletedExceptionally());
    sending.join();
    return new double[] {alone, beside};
  }

  /** Sends the quiet hypergraph a steady trickle until the end, and waits for its assignments. */
  private double neighborsP99(BooleanSupplier isOver) {
    List<Long> millis = new ArrayList<>();
    Settings settings = Settings.parse(deployment.settings());
    try (Consumer<byte[], byte[]> reader = KafkaClients.consumer(settings)) {
      TopicPartition answers =
          new TopicPartition(settings.topics().assignments(), partitionOf(QUIET));
      reader.assign(List.of(answers));
      reader.seek(answers, reader.endOffsets(List.of(answers)).get(answers));
      long start = System.nanoTime();
      for (int sent = 0; !isOver.getAsBoolean() || millis.size() < sent; ) {
        for (;
            !isOver.getAsBoolean()
                && (long) sent * NEIGHBOR_GAP_MS <= (System.nanoTime() - start) / 1_000_000;
            sent++) {
          edge(QUIET, null, IntStream.of(1));
        }
        for (int count = reader.poll(Duration.ofMillis(2)).count(); count > 0; count--) {
          millis.add(
              (System.nanoTime() - start) / 1_000_000 - (long) millis.size() * NEIGHBOR_GAP_MS);
        }
        job.ended().getNow(null);
      }
    }
    Collections.sort(millis);
    return (double) millis.get((int) (millis.size() * 0.99));
  }

  private void withdraw(int edge, int parts) {
    Change change =
        Change.newBuilder()
            .setId("w" + edge)
            .setKind("withdraw")
            .setEdgeId("e" + edge)
            .setParts(parts)
            .build();
    IntStream.range(0, parts).forEach(part -> change((home + part) % PARTITIONS, change));
  }

  private void change(int partition, Change change) {
    String topic = deployment.settings().get(Setting.TOPIC_HYPEREDGES.key());
    var unused =
        producer.send(
            new ProducerRecord<>(
                topic, partition, BUSY.getBytes(UTF_8), changes.serialize(topic, change)));
  }

  private void edge(String hypergraph, String id, IntStream nodes) {
    String topic = deployment.settings().get(Setting.TOPIC_HYPEREDGES.key());
    Hyperedge edge = new Hyperedge(id, nodes.<CharSequence>mapToObj(Integer::toString).toList());
    var unused =
        producer.send(
            new ProducerRecord<>(topic, hypergraph.getBytes(UTF_8), edges.serialize(topic, edge)));
  }

  private void await(BooleanSupplier condition) {
    long deadline = System.nanoTime() + 5 * Contender.PATIENCE_NANOS;
    while (!condition.getAsBoolean()) {
      job.ended().getNow(null);
      if (System.nanoTime() > deadline) {
        throw new IllegalStateException("the job has not caught up");
      }
      LockSupport.parkNanos(2_000_000);
    }
  }
}
