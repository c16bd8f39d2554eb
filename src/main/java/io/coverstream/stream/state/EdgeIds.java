package io.coverstream.stream.state;

import io.coverstream.stream.store.RowDecoder;
import io.coverstream.stream.store.RowEncoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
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
 * <p>A row is a version and its newest time, then for each id its ending and its {@link
 * StoredAssignment}. From version 2, the top bit of the ending marks a withdrawn edge.
 */
final class EdgeIds {
  private static final int VERSION = 2;
  private static final int WITHDRAWN = 0x80;
  private static final int ENDINGS = 111;
  private static final int ROW_HEAP_BYTES = 250;
  private static final int ENTRY_HEAP_BYTES = 88;

  /** An id within its row: 0 for no digits at its end, 1 + d for one, 11 + dd for two. */
  private record Entry(int ending, StoredAssignment assignment) {}

  private static final class Row {
    final Bytes stem;

    /** Oldest first. An id that expired and came again is here twice. */
    final List<Entry> entries = new ArrayList<>(2);

    /** The endings among the entries, so that a new id needs no search. */
    final BitSet endings = new BitSet(ENDINGS);

    boolean includesStored;
    boolean changed;

    Row(Bytes stem) {
      this.stem = stem;
    }
  }

  private final long slot;
  private final StoreReader edges;
  private Map<Bytes, Row> rows = new HashMap<>();
  private @Nullable Row lastUsed;
  private long heapBytes;

  EdgeIds(long slot, StoreReader edges) {
    this.slot = slot;
    this.edges = edges;
  }

  /** Returns the placement of {@code id}, unless there is none from {@code cutoff} on. */
  @Nullable StoredAssignment find(byte[] id, long cutoff) {
    Row row = withStored(rowOf(id));
    int ending = endingOf(id);
    if (!row.endings.get(ending)) {
      return null;
    }
    int newest = row.entries.size() - 1;
    while (row.entries.get(newest).ending() != ending) {
      newest--;
    }
    StoredAssignment assigned = row.entries.get(newest).assignment();
    return assigned.time() < cutoff ? null : assigned;
  }

  void add(byte[] id, StoredAssignment assignment) {
    Row row = rowOf(id);
    int ending = endingOf(id);
    row.entries.add(new Entry(ending, assignment));
    row.endings.set(ending);
    row.changed = true;
    heapBytes += ENTRY_HEAP_BYTES;
  }

  /** Writes the changed rows, in the order that is cheapest for the store, and forgets all rows. */
  void flush(WritableStore target) {
    rows.values().stream()
        .filter(row -> row.changed)
        .sorted(Comparator.comparing(row -> row.stem))
        .forEachOrdered(row -> target.put(keyOf(row), encode(withStored(row).entries)));
    rows = new HashMap<>();
    lastUsed = null;
    heapBytes = 0;
  }

  long heapBytes() {
    return heapBytes;
  }

  static boolean isOlderThan(long cutoff, byte[] row) {
    return RowDecoder.versioned(VERSION, row, "edge ids").varying() < cutoff;
  }

  private Row rowOf(byte[] id) {
    int length = id.length - digitsAtEnd(id);
    Row row = lastUsed;
    if (row == null || !Arrays.equals(row.stem.get(), 0, row.stem.get().length, id, 0, length)) {
      Bytes stem = Bytes.wrap(Arrays.copyOf(id, length));
      row = rows.get(stem);
      if (row == null) {
        row = new Row(stem);
        rows.put(stem, row);
        heapBytes += ROW_HEAP_BYTES + length;
      }
      lastUsed = row;
    }
    return row;
  }

  private Row withStored(Row row) {
    if (!row.includesStored) {
      byte[] value = edges.get(keyOf(row));
      if (value != null) {
        List<Entry> stored = decode(value);
        row.entries.addAll(0, stored);
        stored.forEach(entry -> row.endings.set(entry.ending()));
        heapBytes += (long) ENTRY_HEAP_BYTES * stored.size();
      }
      row.includesStored = true;
    }
    return row;
  }

  private byte[] keyOf(Row row) {
    return StoreKeys.edges(slot).octet(StoreKeys.IDS).raw(row.stem.get()).toArray();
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
      newest = Math.max(newest, entry.assignment().time());
    }
    RowEncoder out = RowEncoder.versioned(VERSION, 24 + 20 * entries.size()).varying(newest);
    boolean[] written = new boolean[ENDINGS];
    for (int i = entries.size() - 1; i >= 0; i--) {
      Entry entry = entries.get(i);
      if (!written[entry.ending()]) {
        written[entry.ending()] = true;
        StoredAssignment assigned = entry.assignment();
        out.octet(entry.ending() | (assigned.withdrawn() ? WITHDRAWN : 0))
            .varying(assigned.sequence())
            .varying(assigned.color());
        out.varying(assigned.newNodes()).varying(assigned.missingNodes());
        out.fixed(assigned.nodesDigest()).varying(newest - assigned.time());
      }
    }
    return out.toArray();
  }

  private static List<Entry> decode(byte[] row) {
    RowDecoder in = RowDecoder.versioned(VERSION, row, "edge ids");
    long newest = in.varying();
    List<Entry> entries = new ArrayList<>();
    while (in.hasMore()) {
      int head = in.octet();
      entries.add(
          new Entry(
              head & ~WITHDRAWN,
              new StoredAssignment(
                  in.varying(),
                  in.varying(),
                  in.varyingInt(),
                  in.varyingInt(),
                  in.fixed(),
                  newest - in.varying(),
                  (head & WITHDRAWN) != 0)));
    }
    return entries;
  }
}
