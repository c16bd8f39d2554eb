package io.coverstream.stream.state;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;

/**
 * Notices that a store has lost rows, before the task acts on what is left.
 *
 * <p>The task's first transaction puts one row in each store, which is never written again. So it
 * is the first to go if a changelog is deleted or given a time limit. The row is only a version.
 */
final class StoreMarks {
  private static final byte[] MARK = {1};

  private final Map<String, WritableStore> stores;
  private final List<String> unmarked = new ArrayList<>();

  StoreMarks(Map<String, WritableStore> stores) {
    this.stores = stores;
    for (String name : new TreeSet<>(stores.keySet())) {
      byte[] row = Objects.requireNonNull(stores.get(name)).get(StoreKeys.mark());
      if (row == null) {
        unmarked.add(name);
      } else {
        RowDecoder.versioned(MARK[0], row, "its mark");
      }
    }
  }

  /** Returns the stores that have lost rows, given whether other rows say that all were marked. */
  List<String> lost(boolean wereMarked) {
    return wereMarked || unmarked.size() < stores.size() ? List.copyOf(unmarked) : List.of();
  }

  void write() {
    unmarked.forEach(name -> Objects.requireNonNull(stores.get(name)).put(StoreKeys.mark(), MARK));
    unmarked.clear();
  }
}
