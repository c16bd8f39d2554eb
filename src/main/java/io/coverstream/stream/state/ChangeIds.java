package io.coverstream.stream.state;

import io.coverstream.stream.store.RowDecoder;
import io.coverstream.stream.store.RowEncoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;

/**
 * The changes that were applied, by hypergraph. They outlast a close, so that a close which comes
 * again leaves the id's next hypergraph open. A row is a version and the time.
 */
final class ChangeIds {
  private static final int VERSION = 1;

  private ChangeIds() {}

  static void add(WritableStore edges, String id, String change, long now) {
    edges.put(
        StoreKeys.change(id, change), RowEncoder.versioned(VERSION, 12).varying(now).toArray());
  }

  static boolean contains(StoreReader edges, String id, String change, long cutoff) {
    byte[] row = edges.get(StoreKeys.change(id, change));
    return row != null && !isOlderThan(cutoff, row);
  }

  static boolean isOlderThan(long cutoff, byte[] row) {
    return RowDecoder.versioned(VERSION, row, "a change's id").varying() < cutoff;
  }
}
