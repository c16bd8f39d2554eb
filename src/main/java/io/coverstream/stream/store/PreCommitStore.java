package io.coverstream.stream.store;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * A store that lets a write wait until the end of its transaction, so that a row which changes with
 * every edge is encoded and put only once.
 *
 * <p>Streams has no public hook before a commit. It does flush each store's cache then, and this
 * class hears of that by extending one of Streams' internal classes. Until it has heard once, it
 * lets no write wait, so a version of Streams that flushes in another way loses nothing.
 */
public final class PreCommitStore
    extends WrappedStateStore<KeyValueStore<Bytes, byte[]>, Bytes, byte[]>
    implements KeyValueStore<Bytes, byte[]> {
  private final Queue<Runnable> waiting = new ArrayDeque<>();
  private boolean isFlushed;

  public PreCommitStore(KeyValueStore<Bytes, byte[]> store) {
    super(store);
  }

  /** Returns the one that a processor's view of a store wraps, if there is one. */
  static @Nullable PreCommitStore within(StateStore store) {
    if (store instanceof PreCommitStore found) {
      return found;
    }
    return store instanceof WrappedStateStore<?, ?, ?> outer ? within(outer.wrapped()) : null;
  }

  void defer(Runnable write) {
    waiting.add(write);
    if (!isFlushed) {
      writeWaiting();
    }
  }

  private void writeWaiting() {
    for (Runnable write = waiting.poll(); write != null; write = waiting.poll()) {
      write.run();
    }
  }

  @Override
  public void flushCache() {
    isFlushed = true;
    writeWaiting();
    super.flushCache();
  }

  @Override
  public void clearCache() {
    waiting.clear();
    super.clearCache();
  }

  @Override
  public void close() {
    waiting.clear();
    super.close();
  }

  @Override
  public void put(Bytes key, byte[] value) {
    wrapped().put(key, value);
  }

  @Override
  public byte[] putIfAbsent(Bytes key, byte[] value) {
    return wrapped().putIfAbsent(key, value);
  }

  @Override
  public void putAll(List<KeyValue<Bytes, byte[]>> rows) {
    wrapped().putAll(rows);
  }

  @Override
  public byte[] delete(Bytes key) {
    return wrapped().delete(key);
  }

  @Override
  public byte[] get(Bytes key) {
    return wrapped().get(key);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
    return wrapped().range(from, to);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> reverseRange(Bytes from, Bytes to) {
    return wrapped().reverseRange(from, to);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> all() {
    return wrapped().all();
  }

  @Override
  public long approximateNumEntries() {
    return wrapped().approximateNumEntries();
  }

  @Override
  public ReadOnlyKeyValueStore<Bytes, byte[]> readOnly(IsolationLevel level) {
    return wrapped().readOnly(level);
  }
}
