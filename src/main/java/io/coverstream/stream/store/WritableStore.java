package io.coverstream.stream.store;

import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** One partition of a store, as the stream thread reads and writes it. */
public final class WritableStore extends StoreReader {
  private final KeyValueStore<Bytes, byte[]> store;
  private final @Nullable PreCommitStore deferring;
  private long writes;

  public WritableStore(KeyValueStore<Bytes, byte[]> store) {
    super(store, Guard.NONE);
    this.store = store;
    deferring = PreCommitStore.within(store);
  }

  /**
   * Runs a write before the transaction commits, or sooner; or never, if it aborts. Until then,
   * reads do not see it.
   */
  public void beforeCommit(Runnable write) {
    if (deferring == null) {
      write.run();
    } else {
      deferring.defer(write);
    }
  }

  /** Writes a row, or deletes it for a null value. */
  public void put(byte[] key, byte @Nullable [] value) {
    store.put(Bytes.wrap(key), value);
    writes++;
  }

  /** Unlike the store's own delete, does not read the old value first. */
  public void delete(byte[] key) {
    put(key, null);
  }

  /** Returns how many rows were written or deleted since the task started. */
  public long writes() {
    return writes;
  }
}
