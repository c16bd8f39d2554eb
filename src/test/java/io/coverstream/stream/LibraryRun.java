package io.coverstream.stream;

import static io.coverstream.stream.Records.texts;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.Assignment;
import io.coverstream.core.ColorChange;
import io.coverstream.core.Coloring;
import io.coverstream.core.Policy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives the job's input to the Java library, as a program that wants the same colors would. */
final class LibraryRun {
  /** For each edge that was colored, what {@link Records#summary} gives. */
  final List<String> assignments = new ArrayList<>();

  final List<ColorChange> events = new ArrayList<>();

  private final Coloring coloring;
  private final Map<String, Assignment> present = new HashMap<>();
  private final Map<String, Long> formerColors = new HashMap<>();
  private final Set<String> changes = new HashSet<>();

  LibraryRun(Hypergraph definition) {
    Coloring.Builder builder =
        Coloring.ofNodes(texts(definition.getNodes()))
            .policy(Policy.named(definition.getPolicy().toString()))
            .tolerance(definition.getTolerance());
    definition.getNeeds().forEach((node, need) -> builder.need(node.toString(), need));
    coloring = (definition.getWithdrawals() ? builder.withdrawals() : builder).build();
  }

  /** Takes a record that the job did not refuse. */
  void accept(Object record) {
    if (record instanceof Hyperedge edge) {
      present.computeIfAbsent(edge.getId().toString(), id -> color(id, texts(edge.getNodes())));
    } else if (record instanceof Change change && changes.add(change.getId().toString())) {
      texts(change.getRetire()).forEach(node -> events.addAll(coloring.retire(node)));
      change.getNeeds().forEach((node, need) -> coloring.add(node.toString(), need));
      Assignment leaving = present.remove(String.valueOf(change.getEdgeId()));
      if (leaving != null) {
        formerColors.put(change.getEdgeId().toString(), leaving.color());
        coloring.withdraw(leaving.sequence()).ifPresent(events::add);
      }
    }
  }

  private Assignment color(String id, List<String> nodes) {
    Long former = formerColors.get(id);
    Assignment a = former == null ? coloring.color(nodes) : coloring.rejoin(nodes, former);
    assignments.add(
        "%s #%d color %d +%d -%d"
            .formatted(id, a.sequence(), a.color(), a.newNodes(), a.missingNodes()));
    if (a.completesCover()) {
      events.add(coloring.lastCover().orElseThrow());
    }
    return a;
  }
}
