package io.coverstream.stream.state.waiting;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is left of version 1 of the queue, which had one list for each hypergraph. It is taken out a
 * row at a time: the records from the newest back, and then the marks of releasing hypergraphs.
 */
final class UnlanedRows {
  private static final int VERSION = 1;

  /**
   * A record; or with none, a hypergraph that was being released, and may have covers to announce.
   */
  record Row(String id, long ticket, long arrival, @Nullable InputRecord record) {}

  private final WritableStore store;
  private final long oldestTicket;
  private long endTicket;
  private final Deque<byte[]> marks = new ArrayDeque<>();

  UnlanedRows(WritableStore store, long oldestTicket, long endTicket) {
    this.store = store;
    this.oldestTicket = oldestTicket;
    this.endTicket = endTicket;
    listMarks(StoreKeys.releasing(""));
  }

  boolean isEmpty() {
    return endTicket <= oldestTicket && marks.isEmpty();
  }

  /** Deletes the last row and returns it, or null if its record had left the queue. */
  @Nullable Row takeLast() {
    if (endTicket <= oldestTicket) {
      byte[] key = marks.remove();
      store.delete(key);
      if (marks.isEmpty()) {
        listMarks(key);
      }
      return new Row(StoreKeys.idIn(key), 0, 0, null);
    }
    RowDecoder order = take(StoreKeys.unlanedOrder(--endTicket));
    if (order == null) {
      return null;
    }
    long arrival = order.varLong();
    String id = order.text();
    RowDecoder record = Objects.requireNonNull(take(StoreKeys.unlanedRecord(id, endTicket)));
    return new Row(id, endTicket, arrival, WaitingRecord.readInput(id, record));
  }

  RowEncoder writeTo(RowEncoder out) {
    return out.varLong(oldestTicket).varLong(endTicket);
  }

  private void listMarks(byte[] from) {
    marks.addAll(store.keys(StoreKeys.releasing(""), from, 1_000));
  }

  private @Nullable RowDecoder take(byte[] key) {
    byte[] row = store.get(key);
    if (row == null) {
      return null;
    }
    store.delete(key);
    return RowDecoder.versioned(VERSION, row, "waiting edges");
  }
}
