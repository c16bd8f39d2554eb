package io.coverstream.stream.store;

import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a task's stores open while another thread reads them, since closing RocksDB under a read
 * crashes the process. The stream thread meets a reader only here, when it closes the task, and
 * then waits for one scan at most.
 */
public final class StoreReadLock implements StoreReader.Guard {
  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private boolean closed;

  @Override
  public @Nullable Object during(Supplier<@Nullable Object> read) {
    lock.readLock().lock();
    try {
      if (closed) {
        throw new InvalidStateStoreException("the partition has moved");
      }
      return read.get();
    } finally {
      lock.readLock().unlock();
    }
  }

  public void close() {
    lock.writeLock().lock();
    try {
      closed = true;
    } finally {
      lock.writeLock().unlock();
    }
  }
}
