package io.coverstream.stream.state;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.state.ids.StoredAssignment;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The edges that added a node to each color of one hypergraph.
 *
 * <p>They stay in memory, covered by the journal, until the next checkpoint appends a row to each
 * color that gained some. Some unfinished colors stay after that, since a scan of the store for
 * each new cover is slow. A row is a version and the time at which it completed the cover (or 0),
 * then for each edge its id, or its sequence number if it has none.
 */
final class Members {
  private static final int VERSION = 1;
  private static final int ROW_BYTES = 1 << 16;
  private static final int CHUNK_HEAP_BYTES = 240;
  private static final int MAX_KEPT_BYTES = 1 << 22;

  private static final class Chunk {
    final long firstSequence;
    final RowEncoder ids = new RowEncoder(48);
    long completedAt;
    boolean written;

    Chunk(long firstSequence) {
      this.firstSequence = firstSequence;
    }

    byte[] encode() {
      return RowEncoder.versioned(VERSION, 12).varLong(completedAt).toArrayWith(ids);
    }
  }

  /** A color's members in memory, and whether it has older ones in the store. */
  private static final class Pending {
    final boolean hasStored;
    final List<Chunk> chunks = new ArrayList<>(1);
    @Nullable Chunk open;

    Pending(boolean hasStored) {
      this.hasStored = hasStored;
    }
  }

  private final long slot;

  private final StoreReader edges;
  private Map<Long, Pending> pending = new HashMap<>();
  private long unwrittenBytes;
  private long keptBytes;

  Members(long slot, StoreReader edges) {
    this.slot = slot;

    this.edges = edges;
  }

  /** Takes {@code isFirst} to mean that the color surely has no earlier member. */
  void add(byte @Nullable [] id, StoredAssignment assigned, boolean isFirst) {
    Chunk chunk = lastChunk(assigned.color(), assigned.sequence(), isFirst);
    int before = chunk.ids.size();
    chunk.ids.nullableBytes(id);
    if (id == null) {
      chunk.ids.varLong(assigned.sequence());
    }
    unwrittenBytes += 2L * (chunk.ids.size() - before);
    if (assigned.completesCover()) {
      chunk.completedAt = Math.max(1, assigned.time());
    }
  }

  /** Starts the retention of a color that an amendment completed, before this sequence number. */
  void complete(long color, long nextSequence, long time) {
    lastChunk(color, nextSequence, false).completedAt = Math.max(1, time);
  }

  /**
   * Visits a color's members in order of arrival, until the visitor says no.
   *
   * @param checkpointed the last checkpoint's sequence number. A reader on another thread may find
   *     rows of a later checkpoint in the store, and those are left out.
   */
  void forEach(long color, long checkpointed, Predicate<byte[]> visitor) {
    Pending added = pending.get(color);
    boolean[] wanted = {true};
    if (added == null || added.hasStored) {
      byte[] prefix = prefixOf(color).toArray();
      edges.scan(
          prefix,
          prefix,
          (key, row) -> {
            if (new RowDecoder(key, prefix.length).int64() > checkpointed) {
              return false;
            }
            wanted[0] = visit(row, visitor);
            return wanted[0];
          });
    }
    for (Chunk chunk : added == null ? List.<Chunk>of() : added.chunks) {
      wanted[0] = wanted[0] && visit(chunk.encode(), visitor);
    }
  }

  void flush(WritableStore target) {
    Map<Long, Pending> kept = new HashMap<>();
    keptBytes = 0;
    for (Map.Entry<Long, Pending> entry : pending.entrySet()) {
      Pending color = entry.getValue();
      boolean keep = !color.hasStored;
      long bytes = 0;
      for (Chunk chunk : color.chunks) {
        if (!chunk.written) {
          target.put(prefixOf(entry.getKey()).int64(chunk.firstSequence).toArray(), chunk.encode());
          chunk.written = true;
        }
        keep &= chunk.completedAt == 0;
        bytes += CHUNK_HEAP_BYTES + 2L * chunk.ids.size();
      }
      // A color that gained nothing since the last checkpoint may never be finished.
      if (keep && color.open != null && keptBytes + bytes <= MAX_KEPT_BYTES) {
        color.open = null;
        kept.put(entry.getKey(), color);
        keptBytes += bytes;
      }
    }
    pending = kept;
    unwrittenBytes = 0;
  }

  long unwrittenBytes() {
    return unwrittenBytes;
  }

  long heapBytes() {
    return unwrittenBytes + keptBytes;
  }

  static boolean isCoverOlderThan(long cutoff, byte[] row) {
    long completedAt = RowDecoder.versioned(VERSION, row, "a color's members").varLong();
    return completedAt != 0 && completedAt < cutoff;
  }

  /**
   * Deletes up to {@code max} rows of the color of {@code key}, oldest first, and says how many.
   */
  static int deleteColorOf(WritableStore edges, byte[] key, int max) {
    byte[] prefix = Arrays.copyOf(key, key.length - Long.BYTES);
    List<byte[]> keys = edges.keys(prefix, prefix, max);
    keys.forEach(edges::delete);
    return keys.size();
  }

  private Chunk lastChunk(long color, long sequence, boolean isFirst) {
    Pending members = pending.computeIfAbsent(color, first -> new Pending(!isFirst));
    Chunk chunk = members.open;
    if (chunk == null || chunk.ids.size() >= ROW_BYTES) {
      chunk = new Chunk(sequence);
      members.open = chunk;
      members.chunks.add(chunk);
      unwrittenBytes += CHUNK_HEAP_BYTES;
    }
    return chunk;
  }

  private RowEncoder prefixOf(long color) {
    return StoreKeys.edges(slot).uint8(StoreKeys.MEMBERS).int64(color);
  }

  private static boolean visit(byte[] row, Predicate<byte[]> visitor) {
    RowDecoder in = RowDecoder.versioned(VERSION, row, "a color's members");
    in.varLong();
    while (in.hasMore()) {
      byte[] id = in.nullableBytes();
      if (!visitor.test(id != null ? id : HypergraphState.edgeName(null, in.varLong()))) {
        return false;
      }
    }
    return true;
  }
}
