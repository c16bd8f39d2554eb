package io.coverstream.stream.state;

import io.coverstream.core.Assignment;
import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.core.engine.Holders;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Every edge of each color with its nodes, until it is withdrawn, in a hypergraph that takes
 * withdrawals. It stands in for {@link Members}.
 *
 * <p>A color's edges are in {@link MemberPage}s. Changed pages stay in memory, covered by the
 * journal, until the next checkpoint. Small colors are cached whole, within a limit.
 *
 * <p>Only a withdrawal brings a color's {@link Holders} up to date, so an edge is counted once at
 * most, and a new one costs nothing. A small color's are cached with it. A large one's are stored:
 * a row has a version and the last sequence number counted, and each block a version and its
 * counts.
 */
final class MemberNodes {
  private static final int HOLDERS_VERSION = 1;
  private static final int SMALL_COLOR_BYTES = 1 << 16;
  private static final int ENTRY_HEAP_BYTES = 100;

  private static final class Cached {
    /** Null for a large color. */
    @Nullable NavigableMap<Long, byte[]> pages;

    @Nullable Holders holders;
    long counted;
  }

  private final long slot;
  private final StoreReader edges;
  private final Map<Long, NavigableMap<Long, byte[]>> changed = new HashMap<>();
  private Map<Long, Cached> cache = new HashMap<>();

  /** A page that starts here or later is not in the store, so no stored page follows it. */
  private long firstUnwritten = Long.MAX_VALUE;

  private long unwrittenBytes;
  private long cachedBytes;
  private long cacheLimit;

  MemberNodes(long slot, StoreReader edges) {
    this.slot = slot;
    this.edges = edges;
  }

  void add(byte @Nullable [] id, int[] nodes, int count, Assignment chosen) {
    long sequence = chosen.sequence();
    firstUnwritten = Math.min(firstUnwritten, sequence);
    Map.Entry<Long, byte[]> last = changedIn(chosen.color()).lastEntry();
    if (last == null
        || last.getKey() < firstUnwritten
        || MemberPage.isFull(last.getValue(), count)) {
      last = Map.entry(sequence, MemberPage.EMPTY);
    }
    put(chosen.color(), last.getKey(), MemberPage.with(last, sequence, id, nodes, count));
  }

  /** Returns a color's edge, or null if it has been withdrawn. */
  MemberPage.@Nullable Member find(long color, long sequence) {
    Map.Entry<Long, byte[]> page = pageAt(color, sequence);
    return page == null ? null : MemberPage.find(page, sequence);
  }

  void remove(long color, long sequence) {
    // A reader on another thread may find the pages of a later checkpoint, which lack the edge.
    MemberPage.Member member = find(color, sequence);
    if (member != null) {
      put(color, member.page().getKey(), member.pageWithout());
    }
  }

  /** Visits a color's edges in a range of sequence numbers, in order, until the visitor says no. */
  void forEach(long color, long first, long last, Predicate<MemberPage.Member> visitor) {
    // Such pages of a later checkpoint can also overlap those in memory.
    long[] next = {first};
    Predicate<MemberPage.Member> once =
        member -> {
          boolean isNew = member.sequence() >= next[0];
          next[0] = Math.max(next[0], member.sequence() + 1);
          return member.sequence() <= last && (!isNew || visitor.test(member));
        };
    NavigableMap<Long, byte[]> pages = cached(color).pages;
    Map.Entry<Long, byte[]> start = first == 0 ? null : pageAt(color, first);
    long from = start == null ? 0 : start.getKey();
    BiPredicate<Long, byte[]> each = (key, page) -> MemberPage.visit(Map.entry(key, page), once);
    if (pages == null) {
      scan(color, from, each);
    } else {
      visit(pages.tailMap(from), each);
    }
  }

  /** Counts an edge that is about to be removed out of its color's holders, and returns them. */
  Holders holdersWithout(WritableStore target, long color, int[] nodes, long lastSequence) {
    Cached cached = cached(color);
    byte[] head = cached.holders == null ? edges.get(holdersKey(color, -1)) : null;
    boolean isStored = head != null || cached.pages == null;
    Holders holders =
        cached.holders != null
            ? cached.holders
            : new Holders(
                block -> readBlock(isStored ? edges.get(holdersKey(color, block)) : null));
    int blocks = holders.blocks().size();
    long counted = head == null ? cached.counted : holdersDecoder(head).varLong();
    forEach(
        color,
        counted + 1,
        lastSequence,
        member -> {
          holders.count(member.nodes(), 1);
          return true;
        });
    holders.count(nodes, -1);
    if (isStored) {
      target.put(
          holdersKey(color, -1),
          RowEncoder.versioned(HOLDERS_VERSION, 12).varLong(lastSequence).toArray());
      holders.blocks().forEach((block, all) -> target.put(holdersKey(color, block), encode(all)));
    } else {
      cached.holders = holders;
      cached.counted = lastSequence;
      cachedBytes += (holders.blocks().size() - blocks) * (ENTRY_HEAP_BYTES + 4L * Holders.BLOCK);
    }
    return holders;
  }

  void flush(WritableStore target) {
    changed.forEach(
        (color, pages) ->
            pages.forEach(
                (first, page) -> target.put(keyOf(color, first), page.length > 1 ? page : null)));
    changed.clear();
    firstUnwritten = Long.MAX_VALUE;
    unwrittenBytes = 0;
  }

  /** Sets the heap for the cache, which is none at first. */
  void limitHeap(long bytes) {
    cacheLimit = bytes;
  }

  long unwrittenBytes() {
    return unwrittenBytes;
  }

  long heapBytes() {
    return unwrittenBytes + cachedBytes;
  }

  /** Returns whether any edge of a hypergraph is in the store. */
  static boolean hasAny(StoreReader edges, long slot) {
    byte[] prefix = StoreKeys.edges(slot).uint8(StoreKeys.MEMBER_NODES).toArray();
    return !edges.keys(prefix, prefix, 1).isEmpty();
  }

  private void put(long color, long first, byte[] page) {
    byte[] before = changed.computeIfAbsent(color, none -> new TreeMap<>()).put(first, page);
    unwrittenBytes += page.length + (before == null ? ENTRY_HEAP_BYTES : -before.length);
    Cached cached = cache.get(color);
    if (cached != null && cached.pages != null) {
      before = cached.pages.put(first, page);
      cachedBytes += page.length + (before == null ? ENTRY_HEAP_BYTES : -before.length);
    }
    trimCache();
  }

  private void trimCache() {
    if (cachedBytes > cacheLimit) {
      cache = new HashMap<>();
      cachedBytes = 0;
    }
  }

  private Cached cached(long color) {
    Cached found = cache.get(color);
    if (found == null) {
      trimCache();
      found = new Cached();
      NavigableMap<Long, byte[]> pages = new TreeMap<>();
      long[] bytes = {0};
      scan(
          color,
          0,
          (first, page) -> {
            pages.put(first, page);
            bytes[0] += ENTRY_HEAP_BYTES + page.length;
            return bytes[0] <= SMALL_COLOR_BYTES;
          });
      found.pages = bytes[0] <= SMALL_COLOR_BYTES ? pages : null;
      cachedBytes += 2 * ENTRY_HEAP_BYTES + (found.pages == null ? 0 : bytes[0]);
      cache.put(color, found);
    }
    return found;
  }

  /** Returns the last page that starts at or before a sequence number. */
  private Map.@Nullable Entry<Long, byte[]> pageAt(long color, long sequence) {
    Cached cached = cache.get(color);
    if (cached != null && cached.pages != null) {
      return cached.pages.floorEntry(sequence);
    }
    Map.Entry<Long, byte[]> inMemory = changedIn(color).floorEntry(sequence);
    Map.Entry<byte[], byte[]> row =
        inMemory != null && inMemory.getKey() >= firstUnwritten
            ? null
            : edges.floor(prefixOf(color).toArray(), keyOf(color, sequence));
    return row == null || (inMemory != null && inMemory.getKey() >= firstIn(row.getKey()))
        ? inMemory
        : Map.entry(firstIn(row.getKey()), MemberPage.of(row.getValue()));
  }

  /** Visits the stored pages from one on, with the changed ones in their places. */
  private void scan(long color, long from, BiPredicate<Long, byte[]> visitor) {
    NavigableMap<Long, byte[]> inMemory = changedIn(color);
    long[] next = {from};
    boolean[] wanted = {true};
    edges.scan(
        prefixOf(color).toArray(),
        keyOf(color, from),
        (key, row) -> {
          long first = firstIn(key);
          wanted[0] =
              visit(inMemory.subMap(next[0], first + 1), visitor)
                  && (inMemory.containsKey(first) || visitor.test(first, MemberPage.of(row)));
          next[0] = first + 1;
          return wanted[0];
        });
    if (wanted[0]) {
      visit(inMemory.tailMap(next[0]), visitor);
    }
  }

  private static boolean visit(Map<Long, byte[]> pages, BiPredicate<Long, byte[]> visitor) {
    for (Map.Entry<Long, byte[]> page : pages.entrySet()) {
      if (!visitor.test(page.getKey(), page.getValue())) {
        return false;
      }
    }
    return true;
  }

  private NavigableMap<Long, byte[]> changedIn(long color) {
    return changed.getOrDefault(color, Collections.emptyNavigableMap());
  }

  private byte[] keyOf(long color, long first) {
    return prefixOf(color).int64(first).toArray();
  }

  private static long firstIn(byte[] key) {
    return new RowDecoder(key, key.length - Long.BYTES).int64();
  }

  private RowEncoder prefixOf(long color) {
    return StoreKeys.edges(slot).uint8(StoreKeys.MEMBER_NODES).int64(color);
  }

  private byte[] holdersKey(long color, int block) {
    return StoreKeys.edges(slot)
        .uint8(StoreKeys.HOLDERS)
        .int64(color)
        .varLong(block + 1L)
        .toArray();
  }

  private static int[] readBlock(byte @Nullable [] row) {
    int[] counts = new int[Holders.BLOCK];
    if (row != null) {
      RowDecoder in = holdersDecoder(row);
      Arrays.setAll(counts, node -> in.varInt());
    }
    return counts;
  }

  private static byte[] encode(int[] counts) {
    RowEncoder out = RowEncoder.versioned(HOLDERS_VERSION, 2 * Holders.BLOCK);
    Arrays.stream(counts).forEach(out::varLong);
    return out.toArray();
  }

  private static RowDecoder holdersDecoder(byte[] row) {
    return RowDecoder.versioned(HOLDERS_VERSION, row, "the holders of a color's places");
  }
}
