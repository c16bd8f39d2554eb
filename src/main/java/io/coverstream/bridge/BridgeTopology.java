package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.input.CheckedChange;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.InputHeaders;
import io.coverstream.wire.headers.RecordPosition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * One source, one processor and its sinks, all of bytes. With {@code --table} it has a store.
 *
 * <p>A hypergraph's edges and withdrawals all go to the partition on which the job keeps it. So the
 * events of one source partition reach the job in their order, and a withdrawal needs only one
 * part.
 */
final class BridgeTopology {
  private static final String EVENTS = "events";
  private static final String MAP = "map";
  private static final String EDGES = "edges";
  private static final String DEFINITIONS = "definitions";
  private static final String DEAD_LETTERS = "dead-letters";

  private final BridgeOptions options;
  private final String group;
  private final TopicNames topics;
  private final Mapping mapping;
  private final Serde<Hyperedge> edges;
  private final Serde<Change> changes;
  private final Serde<Hypergraph> hypergraphs;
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
    hypergraphs = AvroSerdes.of(Hypergraph.class, settings.given());
  }

  String group() {
    return group;
  }

  BridgeStats stats() {
    return stats;
  }

  /** Also settles the outputs' schemas, so that plain JSON needs no registry afterwards. */
  Topology build(BridgeTopics found, @Nullable Definitions definitions) {
    AvroSerdes.prepare(edges, topics.hyperedges());
    if (options.withdraws()) {
      AvroSerdes.prepare(changes, topics.hyperedges());
    }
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
    topology.addProcessor(MAP, () -> new EventProcessor(found, definitions), EVENTS);
    topology.addSink(EDGES, topics.hyperedges(), bytes, bytes, home, MAP);
    topology.addSink(DEAD_LETTERS, topics.deadLetters(), bytes, bytes, MAP);
    if (definitions != null) {
      AvroSerdes.prepare(hypergraphs, topics.hypergraphs());
      topology.addSink(DEFINITIONS, topics.hypergraphs(), bytes, bytes, home, MAP);
    }
    if (options.table()) {
      topology.addStateStore(
          Stores.keyValueStoreBuilder(
                  Stores.persistentKeyValueStore(TableFormat.STORE),
                  Serdes.String(),
                  Serdes.ByteArray())
              // The open segment is never compacted, and each start has to read all of it.
              .withLoggingEnabled(Map.of("segment.bytes", Integer.toString(64 << 20))),
          MAP);
    }
    return topology;
  }

  private final class EventProcessor extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    private final BridgeTopics found;
    private final @Nullable Definitions definitions;

    /** Defined in the last second, so perhaps not in the topic yet. A repeat does nothing. */
    private final Set<String> defined = new HashSet<>();

    private long definedUntil;
    private @Nullable Table table;

    EventProcessor(BridgeTopics found, @Nullable Definitions definitions) {
      this.found = found;
      this.definitions = definitions;
    }

    /** Streams also calls this after an abort, which has undone the latest definitions. */
    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
      super.init(context);
      defined.clear();
      if (options.table()) {
        KeyValueStore<String, byte[]> rows = context.getStateStore(TableFormat.STORE);
        table = new Table(mapping, found, rows::get, rows::put);
      }
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
      RecordMetadata at = context().recordMetadata().orElseThrow();
      RecordPosition source = new RecordPosition(at.topic(), at.partition(), at.offset());
      InputRecord event =
          new InputRecord(
              record.key(), record.value(), record.headers(), record.timestamp(), source);
      for (Outcome outcome :
          table == null ? List.of(mapping.apply(event, found.limit())) : table.apply(event)) {
        write(event, outcome);
      }
    }

    private void write(InputRecord event, Outcome outcome) {
      RecordPosition source = event.origin();
      if (outcome instanceof Outcome.Edge edge) {
        define(event, edge.hypergraph());
        Hyperedge value = new Hyperedge(edge.id(), new ArrayList<>(edge.nodes()));
        send(event, edge.hypergraph(), EDGES, edges, value);
      } else if (outcome instanceof Outcome.Withdrawal withdrawal) {
        // An event that a table reads again meets other state, so its position would not do.
        String id = table == null ? Ids.ofWithdrawal(source, group) : UUID.randomUUID().toString();
        Change change =
            Change.newBuilder()
                .setId(id)
                .setKind(CheckedChange.Kind.WITHDRAW.code())
                .setEdgeId(withdrawal.edgeId())
                .build();
        send(event, withdrawal.hypergraph(), EDGES, changes, change);
      } else if (outcome instanceof Outcome.Refusal refusal) {
        context()
            .forward(
                found.limit().deadLetter(event, refusal.reason(), refusal.message(), now()),
                DEAD_LETTERS);
      }
      stats.count(outcome, source);
    }

    private void define(InputRecord event, String id) {
      if (now() > definedUntil) {
        definedUntil = now() + 1_000;
        defined.clear();
      }
      if (definitions != null && !definitions.isOpen(id) && defined.add(id)) {
        send(event, id, DEFINITIONS, hypergraphs, definitions.model);
      }
    }

    private <T> void send(InputRecord event, String key, String sink, Serde<T> serde, T value) {
      Headers headers = InputHeaders.forOutput(event.headers());
      String topic = sink.equals(EDGES) ? topics.hyperedges() : topics.hypergraphs();
      byte[] bytes = serde.serializer().serialize(topic, headers, value);
      context().forward(new Record<>(key.getBytes(UTF_8), bytes, now(), headers), sink);
    }

    /** With an old event's timestamp, an edge could fall to retention before the job read it. */
    private long now() {
      return context().currentSystemTimeMs();
    }
  }
}
