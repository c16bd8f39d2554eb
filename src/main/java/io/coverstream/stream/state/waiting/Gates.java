package io.coverstream.stream.state.waiting;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One partition's {@link Gate}s. Nearly always there is none, and then no edge pays for a lookup.
 */
public final class Gates {
  private static final byte[] MARK = {1};

  private final WritableStore store;
  private boolean mayHaveAny;
  private boolean mayHaveReleasing;

  public Gates(WritableStore store) {
    this.store = store;
    mayHaveAny = first(StoreKeys.gate("")) != null;
    mayHaveReleasing = mayHaveAny;
  }

  /** Returns a hypergraph's gate, or null if only a missing definition can hold up its records. */
  public @Nullable Gate find(String id) {
    byte[] row = mayHaveAny ? store.get(StoreKeys.gate(id)) : null;
    return row == null ? null : Gate.decode(row);
  }

  public void save(String id, Gate gate) {
    if (gate.isEmpty() && find(id) == null) {
      return;
    }
    store.put(StoreKeys.gate(id), gate.isEmpty() ? null : gate.encode());
    store.put(StoreKeys.releasing(id), gate.isReleasing() ? MARK : null);
    mayHaveAny = true;
    mayHaveReleasing |= gate.isReleasing();
  }

  /** Returns a hypergraph whose gate is releasing, if there is one. */
  public @Nullable String anyReleasing() {
    Map.Entry<byte[], byte[]> row = mayHaveReleasing ? first(StoreKeys.releasing("")) : null;
    mayHaveReleasing = row != null;
    if (row == null) {
      return null;
    }
    RowDecoder.versioned(MARK[0], row.getValue(), "a releasing queue");
    return StoreKeys.idIn(row.getKey());
  }

  /** Finds out whether the last gate has gone. */
  public void recheck() {
    mayHaveAny = mayHaveAny && first(StoreKeys.gate("")) != null;
  }

  private Map.@Nullable Entry<byte[], byte[]> first(byte[] prefix) {
    return store.list(prefix, prefix, 1).stream().findFirst().orElse(null);
  }
}
