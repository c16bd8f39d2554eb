package io.coverstream.http.query;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.http.server.ApiException;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.Totals;
import io.coverstream.stream.state.catalog.CatalogEntry;
import java.lang.ref.SoftReference;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;

/**
 * The snapshots of hypergraphs that queries read. One query at a time decodes or reads one, so
 * queries take one core at most, and the heap of two snapshots beyond those that are kept.
 */
final class SnapshotCache {
  private static final long TURN_SECONDS = 10;
  private static final int MAX_KEPT = 64;

  /** A snapshot serves for this many times what it cost, even though edges have come since. */
  private static final int BUSY_REUSE = 4;

  /** With no new edge it serves longer, but not for ever, since dead letters may have come. */
  private static final int IDLE_REUSE = 50;

  private static final long MIN_IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** What a decoded node takes before its colors. */
  private static final long NODE_BYTES = 160;

  /** The rows are all in memory while they are decoded, and they grow in the decoding. */
  private static final long HEAP_PER_STORED_BYTE = 3;

  /** Soft, so that a kept snapshot never costs the job its heap. */
  private record Kept(
      CatalogEntry entry,
      Totals totals,
      SoftReference<RankedSnapshot> snapshot,
      long bytes,
      long madeAt,
      long cost) {
    boolean serves(CommittedState state, CatalogEntry wanted) {
      long age = System.nanoTime() - madeAt;
      return entry.equals(wanted)
          && (age < BUSY_REUSE * cost
              || (age < Math.max(MIN_IDLE_NANOS, IDLE_REUSE * cost)
                  && totals.equals(state.totals(wanted))));
    }
  }

  private final ReentrantLock turn = new ReentrantLock(true);
  private final Map<String, Kept> kept = new LinkedHashMap<>(16, 0.75f, true);
  private final long keptBytes;
  private final LongSupplier room;

  /**
   * Starts with none.
   *
   * @param keptBytes the most heap for snapshots other than the last one made
   * @param room gives the most heap that a new snapshot may take now
   */
  SnapshotCache(long keptBytes, LongSupplier room) {
    this.keptBytes = keptBytes;
    this.room = room;
  }

  /** Returns a view of the hypergraph, or nothing if it was closed since {@code entry} was read. */
  Optional<JsonNode> read(
      CommittedState state, CatalogEntry entry, Function<RankedSnapshot, JsonNode> view) {
    awaitTurn();
    try {
      return Optional.ofNullable(reused(state, entry)).or(() -> decode(state, entry)).map(view);
    } catch (InvalidStateStoreException moved) {
      // The snapshot reads the stores of a task that has closed.
      kept.remove(entry.id());
      throw moved;
    } catch (OutOfMemoryError e) {
      kept.clear();
      throw tooLarge();
    } finally {
      turn.unlock();
    }
  }

  private @Nullable RankedSnapshot reused(CommittedState state, CatalogEntry entry) {
    Kept found = kept.get(entry.id());
    return found != null && found.serves(state, entry) ? found.snapshot().get() : null;
  }

  private Optional<RankedSnapshot> decode(CommittedState state, CatalogEntry entry) {
    kept.remove(entry.id());
    trim();
    long start = System.nanoTime();
    long stored = state.storedBytes(entry);
    long needed = NODE_BYTES * entry.definition().nodeCount() + HEAP_PER_STORED_BYTE * stored;
    requireRoom(needed);
    Optional<RankedSnapshot> made =
        state
            .snapshot(entry)
            .map(
                snapshot ->
                    new RankedSnapshot(
                        snapshot,
                        () -> {
                          requireRoom(2 * needed);
                          return snapshot.scratch().get();
                        }));
    long end = System.nanoTime();
    made.ifPresent(
        snapshot ->
            kept.put(
                entry.id(),
                new Kept(
                    entry,
                    snapshot.history().latest(),
                    new SoftReference<>(snapshot),
                    snapshot.heapBytes() + stored,
                    end,
                    end - start)));
    return made;
  }

  private void requireRoom(long bytes) {
    if (bytes > room.getAsLong()) {
      throw tooLarge();
    }
  }

  private void trim() {
    long bytes = kept.values().stream().mapToLong(Kept::bytes).sum();
    Iterator<Kept> minRecent = kept.values().iterator();
    while (bytes > keptBytes || kept.size() >= MAX_KEPT) {
      bytes -= minRecent.next().bytes();
      minRecent.remove();
    }
  }

  private void awaitTurn() {
    try {
      if (!turn.tryLock(TURN_SECONDS, TimeUnit.SECONDS)) {
        throw ApiException.busy();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ApiException.busy();
    }
  }

  private static ApiException tooLarge() {
    return new ApiException(
        507,
        "too-large",
        "A copy of this hypergraph does not fit in the heap beside the job's own. Give the JVM more.");
  }
}
