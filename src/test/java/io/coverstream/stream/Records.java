package io.coverstream.stream;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.Assignment;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.files.generate.Generator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Input records for the job's tests, and the colors that the core alone gives them. */
final class Records {
  private Records() {}

  static Hypergraph named(String... nodes) {
    return new Hypergraph(List.of(nodes), null, "greedy", null, null, null, false);
  }

  static Hypergraph numbered(int nodes, PolicySettings settings) {
    return new Hypergraph(
        List.of(),
        nodes,
        settings.policy().toString(),
        settings.targetCovers(),
        settings.seed(),
        settings.knownDegree(),
        false);
  }

  static PolicySettings settingsFor(Policy policy) {
    return new PolicySettings(
        policy, 0, policy == Policy.RANDOM ? -7 : 0, policy == Policy.KNOWN_DEGREE ? 90 : 0);
  }

  static Change close(String id, int parts) {
    return Change.newBuilder().setId(id).setKind("close").setParts(parts).build();
  }

  static Hyperedge edge(String id, String... nodes) {
    return new Hyperedge(id, List.of(nodes));
  }

  /** Returns the stream's edges, with the ids e1, e2 and so on. */
  static List<Hyperedge> edges(Generator stream) {
    List<Hyperedge> edges = new ArrayList<>();
    for (int[] nodes : stream) {
      edges.add(
          edge(
              "e" + (edges.size() + 1),
              Arrays.stream(nodes).mapToObj(node -> "" + (node + 1)).toArray(String[]::new)));
    }
    return edges;
  }

  /** Returns what {@link #summary} must give for each edge of the stream. */
  static List<String> expected(Generator stream, PolicySettings settings) {
    Engine engine = new Engine(stream.nodeCount(), settings);
    List<String> lines = new ArrayList<>();
    for (int[] nodes : stream) {
      Assignment a = engine.color(nodes, Engine.normalize(nodes, nodes.length));
      lines.add(
          "e%d #%1$d color %d +%d -%d"
              .formatted(a.sequence(), a.color(), a.newNodes(), a.missingNodes()));
    }
    return lines;
  }

  static String summary(ColorAssignment a) {
    return "%s #%d color %d +%d -%d%s"
        .formatted(
            a.getEdgeId(),
            a.getSequence(),
            a.getColor(),
            a.getNewNodes(),
            a.getMissingNodes(),
            a.getDuplicate() ? " duplicate" : a.getWithdrawn() ? " withdrawn" : "");
  }

  static List<String> texts(List<CharSequence> values) {
    return values.stream().map(CharSequence::toString).toList();
  }
}
