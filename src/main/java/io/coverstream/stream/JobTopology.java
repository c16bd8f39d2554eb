package io.coverstream.stream;

import io.coverstream.settings.TopicNames;
import io.coverstream.stream.store.Stores;
import io.coverstream.stream.task.ColoringProcessor;
import io.coverstream.stream.task.OutputWriter;
import io.coverstream.stream.task.Rerouting;
import io.coverstream.stream.task.SharedServices;
import io.coverstream.stream.task.TableWriter;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;

/** Wires the processor to its topics and stores. Internal. */
public final class JobTopology {
  private static final String INPUT = "input";
  private static final String COLOR = "color";

  private JobTopology() {}

  /** Every node moves bytes, so that the processor decides what a bad record becomes. */
  public static Topology build(SharedServices shared) {
    TopicNames topics = shared.settings().topics();
    Topology topology = new Topology();
    topology.addSource(
        AutoOffsetReset.earliest(),
        INPUT,
        (record, partitionTime) -> orderOf(record, topics),
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        topics.hypergraphs(),
        topics.hyperedges(),
        topics.reroute());
    topology.addProcessor(COLOR, () -> new ColoringProcessor(shared), INPUT);
    Stores.builders().forEach(store -> topology.addStateStore(store, COLOR));
    ByteArraySerializer bytes = new ByteArraySerializer();
    topology.addSink(OutputWriter.ASSIGNMENTS, topics.assignments(), bytes, bytes, COLOR);
    topology.addSink(OutputWriter.COVERS, topics.covers(), bytes, bytes, COLOR);
    topology.addSink(OutputWriter.DEAD_LETTERS, topics.deadLetters(), bytes, bytes, COLOR);
    topology.addSink(
        OutputWriter.REROUTE, topics.reroute(), bytes, bytes, Rerouting.toHome(), COLOR);
    for (String table : topics.tables()) {
      topology.addSink(TableWriter.sinkOf(table), table, bytes, bytes, COLOR);
    }
    return topology;
  }

  /**
   * Streams takes the record with the least timestamp among a task's topics. A definition goes
   * ahead of all, or a backlog of edges with older timestamps would overflow the waiting queue. A
   * tombstone keeps its timestamp, which is all the order that a bare one has.
   */
  private static long orderOf(ConsumerRecord<Object, Object> record, TopicNames topics) {
    if (record.topic().equals(topics.reroute())) {
      return Rerouting.timestampIn(record.headers(), record.timestamp());
    }
    boolean opens = record.value() != null && record.topic().equals(topics.hypergraphs());
    return opens ? 0 : Math.max(0, record.timestamp());
  }
}
