package io.coverstream.stream.state.ids;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A node of an {@link IdIndex}: which of its tables may hold a stem, at four bytes for each entry.
 *
 * <p>Its row is a version, the newest time of any entry here or below, the hash's seed, how often
 * it was drained, whether it has children, the number and bytes of its tables, and the
 * fingerprints.
 */
final class IdIndexNode {
  static final int MAX_TABLES = Long.SIZE;

  private static final int TABLE_BITS = 6;
  private static final int[] NONE = {};

  /** A 1, followed by the digits that lead here from the root. */
  final long path;

  final long seed;
  long newest;
  long drains;
  boolean hasChildren;
  int tables;
  long bytes;

  /** Whether this object stays in memory, with those of its children that do. */
  boolean kept;

  @Nullable IdIndexNode @Nullable [] children;

  /** Ascending. Each is the low 25 bits of an entry's hash, followed by its table's number. */
  private int[] fingerprints = NONE;

  IdIndexNode(long path, long seed) {
    this.path = path;
    this.seed = seed;
  }

  boolean isEmpty() {
    return tables == 0 && !hasChildren;
  }

  /** Returns a bit for each table that may hold an entry with this hash. */
  long tablesWith(long hash) {
    int[] all = fingerprints;
    int min = fingerprint(hash, 0);
    // The values are spread evenly, so this lands a few places from the goal.
    int at = (int) (((long) min * all.length) >>> (Integer.SIZE - 1));
    while (at > 0 && all[at - 1] >= min) {
      at--;
    }
    while (at < all.length && all[at] < min) {
      at++;
    }
    long found = 0;
    for (; at < all.length && all[at] - min < MAX_TABLES; at++) {
      found |= 1L << (all[at] - min);
    }
    return found;
  }

  void addTable(IdBatch table) {
    int[] added = new int[table.size()];
    Arrays.setAll(added, i -> fingerprint(table.hashAt(i), tables));
    Arrays.sort(added);
    int[] merged = new int[fingerprints.length + added.length];
    int old = 0;
    for (int i = 0; i < added.length; i++) {
      for (; old < fingerprints.length && fingerprints[old] < added[i]; old++) {
        merged[old + i] = fingerprints[old];
      }
      merged[old + i] = added[i];
    }
    System.arraycopy(fingerprints, old, merged, old + added.length, fingerprints.length - old);
    fingerprints = merged;
    tables++;
    bytes += table.bytes();
  }

  void dropTables() {
    fingerprints = NONE;
    tables = 0;
    bytes = 0;
    drains++;
  }

  long heapBytes() {
    return 100 + 4L * fingerprints.length;
  }

  byte[] encode(int version) {
    RowEncoder out = RowEncoder.versioned(version, 48 + 4 * fingerprints.length);
    out.varLong(newest).int64(seed).varLong(drains).uint8(hasChildren ? 1 : 0);
    return out.uint8(tables).varLong(bytes).ints(fingerprints).toArray();
  }

  static IdIndexNode decode(long path, RowDecoder in) {
    long newest = in.varLong();
    IdIndexNode node = new IdIndexNode(path, in.int64());
    node.newest = newest;
    node.drains = in.varLong();
    node.hasChildren = in.uint8() == 1;
    node.tables = in.uint8();
    node.bytes = in.varLong();
    node.fingerprints = in.ints();
    return node;
  }

  private static int fingerprint(long hash, int table) {
    return ((int) hash << TABLE_BITS & Integer.MAX_VALUE) | table;
  }
}
