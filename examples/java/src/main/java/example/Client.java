package example;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.wire.AvroSerdes;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Opens a hypergraph, sends its edges, and prints their colors and the covers. */
public final class Client {
  private static final Map<String, Object> KAFKA =
      Map.of("bootstrap.servers", env("BOOTSTRAP_SERVERS", "127.0.0.1:9092"));
  private static final Map<String, Object> REGISTRY =
      Map.of("schema.registry.url", env("SCHEMA_REGISTRY_URL", "http://127.0.0.1:8081"));
  private static final String PREFIX = env("TOPIC_PREFIX", "");

  private static final List<CharSequence> NODES = List.of("door", "hall", "café");
  private static final List<List<CharSequence>> EDGES =
      List.of(
          List.of("door", "hall"),
          List.of("café"),
          List.of("hall", "café"),
          List.of("door"),
          NODES);

  public static void main(String[] args) throws Exception {
    String hypergraph = args.length > 0 ? args[0] : "java";
    produce(hypergraph);
    consume(hypergraph);
  }

  private static void produce(String hypergraph) throws Exception {
    var definitions = AvroSerdes.of(Hypergraph.class, REGISTRY).serializer();
    var edges = AvroSerdes.of(Hyperedge.class, REGISTRY).serializer();
    try (var producer =
        new KafkaProducer<>(KAFKA, new StringSerializer(), new ByteArraySerializer())) {
      String topic = PREFIX + "hypergraphs";
      byte[] value = definitions.serialize(topic, Hypergraph.newBuilder().setNodes(NODES).build());
      producer.send(new ProducerRecord<>(topic, hypergraph, value)).get();
      topic = PREFIX + "hyperedges";
      for (int i = 0; i < EDGES.size(); i++) {
        value = edges.serialize(topic, new Hyperedge(String.valueOf(i + 1), EDGES.get(i)));
        producer.send(new ProducerRecord<>(topic, hypergraph, value)).get();
      }
    }
  }

  private static void consume(String hypergraph) {
    var assignments = AvroSerdes.of(ColorAssignment.class, REGISTRY).deserializer();
    var covers = AvroSerdes.of(CoverCompleted.class, REGISTRY).deserializer();
    var settings = new HashMap<>(KAFKA);
    settings.put("group.id", "example-" + UUID.randomUUID());
    settings.put("auto.offset.reset", "earliest");
    settings.put("isolation.level", "read_committed"); // An uncommitted color may yet be withdrawn.
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.subscribe(List.of(PREFIX + "color-assignments", PREFIX + "cover-completions"));
      int edgesLeft = EDGES.size();
      int coversLeft = 0;
      while (edgesLeft > 0 || coversLeft > 0) {
        for (var record : consumer.poll(Duration.ofSeconds(1))) {
          if (!hypergraph.equals(record.key())) {
            continue;
          }
          if (record.topic().equals(PREFIX + "cover-completions")) {
            var cover = covers.deserialize(record.topic(), record.headers(), record.value());
            String edgeIds = String.join(" ", cover.getEdgeIds());
            System.out.println("color " + cover.getColor() + " is a cover: edges " + edgeIds);
            coversLeft--;
            continue;
          }
          var edge = assignments.deserialize(record.topic(), record.headers(), record.value());
          if (!edge.getDuplicate()) {
            System.out.println("edge " + edge.getEdgeId() + " has color " + edge.getColor());
            edgesLeft--;
            if (edge.getNewNodes() > 0 && edge.getMissingNodes() == 0) {
              coversLeft++;
            }
          }
        }
      }
    }
  }

  private static String env(String name, String otherwise) {
    return System.getenv().getOrDefault(name, otherwise);
  }
}
