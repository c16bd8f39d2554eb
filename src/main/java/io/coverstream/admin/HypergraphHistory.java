package io.coverstream.admin;

import io.coverstream.stream.state.catalog.Definition;
import io.coverstream.wire.headers.RecordPosition;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** What the topics hold of one hypergraph id, as far as it bears on reading its input again. */
final class HypergraphHistory {
  private record Defined(RecordPosition at, Definition definition) {}

  private static final class Close {
    int parts;
    final Set<TopicPartition> found = new HashSet<>();
    boolean hasTombstone;
  }

  private final Set<ResetRisk> risks = EnumSet.noneOf(ResetRisk.class);
  private final Set<Integer> edgePartitions = new HashSet<>();
  private final List<Defined> definitions = new ArrayList<>();
  private final Map<String, Close> closes = new HashMap<>();

  /** By partition: the definition that no tombstone follows there. */
  private final Map<Integer, Defined> standing = new HashMap<>();

  /** The definitions that assignments name. */
  private final Set<RecordPosition> used = new HashSet<>();

  private @Nullable Defined open;

  private boolean mayLackEdges;
  private boolean hasFirstAssignment;
  private long firstTime = Long.MAX_VALUE;
  private long lastTime;

  void add(ResetRisk risk) {
    risks.add(risk);
  }

  /** Notes what the job's state says that the id is open with. */
  void openWith(RecordPosition at, Definition definition) {
    open = new Defined(at, definition);
  }

  void closedNow() {
    open = null;
  }

  void definition(RecordPosition at, Definition definition) {
    Defined defined = new Defined(at, definition);
    definitions.add(defined);
    standing.putIfAbsent(at.partition(), defined);
  }

  /** Notes a tombstone, which is a part of this change or, for null, a bare one. */
  void tombstone(RecordPosition at, @Nullable String change) {
    standing.remove(at.partition());
    if (change == null) {
      risks.add(ResetRisk.BARE_TOMBSTONE);
    } else {
      partOf(change, at).hasTombstone = true;
    }
  }

  void close(RecordPosition at, String change, int parts) {
    partOf(change, at).parts = parts;
  }

  void edge(int partition, boolean partitionIsTrimmed) {

    edgePartitions.add(partition);
    mayLackEdges |= partitionIsTrimmed;
  }

  void assignment(RecordPosition definition, long sequence, long time) {
    used.add(definition);
    hasFirstAssignment |= sequence == 1;
    firstTime = Math.min(firstTime, time);
    lastTime = Math.max(lastTime, time);
  }

  /**
   * Returns the risks, the gravest first.
   *
   * @param home the partition that will own the hypergraph
   * @param isRead whether the job has read a record; one that it has not is no part of the history
   */
  Set<ResetRisk> risks(int home, long idRetentionMs, Predicate<RecordPosition> isRead) {
    addIf(ResetRisk.EDGES_GONE, mayLackEdges && !hasFirstAssignment);
    addIf(ResetRisk.DEFINITION_GONE, lacksADefinition());
    addIf(ResetRisk.SEVERAL_PARTITIONS, edgePartitions.size() > 1);
    addIf(
        ResetRisk.RIVAL_DEFINITIONS,
        standing.values().stream().map(Defined::definition).distinct().count() > 1);
    addIf(
        ResetRisk.CLOSE_INCOMPLETE,
        closes.values().stream()
            .anyMatch(
                close ->
                    close.parts == 0
                        || close.found.size() < close.parts
                        || (!close.hasTombstone && definitions.size() > 1)));
    boolean closedAmongEdges = closes.values().stream().anyMatch(close -> close.parts > 0);
    addIf(
        ResetRisk.REOPENED,
        open == null
            && !closedAmongEdges
            && standing.values().stream().anyMatch(each -> isRead.test(each.at())));

    addIf(ResetRisk.IDS_FORGOTTEN, !used.isEmpty() && lastTime - firstTime > idRetentionMs);
    return risks;
  }

  /** A repeat of the only definition that was ever used serves as well as the first. */
  private boolean lacksADefinition() {
    Defined now = open;
    Set<RecordPosition> gone = new HashSet<>(used);
    if (now != null) {
      gone.add(now.at());
    }
    boolean repeated =
        now != null
            && gone.size() == 1
            && !definitions.isEmpty()
            && definitions.get(0).definition().equals(now.definition());
    definitions.forEach(each -> gone.remove(each.at()));
    return !gone.isEmpty() && !repeated;
  }

  private Close partOf(String change, RecordPosition at) {
    Close close = closes.computeIfAbsent(change, first -> new Close());
    close.found.add(new TopicPartition(at.topic(), at.partition()));
    return close;
  }

  private void addIf(ResetRisk risk, boolean condition) {
    if (condition) {
      risks.add(risk);
    }
  }
}
