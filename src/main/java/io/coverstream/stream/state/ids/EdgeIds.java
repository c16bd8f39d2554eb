package io.coverstream.stream.state.ids;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The first assignment of each edge id in one hypergraph.
 *
 * <p>Ids that differ only in their last two digits have the same <em>stem</em>, and are stored
 * together. The {@link IdIndex} has every stem, with the assignments if they are few. Otherwise
 * they get a row of their own, so that counted ids are written only once. New ids stay in memory,
 * covered by the journal, until the next checkpoint.
 *
 * <p>A stem's value is, for each id, its ending and its {@link StoredAssignment}. A row has a
 * version and the newest time before that. From version 2, the top bit of the ending marks a
 * withdrawn edge. Release 1.0 gave every stem a row, and kept no index.
 */
public final class EdgeIds {
  private static final int VERSION = 2;
  private static final int WITHDRAWN = 0x80;
  private static final int MAX_IDS_IN_INDEX = 8;

  private final long slot;
  private final StoreReader edges;
  private final IdIndex index;
  private final long unindexedUntil;
  private final RecentIds recent = new RecentIds();
  private long lastCutoff = 1;
  private boolean hasStored;

  /**
   * Reads nothing yet.
   *
   * @param hasStored whether there has been a checkpoint
   * @param unindexedUntil stems from up to this time may have a row that the index lacks
   * @param keepsMembers whether only withdrawn ids expire
   */
  public EdgeIds(
      long slot, StoreReader edges, boolean hasStored, long unindexedUntil, boolean keepsMembers) {
    this.hasStored = hasStored;
    this.slot = slot;
    this.edges = edges;
    this.unindexedUntil = unindexedUntil;
    index = new IdIndex(slot, edges, keepsMembers ? this::hasMember : null);
  }

  /** Returns the placement of {@code id}, or null. It may be from before {@code cutoff}. */
  public @Nullable StoredAssignment find(byte[] id, long cutoff) {
    lastCutoff = Math.max(1, cutoff);
    int stem = stemOf(id);
    includeStored(stem);
    int found = recent.find(stem, endingOf(id));
    return found == RecentIds.NONE ? null : recent.assignment(found);
  }

  public void add(byte[] id, StoredAssignment assignment) {
    int stem = stemOf(id);
    recent.put(stem, endingOf(id), assignment);
    recent.set(stem, RecentIds.CHANGED);
  }

  /** Visits every assignment that is kept, in no order. Some may have expired or been replaced. */
  public void forEach(BiConsumer<String, StoredAssignment> visitor) {
    // The index comes first, since a stem can move from it to a row of its own meanwhile.
    index.forEach(
        (stem, entry) -> visit(stem, entry.time(), new RowDecoder(entry.value(), 0), visitor));
    byte[] prefix = keyOf(new byte[0]);
    edges.scan(
        prefix,
        prefix,
        (key, row) -> {
          RowDecoder in = RowDecoder.versioned(VERSION, row, "edge ids");
          visit(Arrays.copyOfRange(key, prefix.length, key.length), in.varLong(), in, visitor);
          return true;
        });
    for (int stem = 0; stem < recent.stemCount(); stem++) {
      for (int id = recent.newest(stem); id != RecentIds.NONE; id = recent.older(id)) {
        visitor.accept(idOf(recent.text(stem), recent.ending(id)), recent.assignment(id));
      }
    }
  }

  /** Writes the changed stems, and forgets all. */
  public void flush(WritableStore target) {
    RowEncoder value = new RowEncoder(64);
    index.putAll(
        target,
        64 * recent.stemCount(),
        batch -> {
          for (int stem = 0; stem < recent.stemCount(); stem++) {
            if (recent.has(stem, RecentIds.CHANGED)) {
              write(target, batch, stem, value);
            }
          }
        },
        lastCutoff);
    recent.clear();
    hasStored = true;
  }

  public void limitIndexHeap(long bytes) {
    index.limitHeap(bytes);
  }

  /** Returns a measure of what {@link #flush} would write. */
  public long unwrittenBytes() {
    return recent.usedBytes();
  }

  public long heapBytes() {
    return recent.heapBytes() + index.heapBytes();
  }

  public static boolean isOlderThan(long cutoff, byte[] row) {
    return RowDecoder.versioned(VERSION, row, "edge ids").varLong() < cutoff;
  }

  /** Returns whether a stem's own row has an id that is not withdrawn. */
  public static boolean hasMember(byte[] row) {
    RowDecoder in = RowDecoder.versioned(VERSION, row, "edge ids");
    in.varLong();
    return hasMember(in);
  }

  private boolean hasMember(byte[] stem, byte[] value) {
    return value.length == 0 ? edges.get(keyOf(stem)) != null : hasMember(new RowDecoder(value, 0));
  }

  private static boolean hasMember(RowDecoder in) {
    while (in.hasMore()) {
      if (!readId(in.uint8(), 0, in).withdrawn()) {
        return true;
      }
    }
    return false;
  }

  private static void visit(
      byte[] stem, long newest, RowDecoder in, BiConsumer<String, StoredAssignment> visitor) {
    while (in.hasMore()) {
      int head = in.uint8();
      visitor.accept(idOf(stem, head & ~WITHDRAWN), readId(head, newest, in));
    }
  }

  private static StoredAssignment readId(int head, long newest, RowDecoder in) {
    return new StoredAssignment(
        in.varLong(),
        in.varLong(),
        in.varInt(),
        in.varInt(),
        in.int64(),
        newest - in.varLong(),
        (head & WITHDRAWN) != 0);
  }

  private int stemOf(byte[] id) {
    return recent.stemOf(id, id.length - digitsAtEnd(id));
  }

  private void includeStored(int stem) {
    if (!hasStored || recent.has(stem, RecentIds.INCLUDES_STORED)) {
      return;
    }
    byte[] text = recent.text(stem);
    IdIndex.Entry entry = index.get(text);
    if (entry != null && entry.value().length > 0) {
      read(stem, entry.time(), new RowDecoder(entry.value(), 0));
    } else if (entry != null || unindexedUntil >= lastCutoff) {
      byte[] row = edges.get(keyOf(text));
      if (row != null) {
        RowDecoder in = RowDecoder.versioned(VERSION, row, "edge ids");
        read(stem, in.varLong(), in);
      }
    }
    recent.set(stem, RecentIds.INCLUDES_STORED);
  }

  /** Adds the stored ids, but for those that the journal has a later assignment of. */
  private void read(int stem, long newest, RowDecoder in) {
    while (in.hasMore()) {
      int head = in.uint8();
      StoredAssignment assignment = readId(head, newest, in);
      if (!recent.has(stem, head & ~WITHDRAWN)) {
        recent.put(stem, head & ~WITHDRAWN, assignment);
      }
    }
  }

  /** An empty value in the index stands for a row of the stem's own. */
  private void write(WritableStore target, IdBatch batch, int stem, RowEncoder out) {
    includeStored(stem);
    long newest = 0;
    int count = 0;
    for (int id = recent.newest(stem); id != RecentIds.NONE; id = recent.older(id)) {
      newest = Math.max(newest, recent.assignment(id).time());
      count++;
    }
    out.clear();
    for (int id = recent.newest(stem); id != RecentIds.NONE; id = recent.older(id)) {
      StoredAssignment assigned = recent.assignment(id);
      out.uint8(recent.ending(id) | (assigned.withdrawn() ? WITHDRAWN : 0));
      out.varLong(assigned.sequence()).varLong(assigned.color());
      out.varLong(assigned.newNodes()).varLong(assigned.missingNodes());
      out.int64(assigned.nodesDigest()).varLong(newest - assigned.time());
    }
    byte[] text = recent.text(stem);
    if (count > MAX_IDS_IN_INDEX) {
      target.put(keyOf(text), RowEncoder.versioned(VERSION, 12).varLong(newest).toArrayWith(out));
      out.clear();
    }
    batch.add(text, newest, out);
  }

  private byte[] keyOf(byte[] stem) {
    return StoreKeys.edges(slot).uint8(StoreKeys.IDS).raw(stem).toArray();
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

  /** Undoes {@link #endingOf}. */
  private static String idOf(byte[] stem, int ending) {
    String digits =
        ending > 10
            ? Integer.toString(100 + ending - 11).substring(1)
            : Integer.toString(ending - 1);
    return new String(stem, UTF_8) + (ending == 0 ? "" : digits);
  }

  /** Returns 0 for no digits at the end, 1 + d for one, and 11 + dd for two. */
  private static int endingOf(byte[] id) {
    return switch (digitsAtEnd(id)) {
      case 0 -> 0;
      case 1 -> 1 + (id[id.length - 1] - '0');
      default -> 11 + 10 * (id[id.length - 2] - '0') + (id[id.length - 1] - '0');
    };
  }
}
