package io.coverstream.benchmark;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.wire.AvroSerdes;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.apache.avro.util.Utf8;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/**
 * The job's limit: decode each edge and write one assignment, with the same serdes and settings.
 */
final class PassThrough extends ContextualProcessor<byte[], Hyperedge, byte[], ColorAssignment> {
  static final String EDGES = "edges";

  private final LongAdder count;
  private long sequence;

  private PassThrough(LongAdder count) {
    this.count = count;
  }

  static Contender start(Map<String, String> settings) {
    return start(settings, topology -> EDGES);
  }

  /** Lets {@code before} add nodes below the source, and name the one that feeds the answers. */
  static Contender start(Map<String, String> settings, Function<Topology, String> before) {
    CoverstreamTopology.prepareTopics(settings);
    TopicNames topics = Settings.parse(settings).topics();
    LongAdder count = new LongAdder();
    Topology topology =
        new Topology()
            .addSource(
                EDGES,
                new ByteArrayDeserializer(),
                AvroSerdes.of(Hyperedge.class, settings).deserializer(),
                topics.hyperedges());
    topology
        .addProcessor("answer", () -> new PassThrough(count), before.apply(topology))
        .addSink(
            "assignments",
            topics.assignments(),
            new ByteArraySerializer(),
            AvroSerdes.of(ColorAssignment.class, settings).serializer(),
            "answer");
    KafkaStreams streams =
        new KafkaStreams(topology, CoverstreamTopology.streamsProperties(settings));
    streams.start();
    return new Contender(streams, count::sum, streams::close);
  }

  @Override
  public void process(Record<byte[], Hyperedge> record) {
    Hyperedge edge = record.value();
    int size = edge.getNodes().size();
    sequence++;
    context()
        .forward(
            record.withValue(
                new ColorAssignment(
                    new Utf8(record.key()),
                    edge.getId(),
                    sequence,
                    1L,
                    size,
                    0,
                    false,
                    0,
                    sequence,
                    0,
                    0L)));
    count.increment();
  }
}
