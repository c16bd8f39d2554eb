package io.coverstream.audit;

import io.coverstream.avro.Change;
import io.coverstream.wire.headers.RecordPosition;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What the audit keeps in memory of one hypergraph id: its generations, and a few offsets. */
final class HypergraphTimeline {
  /** By the position of the definition. */
  final Map<RecordPosition, Generation> generations = new LinkedHashMap<>();

  // Each of these maps a partition to an offset.
  private final Map<Integer, Long> firstColored = new HashMap<>();
  private final Map<Integer, Long> lastColored = new HashMap<>();
  private final Map<Integer, Long> lastDefinition = new HashMap<>();
  private final Map<Integer, Long> lastClose = new HashMap<>();
  private final Map<Integer, Integer> openings = new HashMap<>();
  private int bareCloses;

  /** By the id of an ordered close: its tombstones. */
  private final Map<String, Map<Integer, Long>> orderedCloses = new HashMap<>();

  final Amendments amendments = new Amendments();

  /** By generation: the last revision of which the cut has all the outputs before. */
  final Map<Generation, Revision> lastRevisions = new HashMap<>();

  void change(Change change, ConsumerRecord<byte[], byte[]> record, boolean refused) {
    if ("amend".contentEquals(change.getKind())) {
      amendments.add(change, record, refused);
    } else if ("close".contentEquals(change.getKind()) && !refused) {
      orderedCloses.computeIfAbsent(change.getId().toString(), first -> new HashMap<>());
    }
  }

  void colored(RecordPosition edge) {
    firstColored.merge(edge.partition(), edge.offset(), Math::min);
    lastColored.merge(edge.partition(), edge.offset(), Math::max);
  }

  /** Notes a definition that the job has read and has not refused. */
  void defined(RecordPosition at) {
    lastDefinition.put(at.partition(), at.offset());
  }

  /** Notes a definition that is still there, and that an output says began a generation. */
  void opened(RecordPosition at) {
    openings.merge(at.partition(), 1, Integer::sum);
  }

  /** Notes a tombstone, which is a part of this change or, for null, a bare one. */
  void closed(RecordPosition at, @Nullable String change) {
    if (change == null) {
      lastClose.put(at.partition(), at.offset());
      bareCloses++;
    } else {
      orderedCloses
          .computeIfAbsent(change, first -> new HashMap<>())
          .putIfAbsent(at.partition(), at.offset());
    }
  }

  boolean hasColoredBefore(RecordPosition edge) {
    return firstColored.getOrDefault(edge.partition(), Long.MAX_VALUE) < edge.offset();
  }

  boolean hasColoredAfter(RecordPosition edge) {
    return lastColored.getOrDefault(edge.partition(), -1L) > edge.offset();
  }

  /** Records of two partitions have no order, so a close in another one may have come last. */
  boolean isSurelyOpen() {
    return lastDefinition.entrySet().stream()
        .anyMatch(opened -> followsEveryClose(opened.getKey(), opened.getValue()));
  }

  /** Compaction takes a close only after the definition before it, so it cannot cause this. */
  boolean openedMoreOftenThanClosed() {
    return openings.values().stream()
        .anyMatch(times -> times > bareCloses + orderedCloses.size() + 1);
  }

  private boolean followsEveryClose(int partition, long offset) {
    return lastClose.entrySet().stream()
            .allMatch(close -> close.getKey() == partition && close.getValue() < offset)
        && orderedCloses.values().stream()
            .allMatch(parts -> parts.getOrDefault(partition, Long.MAX_VALUE) < offset);
  }
}
