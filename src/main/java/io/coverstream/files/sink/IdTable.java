package io.coverstream.files.sink;

import io.coverstream.files.text.Names;

/** Maps edge ids to numbers, off the heap. An id is known by 127 bits of its hash. */
public final class IdTable implements AutoCloseable {
  /** What {@link #putIfAbsent} returns for a new id. */
  public static final long ABSENT = -1;

  private static final int SLOT = 3;

  private LongStore slots = new LongStore();
  private long capacity = 16;
  private long size;

  /** Returns the value that {@code id} has; if none, gives it {@code value}, which is 0 or more. */
  public long putIfAbsent(String id, long value) {
    long[] hash = Names.hash(id);
    long high = hash[0] | 1;
    long at = find(high, hash[1]);
    if (slots.get(at) != 0) {
      return slots.get(at + 2);
    }
    put(at, high, hash[1], value);
    if (++size * 4 > capacity * 3) {
      grow();
    }
    return ABSENT;
  }

  private long find(long high, long low) {
    for (long slot = low & (capacity - 1); ; slot = (slot + 1) & (capacity - 1)) {
      long there = slots.get(slot * SLOT);
      if (there == 0 || (there == high && slots.get(slot * SLOT + 1) == low)) {
        return slot * SLOT;
      }
    }
  }

  private void put(long at, long high, long low, long value) {
    slots.set(at, high);
    slots.set(at + 1, low);
    slots.set(at + 2, value);
  }

  private void grow() {
    try (LongStore old = slots) {
      long end = capacity * SLOT;
      slots = new LongStore();
      capacity *= 2;
      for (long at = 0; at < end; at += SLOT) {
        long high = old.get(at);
        if (high != 0) {
          put(find(high, old.get(at + 1)), high, old.get(at + 1), old.get(at + 2));
        }
      }
    }
  }

  @Override
  public void close() {
    slots.close();
  }
}
