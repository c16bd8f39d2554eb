package io.coverstream.stream;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hypergraph;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.state.HeapBudget;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.stream.store.Stores;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.EdgeTopicDecoder;
import io.coverstream.wire.ValueDecoder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/** The topology, and what its tasks share within one instance. */
final class JobTopology {
  static final String ASSIGNMENTS = "assignments";
  static final String COVERS = "covers";
  static final String DEAD_LETTERS = "dead-letters";
  static final String REROUTE = "reroute";
  private static final String INPUT = "input";
  private static final String COLOR = "color";

  final JobSettings settings;

  /** How many partitions the hypergraphs are spread over. */
  final int partitions;

  final HeapBudget budget;
  final JobStats stats = new JobStats();
  final StallDetector stalls = new StallDetector();
  final ValueDecoder<Hypergraph> definitions;
  final EdgeTopicDecoder edges;
  final Serde<ColorAssignment> assignments;
  final Serde<CoverCompleted> covers;

  /** Gives a starting task its view of the input topics. Tests put their own in its place. */
  Function<ProcessingContext, InputLogs> inputLogs;

  /** The tasks that run here now, by partition. */
  final Map<Integer, PartitionState> running = new ConcurrentHashMap<>();

  JobTopology(JobSettings settings, Map<String, ?> all, int partitions) {
    if (partitions < 1) {
      throw new IllegalArgumentException("partitions must be 1 or more, not " + partitions);
    }
    this.settings = settings;
    this.partitions = partitions;
    inputLogs = new KafkaInputLogs(settings.topics())::acquire;
    budget = new HeapBudget(settings.cacheBytes());
    definitions = new ValueDecoder<>(Hypergraph.class, all);
    edges = new EdgeTopicDecoder(all);
    assignments = AvroSerdes.of(ColorAssignment.class, all);
    covers = AvroSerdes.of(CoverCompleted.class, all);
  }

  /** Every node moves bytes, so that the processor decides what a bad record becomes. */
  Topology build() {
    TopicNames topics = settings.topics();
    Topology topology = new Topology();
    topology.addSource(
        AutoOffsetReset.earliest(),
        INPUT,
        (record, partitionTime) -> orderOf(record),
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        topics.hypergraphs(),
        topics.hyperedges(),
        topics.reroute());
    topology.addProcessor(COLOR, () -> new ColoringProcessor(this), INPUT);
    Stores.builders().forEach(store -> topology.addStateStore(store, COLOR));
    ByteArraySerializer bytes = new ByteArraySerializer();
    topology.addSink(ASSIGNMENTS, topics.assignments(), bytes, bytes, COLOR);
    topology.addSink(COVERS, topics.covers(), bytes, bytes, COLOR);
    topology.addSink(DEAD_LETTERS, topics.deadLetters(), bytes, bytes, COLOR);
    topology.addSink(REROUTE, topics.reroute(), bytes, bytes, Rerouting.toHome(), COLOR);
    return topology;
  }

  /**
   * Streams takes the record with the least timestamp among a task's topics. A definition goes
   * ahead of all, or a backlog of edges with older timestamps would overflow the waiting queue. A
   * tombstone keeps its timestamp, which is all the order that a bare one has.
   */
  private long orderOf(ConsumerRecord<Object, Object> record) {
    if (record.topic().equals(settings.topics().reroute())) {
      return Rerouting.timestampIn(record.headers(), record.timestamp());
    }
    boolean opens =
        record.value() != null && record.topic().equals(settings.topics().hypergraphs());
    return opens ? 0 : Math.max(0, record.timestamp());
  }
}
