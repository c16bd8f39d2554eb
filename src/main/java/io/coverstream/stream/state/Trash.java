package io.coverstream.stream.state;

import java.util.List;
import java.util.Map;

/** Deletes the rows of closed hypergraphs, few enough at a time to fit in a transaction. */
final class Trash {
  private static final int VERSION = 1;

  private final Table state;
  private final Table edges;

  /** The slot that the last step left half done, and the key of its edges to go on from. */
  private long cursorSlot = -1;

  private byte[] cursor = new byte[0];

  Trash(Table state, Table edges) {
    this.state = state;
    this.edges = edges;
  }

  static void add(Table state, long slot) {
    state.put(Keys.trash().fixed(slot).toArray(), new byte[] {VERSION});
  }

  /** Deletes about {@code budget} rows at most. */
  void step(int budget) {
    byte[] prefix = Keys.trash().toArray();
    int left = budget;
    for (Map.Entry<byte[], byte[]> closed : state.list(prefix, prefix, budget)) {
      Decoder.versioned(VERSION, closed.getValue(), "a closed hypergraph");
      left = deleteSlot(new Decoder(closed.getKey(), prefix.length).fixed(), left);
      if (left <= 0) {
        return;
      }
      state.delete(closed.getKey());
      // Finding a slot's rows costs about as much as deleting this many.
      left = Math.max(1, left - 10);
    }
  }

  private int deleteSlot(long slot, int budget) {
    byte[] prefix = Keys.edges(slot).toArray();
    // Going on from the cursor spares a walk over the tombstones of earlier steps.
    List<byte[]> keys = edges.keys(prefix, slot == cursorSlot ? cursor : prefix, budget);
    keys.forEach(edges::delete);
    if (keys.size() == budget) {
      cursorSlot = slot;
      cursor = keys.get(budget - 1);
      return 0;
    }
    int left = budget - keys.size();
    prefix = Keys.state(slot).toArray();
    keys = state.keys(prefix, prefix, left);
    keys.forEach(state::delete);
    return left - keys.size();
  }
}
