package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.input.CheckedChange;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.InputHeaders;
import io.coverstream.wire.headers.RecordPosition;
import java.util.ArrayList;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * One source, one processor and two sinks, all of bytes. Each event gives exactly one record.
 *
 * <p>A hypergraph's edges and withdrawals all go to the partition on which the job keeps it. So the
 * events of one source partition reach the job in their order, and a withdrawal needs only one
 * part.
 */
final class BridgeTopology {
  private static final String EVENTS = "events";
  private static final String MAP = "map";
  private static final String EDGES = "edges";
  private static final String DEAD_LETTERS = "dead-letters";

  private final BridgeOptions options;
  private final String group;
  private final TopicNames topics;
  private final Mapping mapping;
  private final Serde<Hyperedge> edges;
  private final Serde<Change> changes;
  private final BridgeStats stats = new BridgeStats();

  /** Checks the flags and the settings, without contacting any server. */
  BridgeTopology(BridgeOptions options, Settings settings) {
    BridgeTopics.checkSource(options.from(), settings);
    this.options = options;
    mapping = new Mapping(options, settings);
    group = Ids.ofGroup(options, settings);
    topics = settings.topics();
    edges = AvroSerdes.of(Hyperedge.class, settings.given());
    changes = AvroSerdes.of(Change.class, settings.given());
  }

  String group() {
    return group;
  }

  BridgeStats stats() {
    return stats;
  }

  /** Settles the outputs' schemas now, so that plain JSON needs no registry afterwards. */
  void prepareSchemas() {
    AvroSerdes.prepare(edges, topics.hyperedges());
    if (!options.withdrawIf().isEmpty()) {
      AvroSerdes.prepare(changes, topics.hyperedges());
    }
  }

  Topology build(BridgeTopics found) {
    ByteArraySerializer bytes = new ByteArraySerializer();
    @SuppressWarnings("removal") // In 4.4 this is still the one method that must be implemented.
    StreamPartitioner<byte[], byte[]> home =
        (topic, key, value, partitions) ->
            Optional.of(Set.of(TopicNames.partitionOf(key, Math.min(found.homes(), partitions))));
    Topology topology = new Topology();
    AutoOffsetReset offsetsFromSettings = null;
    // By default Streams fails on a record with no timestamp.
    topology.addSource(
        offsetsFromSettings,
        EVENTS,
        (record, partitionTime) -> Math.max(0, record.timestamp()),
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        options.from());
    topology.addProcessor(MAP, () -> new EventProcessor(found), EVENTS);
    topology.addSink(EDGES, topics.hyperedges(), bytes, bytes, home, MAP);
    topology.addSink(DEAD_LETTERS, topics.deadLetters(), bytes, bytes, MAP);
    return topology;
  }

  private final class EventProcessor extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    private final BridgeTopics found;

    EventProcessor(BridgeTopics found) {
      this.found = found;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      RecordMetadata at = context().recordMetadata().orElseThrow();
      RecordPosition source = new RecordPosition(at.topic(), at.partition(), at.offset());
      InputRecord event =
          new InputRecord(
              record.key(), record.value(), record.headers(), record.timestamp(), source);
      Outcome outcome = mapping.apply(event, found.limit());
      if (outcome instanceof Outcome.Edge edge) {
        send(
            event,
            edge.hypergraph(),
            edges,
            new Hyperedge(edge.id(), new ArrayList<>(edge.nodes())));
      } else if (outcome instanceof Outcome.Withdrawal withdrawal) {
        Change change =
            Change.newBuilder()
                .setId(Ids.ofWithdrawal(source, group))
                .setKind(CheckedChange.Kind.WITHDRAW.code())
                .setEdgeId(withdrawal.edgeId())
                .build();
        send(event, withdrawal.hypergraph(), changes, change);
      } else if (outcome instanceof Outcome.Refusal refusal) {
        context()
            .forward(
                found.limit().deadLetter(event, refusal.reason(), refusal.message(), now()),
                DEAD_LETTERS);
      }
      stats.count(outcome, source);
    }

    private <T> void send(InputRecord event, String hypergraph, Serde<T> serde, T value) {
      Headers headers = InputHeaders.forOutput(event.headers());
      byte[] bytes = serde.serializer().serialize(topics.hyperedges(), headers, value);
      context().forward(new Record<>(hypergraph.getBytes(UTF_8), bytes, now(), headers), EDGES);
    }

    /** With an old event's timestamp, an edge could fall to retention before the job read it. */
    private long now() {
      return context().currentSystemTimeMs();
    }
  }
}
