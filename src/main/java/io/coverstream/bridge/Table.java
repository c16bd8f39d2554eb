package io.coverstream.bridge;

import io.coverstream.bridge.Outcome.Edge;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table, each with the edge that was sent for it.
 *
 * @param get reads the store, and gives null for a key that it lacks
 * @param put writes the store, where null deletes
 */
record Table(
    Mapping mapping,
    BridgeTopics topics,
    Function<String, byte @Nullable []> get,
    BiConsumer<String, byte @Nullable []> put) {

  /** Returns the difference that an event makes. One that is refused changes nothing. */
  List<Outcome> apply(InputRecord record) {
    try {
      // The tombstone after a delete with no key names no row.
      return record.key() == null && record.value() == null
          ? List.of()
          : apply(mapping.readRow(record), record);
    } catch (BadRecordException e) {
      return List.of(Outcome.Refusal.of(e));
    }
  }

  private List<Outcome> apply(RowEvent event, InputRecord record) {
    String key = mapping.keyOf(event);
    Edge old = find(key);
    Edge now = mapping.edgeOf(event, key, old);
    if (now != null) {
      // The changelog has the key too, whose characters take three bytes at most.
      Mapping.requireRoom(now.nodes(), record.headerBytes() + 3L * key.length(), topics.limit());
    }
    if (topics.sourcePartitions() > 1) {
      requireOrder(record, now == null || now.id().equals(key));
    }
    List<Outcome> difference = new ArrayList<>();
    if (record.key() == null && event.before().isObject()) {
      String former = mapping.keyOf(event.deleteOfBefore());
      replace(former, former.equals(key) ? null : find(former), null, difference);
    }
    replace(key, old, now, difference);
    return difference;
  }

  /** Refuses an event whose edge has other events in other partitions, in no known order. */
  private static void requireOrder(InputRecord record, boolean idIsKey) {
    String cure =
        "; key the topic by the id, as with message.key.columns, or give it one partition";
    if (record.key() == null) {
      throw new BadRecordException(Reason.MISSING_KEY, "the event has no key" + cure);
    } else if (!idIsKey && record.headers().lastHeader("__debezium.oldkey") != null) {
      throw new BadRecordException(
          Reason.CONFLICTING_EDGE,
          "the row's key has changed, and the old key's delete could withdraw its new edge"
              + cure
              + ". The row's next update adds it");
    }
  }

  private @Nullable Edge find(String key) {
    byte[] stored = get.apply(key);
    return stored == null ? null : TableFormat.read(stored);
  }

  private void replace(String key, @Nullable Edge old, @Nullable Edge now, List<Outcome> out) {
    if (meaning(old).equals(meaning(now))) {
      return;
    }
    put.accept(key, now == null ? null : TableFormat.write(now));
    if (old != null) {
      out.add(new Outcome.Withdrawal(old.hypergraph(), old.id()));
    }
    if (now != null) {
      out.add(now);
    }
  }

  private static List<?> meaning(@Nullable Edge edge) {
    return edge == null
        ? List.of()
        : List.of(edge.hypergraph(), edge.id(), Set.copyOf(edge.nodes()));
  }
}
