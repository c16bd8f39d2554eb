package io.coverstream.stream.state.catalog;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import io.coverstream.settings.SettingException;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import io.coverstream.wire.headers.RecordPosition;
import org.jspecify.annotations.Nullable;

/** Opens and closes one partition's hypergraphs. */
public final class Catalog {
  /**
   * Every version has the same fields, and keeps the earlier releases out. Release 1.0 would ignore
   * the gates and the input offsets, and release 1.1 would delete the ids of present members.
   */
  private static final int VERSION = 3;

  private final WritableStore state;
  private final int partitions;
  private long nextSlot;
  private int storedVersion;

  /**
   * Reads the partition's layout row: a version, how many partitions the hypergraphs are spread
   * over, and the next slot.
   */
  public Catalog(WritableStore state, int partitions) {
    this.state = state;
    this.partitions = partitions;
    byte[] layout = state.get(StoreKeys.layout());
    if (layout != null) {
      RowDecoder in = RowDecoder.versioned(VERSION, layout, "its layout");
      storedVersion = layout[0];
      int stored = in.varInt();
      nextSlot = in.varLong();
      if (stored != partitions) {
        throw new SettingException(
            ("the stored hypergraphs are spread over %d partitions, but the reroute topic has %d;"
                    + " stop the job and create that topic again with %d partitions")
                .formatted(stored, partitions, stored));
      }
    }
  }

  /** Returns whether the first release wrote this partition last. It kept no input offsets. */
  public boolean isVersionOne() {
    return storedVersion == 1;
  }

  /** Claims the partition for this release's formats. */
  public void upgrade() {
    if (storedVersion != VERSION) {
      saveLayout();
    }
  }

  public static @Nullable CatalogEntry find(StoreReader state, String id) {
    byte[] value = state.get(StoreKeys.catalog(id));
    return value == null ? null : CatalogEntry.decode(id, value);
  }

  public void open(
      String id,
      Definition definition,
      NodeNames names,
      Requirements requirements,
      RecordPosition origin) {
    long slot = nextSlot++;
    saveLayout();
    CatalogEntry entry =
        new CatalogEntry(id, slot, definition, origin.partition(), origin.offset());
    state.put(StoreKeys.catalog(id), entry.encode());
    NodeRows.write(state, slot, names, requirements);
  }

  /** Takes effect at once. {@link ClosedRowsCleaner} deletes the rows, in steps. */
  public void close(CatalogEntry entry) {
    state.delete(StoreKeys.catalog(entry.id()));
    ClosedRowsCleaner.add(state, entry.slot());
  }

  private void saveLayout() {
    state.put(
        StoreKeys.layout(),
        RowEncoder.versioned(VERSION, 24).varLong(partitions).varLong(nextSlot).toArray());
    storedVersion = VERSION;
  }
}
