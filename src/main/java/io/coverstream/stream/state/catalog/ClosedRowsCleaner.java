package io.coverstream.stream.state.catalog;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import java.util.List;
import java.util.Map;

/** Deletes the rows of closed hypergraphs, few enough at a time to fit in a transaction. */
public final class ClosedRowsCleaner {
  private static final int VERSION = 1;

  private final WritableStore state;
  private final WritableStore edges;

  /** The slot that the last step left half done, and the key of its edges to go on from. */
  private long cursorSlot = -1;

  private byte[] cursor = new byte[0];

  public ClosedRowsCleaner(WritableStore state, WritableStore edges) {
    this.state = state;
    this.edges = edges;
  }

  static void add(WritableStore state, long slot) {
    state.put(StoreKeys.closed().int64(slot).toArray(), new byte[] {VERSION});
  }

  /** Deletes about {@code budget} rows at most. */
  public void step(int budget) {
    byte[] prefix = StoreKeys.closed().toArray();
    int left = budget;
    for (Map.Entry<byte[], byte[]> closed : state.list(prefix, prefix, budget)) {
      RowDecoder.versioned(VERSION, closed.getValue(), "a closed hypergraph");
      left = deleteSlot(new RowDecoder(closed.getKey(), prefix.length).int64(), left);
      if (left <= 0) {
        return;
      }
      state.delete(closed.getKey());
      // For finding the slot's rows. It is less than the budget earns from an open and a close.
      left = Math.max(1, left - 4);
    }
  }

  private int deleteSlot(long slot, int budget) {
    byte[] prefix = StoreKeys.edges(slot).toArray();
    // Going on from the cursor spares a walk over the tombstones of earlier steps.
    List<byte[]> keys = edges.keys(prefix, slot == cursorSlot ? cursor : prefix, budget);
    keys.forEach(edges::delete);
    if (keys.size() == budget) {
      cursorSlot = slot;
      cursor = keys.get(budget - 1);
      return 0;
    }
    int left = budget - keys.size();
    prefix = StoreKeys.state(slot).toArray();
    keys = state.keys(prefix, prefix, left);
    keys.forEach(state::delete);
    return left - keys.size();
  }
}
