package example;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.wire.AvroSerdes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * Turns Protobuf signups into edges and withdrawals, exactly once. For any other format, change
 * {@link Signup} and {@link #process}. The arguments are settings, as KEY=VALUE.
 */
public final class ProtobufBridge extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
  private static final String SOURCE = "signups-protobuf";
  private static final String REJECTED = "signups-rejected";
  private static final String EDGES = "hyperedges";

  private final Serializer<Hyperedge> edges;
  private final Serializer<Change> changes;

  private ProtobufBridge(Map<String, ?> settings) {
    // Each type has its own subject in the registry, and so its own serde.
    edges = AvroSerdes.of(Hyperedge.class, settings).serializer();
    changes = AvroSerdes.of(Change.class, settings).serializer();
  }

  public static void main(String[] args) {
    Map<String, Object> settings = new HashMap<>();
    settings.put("bootstrap.servers", "localhost:9092");
    settings.put("schema.registry.url", "http://localhost:8081");
    settings.put("application.id", "protobuf-bridge");
    settings.put("processing.guarantee", "exactly_once_v2");
    // With bytes, our code decides what a bad event becomes, and none stops the application.
    settings.put("default.key.serde", Serdes.ByteArraySerde.class);
    settings.put("default.value.serde", Serdes.ByteArraySerde.class);
    for (String arg : args) {
      settings.put(arg.substring(0, arg.indexOf('=')), arg.substring(arg.indexOf('=') + 1));
    }
    Topology topology =
        new Topology()
            .addSource(SOURCE, SOURCE)
            .addProcessor("map", () -> new ProtobufBridge(settings), SOURCE)
            .addSink(EDGES, EDGES, "map")
            .addSink(REJECTED, REJECTED, "map");
    KafkaStreams streams = new KafkaStreams(topology, new StreamsConfig(settings));
    Runtime.getRuntime().addShutdownHook(new Thread(streams::close));
    streams.start();
  }

  @Override
  public void process(Record<byte[], byte[]> event) {
    Signup signup;
    try {
      signup = Signup.parseFrom(event.value() == null ? new byte[0] : event.value());
    } catch (IOException e) {
      reject(event, "it is not a Signup: " + e.getMessage());
      return;
    }
    if (signup.worker().isEmpty() || signup.site().isEmpty()) {
      reject(event, "it has no worker or no site");
      return;
    }
    // A registry outage is not the event's fault, so the serializers' exceptions are not caught.
    byte[] value =
        signup.cancelled()
            ? changes.serialize(EDGES, withdrawalOf(signup))
            : edges.serialize(
                EDGES, new Hyperedge(signup.worker(), new ArrayList<>(signup.skills())));
    // The key is the hypergraph, which keeps an edge and its withdrawal in one partition. The
    // event's headers stay behind, since a schema id among them would misdescribe the new value.
    byte[] key = signup.site().getBytes(UTF_8);
    context().forward(new Record<>(key, value, context().currentSystemTimeMs()), EDGES);
  }

  /** The event's position names the change, since that is the same on a retry. */
  private Change withdrawalOf(Signup signup) {
    RecordMetadata source = context().recordMetadata().orElseThrow();
    return Change.newBuilder()
        .setId(source.topic() + "-" + source.partition() + "@" + source.offset())
        .setKind("withdraw")
        .setEdgeId(signup.worker())
        .build();
  }

  private void reject(Record<byte[], byte[]> event, String cause) {
    event.headers().add("cause", cause.getBytes(UTF_8));
    context().forward(event.withTimestamp(context().currentSystemTimeMs()), REJECTED);
  }
}
