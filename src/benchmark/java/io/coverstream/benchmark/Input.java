package io.coverstream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.wire.AvroSerdes;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.serialization.Serializer;

/** A workload's two input topics, which any number of runs can read. */
final class Input implements AutoCloseable {
  private final Bench bench;
  private final Workload workload;
  private final Map<String, String> settings;
  private final String topic;
  private final Producer<byte[], byte[]> producer;
  private final TopicAdmin admin;
  private final Serializer<Hyperedge> serializer;
  private final Serializer<Change> changes;
  private final Iterator<Hyperedge> records;
  private volatile Exception failure;
  private long produced;
  private long changesSent;
  private long bytes;

  /** Creates the topics and produces the definitions. */
  Input(Bench bench, Workload workload) {
    this.bench = bench;
    this.workload = workload;
    settings = bench.settings();
    String name = bench.newName();
    topic = name + "-hyperedges";
    settings.put(Setting.TOPIC_HYPEREDGES.key(), topic);
    settings.put(Setting.TOPIC_HYPERGRAPHS.key(), name + "-hypergraphs");
    if (workload.isSpread()) {
      settings.putIfAbsent(Setting.PARTITIONS.key(), "8");
    }
    CoverstreamTopology.prepareTopics(newRun());
    admin = new TopicAdmin(Settings.parse(settings));
    // A batch that a new partition's leader refuses can be overtaken by the next, and is then lost.
    var unused =
        admin.ends(
            admin.partitions(List.of(topic, name + "-hypergraphs")),
            IsolationLevel.READ_UNCOMMITTED);
    // The input is the same whatever producer settings are being tried on the job.
    producer =
        KafkaClients.producer(
            Settings.parse(Map.of("bootstrap.servers", settings.get("bootstrap.servers"))));
    serializer = AvroSerdes.of(Hyperedge.class, settings).serializer();
    changes = AvroSerdes.of(Change.class, settings).serializer();
    records = workload.records();
    String definitions = Settings.parse(settings).topics().hypergraphs();
    byte[] definition =
        AvroSerdes.of(Hypergraph.class, settings)
            .serializer()
            .serialize(definitions, workload.definition());
    for (int i = 0; i < workload.hypergraphs(); i++) {
      send(definitions, workload.keyOf(i).getBytes(UTF_8), definition);
    }
    flush();
  }

  /** Returns the input with all the workload's edges in it. */
  static Input filled(Bench bench, Workload workload) {
    Input input = new Input(bench, workload);
    input.append(workload.edges());
    input.flush();
    return input;
  }

  void append(int edges) {
    for (int i = 0; i < edges; i++) {
      byte[] key = workload.keyOf(produced++).getBytes(UTF_8);
      byte[] value = serializer.serialize(topic, records.next());
      bytes += key.length + value.length;
      send(topic, key, value);
    }
  }

  void withdraw(String edge) {
    change(Change.newBuilder().setKind("withdraw").setEdgeId(edge));
  }

  /** Sends a change to the first hypergraph. */
  void change(Change.Builder change) {
    change.setId("change-" + ++changesSent);
    send(topic, workload.keyOf(0).getBytes(UTF_8), changes.serialize(topic, change.build()));
  }

  long edges() {
    return produced;
  }

  /** Returns the bytes of the edges' keys and values. */
  long bytes() {
    return bytes;
  }

  /** Returns the settings of a new application that reads this input from its start. */
  Map<String, String> newRun() {
    String name = bench.newName();
    Map<String, String> run = new HashMap<>(settings);
    run.put("application.id", name);
    run.put("state.dir", bench.dir.resolve("state").toString());
    for (Setting output :
        List.of(Setting.TOPIC_ASSIGNMENTS, Setting.TOPIC_COVERS, Setting.TOPIC_DEAD_LETTERS)) {
      run.put(output.key(), name + "-" + output.text(Map.of()));
    }
    return run;
  }

  /** Waits until a run's transactions have committed the offsets of every edge. */
  void awaitCommitted(Map<String, String> run) {
    String group = Settings.parse(run).applicationId();
    long deadline = System.nanoTime() + Contender.PATIENCE_NANOS;
    while (committed(group) < produced + changesSent) {
      if (System.nanoTime() > deadline) {
        throw new IllegalStateException("the run did not commit its last edges");
      }
      LockSupport.parkNanos(2_000_000);
    }
  }

  @Override
  public void close() {
    producer.close();
    admin.close();
  }

  private long committed(String group) {
    return admin
        .awaitUnless(
            admin
                .admin()
                .listConsumerGroupOffsets(group, new ListConsumerGroupOffsetsOptions())
                .partitionsToOffsetAndMetadata())
        .orElseThrow()
        .entrySet()
        .stream()
        .filter(offset -> offset.getKey().topic().equals(topic) && offset.getValue() != null)
        .mapToLong(offset -> offset.getValue().offset())
        .sum();
  }

  private void send(String to, byte[] key, byte[] value) {
    var unused =
        producer.send(
            new ProducerRecord<>(to, key, value), (sent, e) -> failure = e == null ? failure : e);
  }

  void flush() {
    producer.flush();
    if (failure != null) {
      throw new IllegalStateException("some of the benchmark's input was not sent", failure);
    }
  }
}
