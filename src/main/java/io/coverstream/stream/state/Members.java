package io.coverstream.stream.state;

import io.coverstream.stream.store.RowDecoder;
import io.coverstream.stream.store.RowEncoder;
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
 * color that gained some. A row is a version and the time at which it completed the cover (or 0),
 * then for each edge its id, or its sequence number if it has none.
 */
final class Members {
  private static final int VERSION = 1;
  private static final int ROW_BYTES = 1 << 16;
  private static final int CHUNK_HEAP_BYTES = 240;

  private static final class Chunk {
    final long firstSequence;
    final RowEncoder ids = new RowEncoder(48);
    long completedAt;

    Chunk(long firstSequence) {
      this.firstSequence = firstSequence;
    }

    byte[] encode() {
      return RowEncoder.versioned(VERSION, 12).varying(completedAt).toArrayWith(ids);
    }
  }

  /** A color's new members, and whether it has older ones in the store. */
  private record Pending(boolean hasStored, List<Chunk> chunks) {}

  private final long slot;

  private final StoreReader edges;
  private Map<Long, Pending> pending = new HashMap<>();
  private long heapBytes;

  Members(long slot, StoreReader edges) {
    this.slot = slot;

    this.edges = edges;
  }

  /** Takes {@code isFirst} to mean that the color surely has no earlier member. */
  void add(byte @Nullable [] id, StoredAssignment assigned, boolean isFirst) {
    Chunk chunk = lastChunk(assigned.color(), assigned.sequence(), isFirst);
    int before = chunk.ids.size();
    chunk.ids.sized(id);
    if (id == null) {
      chunk.ids.varying(assigned.sequence());
    }
    heapBytes += 2L * (chunk.ids.size() - before);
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
    if (added == null || added.hasStored()) {
      byte[] prefix = prefixOf(color).toArray();
      edges.scan(
          prefix,
          prefix,
          (key, row) -> {
            if (new RowDecoder(key, prefix.length).fixed() > checkpointed) {
              return false;
            }
            wanted[0] = visit(row, visitor);
            return wanted[0];
          });
    }
    for (Chunk chunk : added == null ? List.<Chunk>of() : added.chunks()) {
      wanted[0] = wanted[0] && visit(chunk.encode(), visitor);
    }
  }

  void flush(WritableStore target) {
    for (Map.Entry<Long, Pending> color : pending.entrySet()) {
      for (Chunk chunk : color.getValue().chunks()) {
        target.put(prefixOf(color.getKey()).fixed(chunk.firstSequence).toArray(), chunk.encode());
      }
    }
    pending = new HashMap<>();
    heapBytes = 0;
  }

  long heapBytes() {
    return heapBytes;
  }

  static boolean isCoverOlderThan(long cutoff, byte[] row) {
    long completedAt = RowDecoder.versioned(VERSION, row, "a color's members").varying();
    return completedAt != 0 && completedAt < cutoff;
  }

  /**
   * Deletes up to {@code most} rows of the color of {@code key}, oldest first, and says how many.
   */
  static int deleteColorOf(WritableStore edges, byte[] key, int most) {
    byte[] prefix = Arrays.copyOf(key, key.length - Long.BYTES);
    List<byte[]> keys = edges.keys(prefix, prefix, most);
    keys.forEach(edges::delete);
    return keys.size();
  }

  private Chunk lastChunk(long color, long sequence, boolean isFirst) {
    List<Chunk> chunks =
        pending.computeIfAbsent(color, first -> new Pending(!isFirst, new ArrayList<>(1))).chunks();
    if (chunks.isEmpty() || chunks.get(chunks.size() - 1).ids.size() >= ROW_BYTES) {
      chunks.add(new Chunk(sequence));
      heapBytes += CHUNK_HEAP_BYTES;
    }
    return chunks.get(chunks.size() - 1);
  }

  private RowEncoder prefixOf(long color) {
    return StoreKeys.edges(slot).octet(StoreKeys.MEMBERS).fixed(color);
  }

  private static boolean visit(byte[] row, Predicate<byte[]> visitor) {
    RowDecoder in = RowDecoder.versioned(VERSION, row, "a color's members");
    in.varying();
    while (in.hasMore()) {
      byte[] id = in.sized();
      if (!visitor.test(id != null ? id : HypergraphState.edgeName(null, in.varying()))) {
        return false;
      }
    }
    return true;
  }
}
