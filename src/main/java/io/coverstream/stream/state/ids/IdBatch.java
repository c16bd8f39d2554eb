package io.coverstream.stream.state.ids;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Entries of an {@link IdIndex}, end to end in one array, as a table's row holds them: for each,
 * its stem, the time from which its retention runs, and its value.
 */
final class IdBatch {
  /** Sorting packs an entry's position below this many bits of its hash. */
  static final int SORTED_BITS = 36;

  private static final int POSITIONS = (1 << (Long.SIZE - SORTED_BITS)) - 1;
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final long seed;
  private final RowEncoder data;
  private int[] starts = new int[16];
  private long[] hashes = new long[16];
  private long[] times = new long[16];
  private int size;
  private long newest;

  /** Takes the seed of the index's hash. */
  IdBatch(long seed, int expectedBytes) {
    this.seed = seed;
    data = new RowEncoder(expectedBytes);
  }

  /** Part of the stored format. */
  static long hash(long seed, byte[] bytes, int from, int length) {
    long hash = mix(seed, length);
    int at = from;
    for (; at + Long.BYTES <= from + length; at += Long.BYTES) {
      hash = mix(hash, (long) EIGHT_BYTES.get(bytes, at));
    }
    long rest = 0;
    for (; at < from + length; at++) {
      rest = rest << Byte.SIZE | (bytes[at] & 0xFF);
    }
    return mix(mix(hash, rest), seed);
  }

  static long mix(long state, long word) {
    long factor = 0x9E3779B97F4A7C15L;
    return Math.multiplyHigh(state ^ word, factor) ^ ((state ^ word) * factor);
  }

  /** Returns the entry of a stem among those that follow in a row. */
  static IdIndex.@Nullable Entry find(byte[] row, RowDecoder in, byte[] stem) {
    while (in.hasMore()) {
      int length = in.skipNullableBytes();
      if (Arrays.equals(row, in.position() - length, in.position(), stem, 0, stem.length)) {
        return entryIn(in);
      }
      in.varLong();
      in.skipNullableBytes();
    }
    return null;
  }

  /** Reads what follows a stem. */
  static IdIndex.Entry entryIn(RowDecoder in) {
    return new IdIndex.Entry(in.varLong(), Objects.requireNonNull(in.nullableBytes()));
  }

  void add(byte[] stem, long time, RowEncoder value) {
    note(data.size(), hash(seed, stem, 0, stem.length), time);
    data.nullableBytes(stem).varLong(time);
    data.varLong(value.size() + 1L).raw(value);
  }

  /** Adds the entries that follow in a row. */
  void addAll(byte[] row, RowDecoder in) {
    int first = in.position();
    while (in.hasMore()) {
      int start = data.size() + in.position() - first;
      int length = in.skipNullableBytes();
      note(start, hash(seed, row, in.position() - length, length), in.varLong());
      in.skipNullableBytes();
    }
    data.raw(row, first, row.length - first);
  }

  /**
   * Returns the entries' positions in order of hash, less those from before {@code cutoff} that are
   * not pinned. Of two with the same stem, the one that was added first stays.
   */
  int[] live(long cutoff, @Nullable BiPredicate<byte[], byte[]> pinned) {
    long[] sorted = new long[size];
    for (int i = 0; i < size; i++) {
      sorted[i] = (hashes[i] & ~POSITIONS) | i;
    }
    Arrays.sort(sorted);
    int[] live = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      int position = (int) sorted[i] & POSITIONS;
      boolean keep = times[position] >= cutoff || (pinned != null && test(position, pinned));
      for (int j = i - 1;
          keep && j >= 0 && (sorted[j] | POSITIONS) == (sorted[i] | POSITIONS);
          j--) {
        keep = !Arrays.equals(stemAt(position), stemAt((int) sorted[j] & POSITIONS));
      }
      live[count] = position;
      count += keep ? 1 : 0;
    }
    return Arrays.copyOf(live, count);
  }

  /** Returns a batch of the entries at some of these positions. */
  IdBatch select(int[] positions, int from, int to) {
    IdBatch some = new IdBatch(seed, bytesAt(positions, from, to));
    for (int i = from; i < to; i++) {
      int position = positions[i];
      some.note(some.data.size(), hashes[position], times[position]);
      some.data.raw(data.bytes(), starts[position], bytesAt(position));
    }
    return some;
  }

  int bytesAt(int[] positions, int from, int to) {
    int bytes = 0;
    for (int i = from; i < to; i++) {
      bytes += bytesAt(positions[i]);
    }
    return bytes;
  }

  int size() {
    return size;
  }

  int bytes() {
    return data.size();
  }

  long newest() {
    return newest;
  }

  long hashAt(int position) {
    return hashes[position];
  }

  byte[] toRow(int version) {
    return RowEncoder.versioned(version, 12).varLong(newest).toArrayWith(data);
  }

  private int bytesAt(int position) {
    return (position + 1 < size ? starts[position + 1] : data.size()) - starts[position];
  }

  private byte @Nullable [] stemAt(int position) {
    return new RowDecoder(data.bytes(), starts[position]).nullableBytes();
  }

  private boolean test(int position, BiPredicate<byte[], byte[]> stemAndValue) {
    RowDecoder in = new RowDecoder(data.bytes(), starts[position]);
    byte[] stem = Objects.requireNonNull(in.nullableBytes());
    in.varLong();
    return stemAndValue.test(stem, Objects.requireNonNull(in.nullableBytes()));
  }

  private void note(int start, long hash, long time) {
    if (size == starts.length) {
      starts = Arrays.copyOf(starts, 4 * size);
      hashes = Arrays.copyOf(hashes, 4 * size);
      times = Arrays.copyOf(times, 4 * size);
    }
    starts[size] = start;
    hashes[size] = hash;
    times[size++] = time;
    newest = Math.max(newest, time);
  }
}
