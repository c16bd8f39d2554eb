package io.coverstream.benchmark;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.stream.runtime.Job;
import io.coverstream.wire.AvroSerdes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.apache.avro.util.Utf8;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * What a user would write instead of the job: an exactly-once topology that fills one color at a
 * time. It keeps that color in one store and each id's color in another, both behind Streams'
 * cache. It has the job's serdes, RocksDB settings and batches, and no definitions, expiry or
 * members.
 */
final class Handwritten extends ContextualProcessor<byte[], Hyperedge, byte[], ColorAssignment> {
  private static final String OPEN_COLORS = "open-colors";
  private static final String IDS = "ids";

  private final int nodeCount;
  private final LongAdder edges;
  private final LongAdder covers;

  /** By hypergraph: its edges so far, its open color, and a bit for each node that this holds. */
  private KeyValueStore<Bytes, byte[]> openColors;

  private KeyValueStore<String, Long> colorsById;

  private Handwritten(int nodeCount, LongAdder edges, LongAdder covers) {
    this.nodeCount = nodeCount;
    this.edges = edges;
    this.covers = covers;
  }

  static void measure(Bench bench, Workload workload, Map<String, Object> result) throws Exception {
    LongAdder covers = new LongAdder();
    List<Job> jobs = new ArrayList<>();
    try (Input input = Input.filled(bench, workload)) {
      List<double[]> medians =
          bench.alternate(
              Throughput.WARM_UPS,
              List.of(
                  () ->
                      Throughput.run(
                          input,
                          settings -> {
                            jobs.clear();
                            jobs.add(Job.start(Settings.parse(settings)));
                            return Contender.of(jobs.get(0));
                          }),
                  () ->
                      Throughput.run(
                          input,
                          settings ->
                              start(settings, workload.definition().getNodeCount(), covers))));
      result.put("jobEdgesPerSecond", Math.round(medians.get(0)[0]));
      result.put("handwrittenEdgesPerSecond", Math.round(medians.get(1)[0]));
      bench.putPairedRatio("ratio", 0, 1, result);
      result.put("jobCovers", jobs.get(0).stats().covers());
      result.put("handwrittenCovers", covers.sum());
    }
  }

  private static Contender start(Map<String, String> settings, int nodeCount, LongAdder covers) {
    CoverstreamTopology.prepareTopics(settings);
    TopicNames topics = Settings.parse(settings).topics();
    LongAdder edges = new LongAdder();
    covers.reset();
    Topology topology =
        new Topology()
            .addSource(
                "edges",
                new ByteArrayDeserializer(),
                AvroSerdes.of(Hyperedge.class, settings).deserializer(),
                topics.hyperedges())
            .addProcessor("color", () -> new Handwritten(nodeCount, edges, covers), "edges")
            .addStateStore(store(OPEN_COLORS, Serdes.Bytes(), Serdes.ByteArray()), "color")
            .addStateStore(store(IDS, Serdes.String(), Serdes.Long()), "color")
            .addSink(
                "assignments",
                topics.assignments(),
                new ByteArraySerializer(),
                AvroSerdes.of(ColorAssignment.class, settings).serializer(),
                "color");
    KafkaStreams streams =
        new KafkaStreams(topology, CoverstreamTopology.streamsProperties(settings));
    streams.start();
    return new Contender(streams, edges::sum, streams::close);
  }

  private static <K, V> StoreBuilder<KeyValueStore<K, V>> store(
      String name, Serde<K> keys, Serde<V> values) {
    return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(name), keys, values)
        .withCachingEnabled();
  }

  @Override
  public void init(ProcessorContext<byte[], ColorAssignment> context) {
    super.init(context);
    openColors = context.getStateStore(OPEN_COLORS);
    colorsById = context.getStateStore(IDS);
  }

  @Override
  public void process(Record<byte[], Hyperedge> record) {
    ColorAssignment answer = new ColorAssignment();
    answer.setHypergraph(new Utf8(record.key()));
    answer.setEdgeId(record.value().getId());
    answer.setAmendmentId("");
    String id = answer.getHypergraph() + "/" + answer.getEdgeId();
    Long earlier = colorsById.get(id);
    if (earlier == null) {
      color(Bytes.wrap(record.key()), record.value(), answer);
      colorsById.put(id, answer.getColor());
    } else {
      answer.setColor(earlier);
      answer.setDuplicate(true);
    }
    context().forward(record.withValue(answer));
    edges.increment();
  }

  private void color(Bytes hypergraph, Hyperedge edge, ColorAssignment answer) {
    byte[] stored = openColors.get(hypergraph);
    ByteBuffer state = ByteBuffer.wrap(stored == null ? new byte[2 * Long.BYTES] : stored);
    answer.setSequence(state.getLong() + 1);
    long finished = state.getLong();
    BitSet held = BitSet.valueOf(state);
    int before = held.cardinality();
    edge.getNodes().forEach(name -> held.set(Integer.parseInt(name.toString()) - 1));
    answer.setColor(finished + 1);
    answer.setNewNodes(held.cardinality() - before);
    answer.setMissingNodes(nodeCount - before - answer.getNewNodes());
    if (answer.getMissingNodes() == 0) {
      covers.increment();
      finished++;
      held.clear();
    }
    byte[] bits = held.toByteArray();
    ByteBuffer next = ByteBuffer.allocate(2 * Long.BYTES + bits.length);
    openColors.put(
        hypergraph, next.putLong(answer.getSequence()).putLong(finished).put(bits).array());
  }
}
