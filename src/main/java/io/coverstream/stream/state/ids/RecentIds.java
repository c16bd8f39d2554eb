package io.coverstream.stream.state.ids;

import io.coverstream.core.bytes.RowEncoder;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The edge ids that a hypergraph has used since its last checkpoint, by stem. Stems and ids are
 * numbered from 0, and live in a few arrays: as objects, each would cost several cache misses.
 */
final class RecentIds {
  static final int NONE = -1;

  // A stem's fields. Two have a bit for each ending among its ids, so that a new id needs no
  // search.
  private static final int TEXT = 0;
  private static final int NEWEST = 1;
  private static final int ENDINGS = 2;
  private static final int STEM_FIELDS = 4;

  /** A stem's flags are the bits past its last ending. */
  static final int INCLUDES_STORED = 126;

  static final int CHANGED = 127;

  private static final int ID_FIELDS = 6;
  private static final int WITHDRAWN = 0x80;

  private final long seed = ThreadLocalRandom.current().nextLong();
  private final RowEncoder texts = new RowEncoder(0);

  /** Open addressing. A slot has half of a stem's hash, then the stem's number plus 1. */
  private long[] slots = new long[2];

  private long[] stems = {};
  private long[] ids = {};
  private int stemCount;
  private int idCount;
  private int lastUsed = NONE;

  /**
   * Returns the number of the stem that is the first {@code length} bytes, adding it if it is new.
   */
  int stemOf(byte[] id, int length) {
    if (lastUsed != NONE && is(lastUsed, id, length)) {
      return lastUsed;
    }
    int hash = (int) IdBatch.hash(seed, id, 0, length);
    int at = hash & (slots.length - 1);
    for (; slots[at] != 0; at = (at + 1) & (slots.length - 1)) {
      lastUsed = (int) slots[at] - 1;
      if (high(slots[at]) == hash && is(lastUsed, id, length)) {
        return lastUsed;
      }
    }
    lastUsed = stemCount++;
    slots[at] = pair(hash, stemCount);
    stems = withRoom(stems, stemCount * STEM_FIELDS);
    int first = lastUsed * STEM_FIELDS;
    stems[first + TEXT] = pair(texts.size(), length);
    stems[first + NEWEST] = NONE;
    Arrays.fill(stems, first + ENDINGS, first + STEM_FIELDS, 0);
    texts.raw(id, 0, length);
    if (2 * stemCount > slots.length) {
      growSlots();
    }
    return lastUsed;
  }

  int stemCount() {
    return stemCount;
  }

  byte[] text(int stem) {
    long text = stems[stem * STEM_FIELDS + TEXT];
    return Arrays.copyOfRange(texts.bytes(), high(text), high(text) + (int) text);
  }

  /** Returns whether the stem has an id with this ending, or has this flag. */
  boolean has(int stem, int bit) {
    return (stems[stem * STEM_FIELDS + ENDINGS + bit / Long.SIZE] >>> bit & 1) != 0;
  }

  void set(int stem, int bit) {
    stems[stem * STEM_FIELDS + ENDINGS + bit / Long.SIZE] |= 1L << bit;
  }

  /** Adds an id, in place of any that has the same stem and ending. */
  void put(int stem, int ending, StoredAssignment assigned) {
    int id = find(stem, ending);
    int older = id == NONE ? newest(stem) : older(id);
    if (id == NONE) {
      id = idCount++;
      ids = withRoom(ids, idCount * ID_FIELDS);
      stems[stem * STEM_FIELDS + NEWEST] = id;
      set(stem, ending);
    }
    int at = id * ID_FIELDS;
    ids[at] = pair(older, ending | (assigned.withdrawn() ? WITHDRAWN : 0));
    ids[at + 1] = assigned.sequence();
    ids[at + 2] = assigned.color();
    ids[at + 3] = pair(assigned.newNodes(), assigned.missingNodes());
    ids[at + 4] = assigned.nodesDigest();
    ids[at + 5] = assigned.time();
  }

  /** Returns the number of a stem's id, or {@link #NONE}. */
  int find(int stem, int ending) {
    int id = has(stem, ending) ? newest(stem) : NONE;
    while (id != NONE && ending(id) != ending) {
      id = older(id);
    }
    return id;
  }

  /** Returns the first of a stem's ids, from which {@link #older} leads to the others. */
  int newest(int stem) {
    return (int) stems[stem * STEM_FIELDS + NEWEST];
  }

  int older(int id) {
    return high(ids[id * ID_FIELDS]);
  }

  int ending(int id) {
    return (int) ids[id * ID_FIELDS] & ~WITHDRAWN;
  }

  StoredAssignment assignment(int id) {
    int at = id * ID_FIELDS;
    return new StoredAssignment(
        ids[at + 1],
        ids[at + 2],
        high(ids[at + 3]),
        (int) ids[at + 3],
        ids[at + 4],
        ids[at + 5],
        (ids[at] & WITHDRAWN) != 0);
  }

  /** Forgets all, and keeps the arrays. */
  void clear() {
    Arrays.fill(slots, 0);
    texts.clear();
    stemCount = 0;
    idCount = 0;
    lastUsed = NONE;
  }

  long usedBytes() {
    return texts.size() + (long) Long.BYTES * (stemCount * STEM_FIELDS + idCount * ID_FIELDS);
  }

  long heapBytes() {
    return 120
        + texts.bytes().length
        + (long) Long.BYTES * (slots.length + stems.length + ids.length);
  }

  private boolean is(int stem, byte[] id, int length) {
    long text = stems[stem * STEM_FIELDS + TEXT];
    return Arrays.equals(texts.bytes(), high(text), high(text) + (int) text, id, 0, length);
  }

  private void growSlots() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (long slot : old) {
      int at = high(slot) & (slots.length - 1);
      while (slot != 0 && slots[at] != 0) {
        at = (at + 1) & (slots.length - 1);
      }
      slots[at] |= slot;
    }
  }

  private static long[] withRoom(long[] array, int length) {
    return length <= array.length ? array : Arrays.copyOf(array, length + length / 2);
  }

  private static long pair(int high, int low) {
    return (long) high << Integer.SIZE | low;
  }

  private static int high(long pair) {
    return (int) (pair >> Integer.SIZE);
  }
}
