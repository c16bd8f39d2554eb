package example;

import io.coverstream.avro.Hyperedge;
import io.coverstream.core.Coloring;
import io.coverstream.stream.CoverstreamTopology;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.KafkaStreams;

/** Uses Coverstream as a library. The arguments are settings, as KEY=VALUE. */
public final class Embedded {
  private Embedded() {}

  public static void main(String[] args) throws IOException {
    // The core, with no Kafka.
    Coloring shifts = Coloring.ofNodes(List.of("keys", "spanish")).build();
    shifts.color(List.of("keys", "spanish"));
    System.out.println("Covers: " + shifts.covers());

    // The Avro classes.
    Hyperedge edge = Hyperedge.newBuilder().setId("ann").setNodes(List.of("keys")).build();
    System.out.println("Edge: " + Hyperedge.fromByteBuffer(edge.toByteBuffer()));

    // The job, inside this application.
    Map<String, String> settings = new HashMap<>();
    settings.put("bootstrap.servers", "localhost:9092");
    settings.put("schema.registry.url", "http://localhost:8081");
    for (String arg : args) {
      settings.put(arg.substring(0, arg.indexOf('=')), arg.substring(arg.indexOf('=') + 1));
    }
    int partitions = CoverstreamTopology.prepareTopics(settings);
    try (KafkaStreams streams =
        new KafkaStreams(
            CoverstreamTopology.build(settings, partitions),
            CoverstreamTopology.streamsProperties(settings))) {
      streams.start();
      System.out.println("The job has started. Press Enter to stop.");
      System.in.read();
    }
  }
}
