package io.coverstream.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.Assignment;
import io.coverstream.core.Coloring;
import io.coverstream.settings.TopicNames;
import io.coverstream.testing.Deployment;
import io.coverstream.wire.AvroSerdes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serializer;

/** A seeded stream of edges and withdrawals on every partition, and the Java library's answers. */
final class Rotas {
  private static final int NODES = 12;

  private record Answer(long sequence, long color, boolean withdrawn) {}

  private record Rota(String id, Coloring model, List<Assignment> members, List<Answer> expected) {}

  private final Random random = new Random(1);
  private final List<Rota> rotas = new ArrayList<>();
  private final Deployment cluster;
  private final String topic;
  private final Serializer<Hyperedge> edges;
  private final Serializer<Change> changes;

  /** Defines a hypergraph on each partition. */
  Rotas(Deployment cluster, int partitions) {
    this.cluster = cluster;
    topic = cluster.topics().hyperedges();
    edges = AvroSerdes.of(Hyperedge.class, cluster.settings()).serializer();
    changes = AvroSerdes.of(Change.class, cluster.settings()).serializer();
    Hypergraph definition =
        Hypergraph.newBuilder().setNodeCount(NODES).setWithdrawals(true).build();
    for (int i = 0; rotas.size() < partitions; i++) {
      String id = "rota" + i;
      if (TopicNames.partitionOf(id.getBytes(UTF_8), partitions) == rotas.size()) {
        cluster.produce(
            cluster.topics().hypergraphs(), null, id, Hypergraph.class, List.of(definition));
        Coloring model = Coloring.ofNodeCount(NODES).withdrawals().build();
        rotas.add(new Rota(id, model, new ArrayList<>(), new ArrayList<>()));
      }
    }
  }

  /** Sends so many more records to each hypergraph. */
  void send(int count) {
    try (Producer<byte[], byte[]> producer = cluster.producer()) {
      for (int i = 0; i < count; i++) {
        for (Rota rota : rotas) {
          var unused =
              producer.send(new ProducerRecord<>(topic, rota.id().getBytes(UTF_8), next(rota)));
        }
      }
    }
  }

  /** Waits for the job's answers to all that was sent, and compares them with the library's. */
  void checkAnswers() {
    List<ColorAssignment> all =
        cluster.awaitAssignments(rotas.stream().mapToInt(rota -> rota.expected().size()).sum());
    for (Rota rota : rotas) {
      assertThat(all)
          .filteredOn(answer -> rota.id().contentEquals(answer.getHypergraph()))
          .map(answer -> new Answer(answer.getSequence(), answer.getColor(), answer.getWithdrawn()))
          .isEqualTo(rota.expected());
    }
  }

  private byte[] next(Rota rota) {
    if (!rota.members().isEmpty() && random.nextInt(6) == 0) {
      Assignment leaving = rota.members().remove(random.nextInt(rota.members().size()));
      rota.model().withdraw(leaving.sequence());
      rota.expected().add(new Answer(leaving.sequence(), leaving.color(), true));
      Change.Builder change = Change.newBuilder().setId("w" + leaving.sequence());
      return changes.serialize(
          topic, change.setKind("withdraw").setEdgeId("e" + leaving.sequence()).build());
    }
    List<String> nodes = random.ints(4, 1, NODES + 1).mapToObj(Integer::toString).toList();
    Assignment colored = rota.model().color(nodes);
    rota.members().add(colored);
    rota.expected().add(new Answer(colored.sequence(), colored.color(), false));
    return edges.serialize(topic, new Hyperedge("e" + colored.sequence(), List.copyOf(nodes)));
  }
}
