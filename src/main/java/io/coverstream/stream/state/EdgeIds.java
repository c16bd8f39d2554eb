package io.coverstream.stream.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The first assignment of each edge id in one hypergraph.
 *
 * <p>Ids that differ only in their last two digits share a row, so counted ids cost a store read
 * and a write per hundred edges. Other ids cost one of each. New ids stay in memory, covered by the
 * journal, until the next checkpoint.
 *
 * <p>A row is a version and its newest time, then for each id its ending and its {@link Placement}.
 */
final class EdgeIds {
  private static final int VERSION = 1;
  private static final int ROW_HEAP_BYTES = 200;
  private static final int ENTRY_HEAP_BYTES = 88;

  /** An id within its row: 0 for no digits at its end, 1 + d for one, 11 + dd for two. */
  private record Entry(int ending, Placement placement) {}

  private static final class Row {
    /** Oldest first. An id that expired and came again is here twice. */
    final List<Entry> entries = new ArrayList<>(2);

    boolean includesStored;
    boolean changed;
  }

  private final long slot;
  private final Rows edges;
  private Map<Bytes, Row> rows = new HashMap<>();
  private long heapBytes;

  EdgeIds(long slot, Rows edges) {
    this.slot = slot;
    this.edges = edges;
  }

  /** Returns the placement of {@code id}, unless there is none from {@code cutoff} on. */
  @Nullable Placement find(byte[] id, long cutoff) {
    Bytes key = keyOf(id);
    List<Entry> entries = withStored(key, rowAt(key)).entries;
    int ending = endingOf(id);
    for (int i = entries.size() - 1; i >= 0; i--) {
      Entry entry = entries.get(i);
      if (entry.ending() == ending) {
        return entry.placement().time() < cutoff ? null : entry.placement();
      }
    }
    return null;
  }

  void add(byte[] id, Placement placement) {
    Row row = rowAt(keyOf(id));
    row.entries.add(new Entry(endingOf(id), placement));
    row.changed = true;
    heapBytes += ENTRY_HEAP_BYTES;
  }

  /** Writes the changed rows and forgets all rows. */
  void flush(Table target) {
    for (Map.Entry<Bytes, Row> each : rows.entrySet()) {
      if (each.getValue().changed) {
        target.put(each.getKey().get(), encode(withStored(each.getKey(), each.getValue()).entries));
      }
    }
    rows = new HashMap<>();
    heapBytes = 0;
  }

  long heapBytes() {
    return heapBytes;
  }

  static boolean isOlderThan(long cutoff, byte[] row) {
    return Decoder.versioned(VERSION, row, "edge ids").varying() < cutoff;
  }

  private Row rowAt(Bytes key) {
    Row row = rows.get(key);
    if (row == null) {
      row = new Row();
      rows.put(key, row);
      heapBytes += ROW_HEAP_BYTES + key.get().length;
    }
    return row;
  }

  private Row withStored(Bytes key, Row row) {
    if (!row.includesStored) {
      byte[] value = edges.get(key.get());
      if (value != null) {
        List<Entry> stored = decode(value);
        row.entries.addAll(0, stored);
        heapBytes += (long) ENTRY_HEAP_BYTES * stored.size();
      }
      row.includesStored = true;
    }
    return row;
  }

  private Bytes keyOf(byte[] id) {
    return Bytes.wrap(
        Keys.edges(slot).octet(Keys.IDS).raw(id, id.length - digitsAtEnd(id)).toArray());
  }

  private static int digitsAtEnd(byte[] id) {
    int digits = 0;
    while (digits < 2 && digits < id.length) {
      byte next = id[id.length - 1 - digits];
      if (next < '0' || next > '9') {
        break;
      }
      digits++;
    }
    return digits;
  }

  private static int endingOf(byte[] id) {
    return switch (digitsAtEnd(id)) {
      case 0 -> 0;
      case 1 -> 1 + (id[id.length - 1] - '0');
      default -> 11 + 10 * (id[id.length - 2] - '0') + (id[id.length - 1] - '0');
    };
  }

  private static byte[] encode(List<Entry> entries) {
    long newest = 0;
    for (Entry entry : entries) {
      newest = Math.max(newest, entry.placement().time());
    }
    Encoder out = Encoder.versioned(VERSION, 24 + 20 * entries.size()).varying(newest);
    boolean[] written = new boolean[111];
    for (int i = entries.size() - 1; i >= 0; i--) {
      Entry entry = entries.get(i);
      if (!written[entry.ending()]) {
        written[entry.ending()] = true;
        Placement placed = entry.placement();
        out.octet(entry.ending()).varying(placed.sequence()).varying(placed.color());
        out.varying(placed.newNodes()).varying(placed.missingNodes());
        out.fixed(placed.nodesDigest()).varying(newest - placed.time());
      }
    }
    return out.toArray();
  }

  private static List<Entry> decode(byte[] row) {
    Decoder in = Decoder.versioned(VERSION, row, "edge ids");
    long newest = in.varying();
    List<Entry> entries = new ArrayList<>();
    while (in.hasMore()) {
      entries.add(
          new Entry(
              in.octet(),
              new Placement(
                  in.varying(),
                  in.varying(),
                  in.varyingInt(),
                  in.varyingInt(),
                  in.fixed(),
                  newest - in.varying())));
    }
    return entries;
  }
}
