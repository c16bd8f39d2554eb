package io.coverstream.stream.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/** Reads one partition of a store. Each call sees one moment of it. */
public class StoreReader {
  /** Runs one read. A reader on another thread uses this to keep the store open meanwhile. */
  public interface Guard {
    Guard NONE = Supplier::get;

    @Nullable Object during(Supplier<@Nullable Object> read);
  }

  private final ReadOnlyKeyValueStore<Bytes, byte[]> store;
  private final Guard guard;

  public StoreReader(ReadOnlyKeyValueStore<Bytes, byte[]> store, Guard guard) {
    this.store = store;
    this.guard = guard;
  }

  public final byte @Nullable [] get(byte[] key) {
    return (byte[]) guard.during(() -> store.get(Bytes.wrap(key)));
  }

  /** Visits the rows that start with {@code prefix}, from a key on, until the visitor says no. */
  public final void scan(byte[] prefix, byte[] from, BiPredicate<byte[], byte[]> visitor) {
    visit(() -> store.range(Bytes.wrap(from), end(prefix)), prefix, visitor);
  }

  /** Returns up to {@code max} rows that start with {@code prefix}, from a key on. */
  public final List<Map.Entry<byte[], byte[]>> list(byte[] prefix, byte[] from, int max) {
    List<Map.Entry<byte[], byte[]>> rows = new ArrayList<>();
    scan(prefix, from, (key, value) -> rows.add(Map.entry(key, value)) && rows.size() < max);
    return rows;
  }

  /** Like {@link #list}, but holds no values. */
  public final List<byte[]> keys(byte[] prefix, byte[] from, int max) {
    List<byte[]> keys = new ArrayList<>();
    scan(prefix, from, (key, value) -> keys.add(key) && keys.size() < max);
    return keys;
  }

  /** Returns the value of the greatest key that starts with {@code prefix}. */
  public final byte @Nullable [] last(byte[] prefix) {
    Map.Entry<byte[], byte[]> row = last(prefix, end(prefix));
    return row == null ? null : row.getValue();
  }

  /** Returns the last row that starts with {@code prefix}, up to a key. */
  public final Map.@Nullable Entry<byte[], byte[]> floor(byte[] prefix, byte[] key) {
    return last(prefix, Bytes.wrap(key));
  }

  private Map.@Nullable Entry<byte[], byte[]> last(byte[] prefix, @Nullable Bytes to) {
    List<Map.Entry<byte[], byte[]>> found = new ArrayList<>();
    visit(
        () -> store.reverseRange(Bytes.wrap(prefix), to),
        prefix,
        (key, value) -> !found.add(Map.entry(key, value)));
    return found.isEmpty() ? null : found.get(0);
  }

  private void visit(
      Supplier<KeyValueIterator<Bytes, byte[]>> open,
      byte[] prefix,
      BiPredicate<byte[], byte[]> visitor) {
    guard.during(
        () -> {
          try (KeyValueIterator<Bytes, byte[]> rows = open.get()) {
            while (rows.hasNext()) {
              KeyValue<Bytes, byte[]> row = rows.next();
              byte[] key = row.key.get();
              // A range includes its end, which is the first key past the prefix.
              if (startsWith(key, prefix) && !visitor.test(key, row.value)) {
                break;
              }
            }
          }
          return null;
        });
  }

  private static boolean startsWith(byte[] key, byte[] prefix) {
    return key.length >= prefix.length
        && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
  }

  private static @Nullable Bytes end(byte[] prefix) {
    for (int i = prefix.length - 1; i >= 0; i--) {
      if (prefix[i] != (byte) 0xFF) {
        byte[] end = Arrays.copyOf(prefix, i + 1);
        end[i]++;
        return Bytes.wrap(end);
      }
    }
    return null;
  }
}
