package io.coverstream.stream.state;

import io.coverstream.core.engine.NodeNames;
import io.coverstream.wire.Origin;
import io.coverstream.wire.SettingException;
import org.jspecify.annotations.Nullable;

/** Opens and closes one partition's hypergraphs. */
final class Catalog {
  private static final int VERSION = 1;

  private final Table state;
  private final int partitions;
  private long nextSlot;

  /**
   * Reads the partition's layout row: a version, how many partitions the hypergraphs are spread
   * over, and the next slot.
   */
  Catalog(Table state, int partitions) {
    this.state = state;
    this.partitions = partitions;
    byte[] layout = state.get(Keys.layout());
    if (layout != null) {
      Decoder in = Decoder.versioned(VERSION, layout, "its layout");
      int stored = in.varyingInt();
      nextSlot = in.varying();
      if (stored != partitions) {
        throw new SettingException(
            ("the stored hypergraphs are spread over %d partitions, but the reroute topic has %d;"
                    + " stop the job and create that topic again with %d partitions")
                .formatted(stored, partitions, stored));
      }
    }
  }

  static @Nullable CatalogEntry find(Rows state, String id) {
    byte[] value = state.get(Keys.catalog(id));
    return value == null ? null : CatalogEntry.decode(id, value);
  }

  void open(String id, Definition definition, NodeNames names, Origin origin) {
    long slot = nextSlot++;
    state.put(
        Keys.layout(),
        Encoder.versioned(VERSION, 24).varying(partitions).varying(nextSlot).toArray());
    CatalogEntry entry =
        new CatalogEntry(id, slot, definition, origin.partition(), origin.offset());
    state.put(Keys.catalog(id), entry.encode());
    if (!definition.isNumbered()) {
      NameRows.write(state, slot, names);
    }
  }

  /** Takes effect at once. {@link Trash} deletes the rows, in steps. */
  void close(CatalogEntry entry) {
    state.delete(Keys.catalog(entry.id()));
    Trash.add(state, entry.slot());
  }
}
