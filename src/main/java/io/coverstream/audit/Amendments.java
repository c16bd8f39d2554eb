package io.coverstream.audit;

import io.coverstream.avro.Change;
import io.coverstream.wire.headers.InputHeaders;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * One hypergraph id's amendments that were not refused, in the order in which they took effect.
 *
 * <p>An amendment has no answer in the outputs, which only name the last one before them. Those
 * that they name are in the order that they give. The others are where the partitions put them:
 * after all that precedes any of their parts, and else by their timestamps.
 */
final class Amendments {
  private static final class Amendment {
    final Change change;
    final Set<Integer> partitions = new HashSet<>();
    long sent = Long.MAX_VALUE;

    Amendment(Change change) {
      this.change = change;
    }

    String id() {
      return change.getId().toString();
    }
  }

  private final Map<String, Amendment> byId = new HashMap<>();
  private final Map<Integer, Deque<Amendment>> byPartition = new TreeMap<>();
  private final Set<String> refused = new HashSet<>();

  /** By id: the {@link Generation#order} of the first output that names it. */
  private final Map<String, long[]> named = new HashMap<>();

  private @Nullable List<Amendment> inOrder;

  /** Takes the records of the amendments, those of each partition in order. */
  void add(Change change, ConsumerRecord<byte[], byte[]> record, boolean isRefused) {
    String id = change.getId().toString();
    // One dead letter stands for all the parts. A copy that was sent back stands alone.
    boolean isPart = change.getParts() > 1 && !InputHeaders.isReplayed(record.headers());
    String key = isPart ? id + "/parts" : id + "/whole";
    if (isRefused && isPart) {
      refused.add(key);
    } else if (!isRefused) {
      Amendment amendment = byId.computeIfAbsent(key, first -> new Amendment(change));
      if (amendment.partitions.add(record.partition())) {
        amendment.sent = Math.min(amendment.sent, record.timestamp());
        byPartition.computeIfAbsent(record.partition(), first -> new ArrayDeque<>()).add(amendment);
      }
    }
  }

  /** Notes the last amendment before an output. */
  void named(Generation generation, Revision revision) {
    named.merge(
        revision.amendmentId(),
        generation.order(revision.number(), 0),
        (one, other) -> Arrays.compare(one, other) <= 0 ? one : other);
  }

  int count() {
    return inOrder().size();
  }

  /** Returns so many amendments that end with this one, or null if they are not all there. */
  @Nullable List<Change> upTo(String id, long count) {
    List<Amendment> all = inOrder();
    int end = all.stream().map(Amendment::id).toList().indexOf(id) + 1;
    return end < count
        ? null
        : all.subList(end - (int) count, end).stream().map(each -> each.change).toList();
  }

  private List<Amendment> inOrder() {
    if (inOrder == null) {
      List<Amendment> merged = merge();
      Iterator<Amendment> byOutputs =
          merged.stream()
              .filter(each -> named.containsKey(each.id()))
              .sorted(Comparator.comparing(each -> named.get(each.id()), Arrays::compare))
              .iterator();
      inOrder =
          merged.stream()
              .map(each -> named.containsKey(each.id()) ? byOutputs.next() : each)
              .toList();
    }
    return inOrder;
  }

  private List<Amendment> merge() {
    Set<Amendment> taken = new HashSet<>();
    refused.stream().map(byId::get).forEach(taken::add);
    Map<String, Amendment> merged = new LinkedHashMap<>();
    while (true) {
      List<Amendment> heads = new ArrayList<>();
      for (Deque<Amendment> partition : byPartition.values()) {
        while (!partition.isEmpty() && taken.contains(partition.element())) {
          partition.remove();
        }
        partition.stream().findFirst().ifPresent(heads::add);
      }
      if (heads.isEmpty()) {
        return List.copyOf(merged.values());
      }
      Amendment next =
          Collections.min(
              heads,
              Comparator.<Amendment, Boolean>comparing(
                      each -> Collections.frequency(heads, each) < each.partitions.size())
                  .thenComparingLong(each -> each.sent)
                  .thenComparing(Amendment::id));
      taken.add(next);
      merged.putIfAbsent(next.id(), next);
    }
  }
}
