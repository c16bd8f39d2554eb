package io.coverstream.stream.state.ids;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A map from the stems of one hypergraph's edge ids to a few bytes each, which is written in
 * batches whatever the ids look like, and which seldom needs a read to say that a stem is new.
 *
 * <p>It is a trie on a hash of the stem, with 16 children a node. A node holds a few
 * <em>tables</em>, each one row of many entries, and an {@link IdIndexNode} row with their
 * fingerprints. A batch becomes a table of the root. A node that is full hands all its entries
 * down, as one more table for each child. So an entry is written once a level, and a newer entry is
 * always above an older one of the same stem, or in a later table.
 *
 * <p>A lookup checks the fingerprints along one path, and reads a table only where one matches.
 * Nodes are read as they are needed, and kept up to a limit. Past the limit, a lookup reads the row
 * of each node that is not kept. Nothing is read at the start, however many ids there are.
 *
 * <p>A table's row is a version and its newest time, then the entries of an {@link IdBatch}.
 */
public final class IdIndex {
  private static final int VERSION = 1;
  private static final int CHILD_BITS = 4;

  /** It would take many terabytes of ids to fill the nodes at this depth. */
  private static final int DEEPEST = IdBatch.SORTED_BITS / CHILD_BITS;

  /** At this size a child's share is still a table of some 100 ids. */
  private static final int NODE_BYTES = 1 << 17;

  /** A stem's value, and the time from which its retention runs. */
  @SuppressWarnings("ArrayRecordComponent") // Read once, and never compared.
  record Entry(long time, byte[] value) {}

  private final long slot;
  private final StoreReader edges;
  private final int nodeBytes;
  private final LongSupplier seeds;

  /** Says of a stem and its value whether they outlast the retention time. Null if none does. */
  private final @Nullable BiPredicate<byte[], byte[]> pinned;

  private @Nullable IdIndexNode root;
  private long heapLimit;
  private long heapBytes;

  IdIndex(long slot, StoreReader edges, @Nullable BiPredicate<byte[], byte[]> pinned) {
    // A seed that producers cannot know keeps them from sending ids that all share a path.
    this(slot, edges, NODE_BYTES, () -> ThreadLocalRandom.current().nextLong(), pinned);
  }

  IdIndex(
      long slot,
      StoreReader edges,
      int nodeBytes,
      LongSupplier seeds,
      @Nullable BiPredicate<byte[], byte[]> pinned) {
    this.pinned = pinned;
    this.slot = slot;
    this.edges = edges;
    this.nodeBytes = nodeBytes;
    this.seeds = seeds;
  }

  public static boolean isOlderThan(long cutoff, byte[] row) {
    return decoder(row).varLong() < cutoff;
  }

  /** Sets the heap for nodes. It starts at 0, as it must stay for a reader on another thread. */
  void limitHeap(long bytes) {
    heapLimit = bytes;
    if (heapBytes > 2 * bytes) {
      root = null;
      heapBytes = 0;
    }
  }

  long heapBytes() {
    return heapBytes;
  }

  /** Returns the newest entry of a stem. It may have expired. */
  @Nullable Entry get(byte[] stem) {
    IdIndexNode node = root();
    if (node.isEmpty()) {
      return null;
    }
    long hash = IdBatch.hash(node.seed, stem, 0, stem.length);
    while (true) {
      long tables = node.tablesWith(hash);
      Entry found = tables == 0 ? null : search(node, tables, stem);
      if (found != null) {
        return found;
      }
      // A reader on another thread may have met a node and its tables on two sides of a commit.
      IdIndexNode again = tables == 0 || node.kept ? node : read(node.path, node.seed);
      if (again.drains != node.drains) {
        node = again;
      } else if (node.hasChildren) {
        node = child(node, digit(node, hash));
      } else {
        return null;
      }
    }
  }

  /**
   * Adds the entries that {@code fill} puts in a batch, whose stems must differ. On the way, it
   * drops some entries from before {@code cutoff}.
   */
  void putAll(WritableStore target, int expectedBytes, Consumer<IdBatch> fill, long cutoff) {
    IdIndexNode top = root();
    IdBatch batch = new IdBatch(top.seed, expectedBytes);
    fill.accept(batch);
    if (batch.size() > 0) {
      insert(target, top, batch, cutoff);
    }
  }

  /** Visits every stored entry, the replaced ones too, in no order. */
  void forEach(BiConsumer<byte[], Entry> visitor) {
    byte[] prefix = StoreKeys.edges(slot).uint8(StoreKeys.ID_INDEX).toArray();
    edges.scan(
        prefix,
        prefix,
        (key, row) -> {
          for (RowDecoder in = entriesOf(row); key[key.length - 1] != 0 && in.hasMore(); ) {
            visitor.accept(Objects.requireNonNull(in.nullableBytes()), IdBatch.entryIn(in));
          }
          return true;
        });
  }

  private @Nullable Entry search(IdIndexNode node, long tables, byte[] stem) {
    Entry found = null;
    for (int table = node.tables - 1; table >= 0 && found == null; table--) {
      byte[] row = (tables >>> table & 1) == 0 ? null : edges.get(keyOf(node.path, table + 1));
      // A table that is gone has expired.
      found = row == null ? null : IdBatch.find(row, entriesOf(row), stem);
    }
    return found;
  }

  private void insert(WritableStore target, IdIndexNode node, IdBatch batch, long cutoff) {
    long before = node.heapBytes();
    // Siblings fill at one pace. With unequal capacities, they do not all overflow in one call.
    int capacity = nodeBytes / 2 + Math.floorMod(IdBatch.mix(node.seed, ~node.path), nodeBytes);
    node.newest = Math.max(node.newest, batch.newest());
    if (node.bytes + batch.bytes() <= capacity
        && batch.bytes() <= capacity / 2
        && node.tables < IdIndexNode.MAX_TABLES) {
      addTable(target, node, batch);
    } else {
      drain(target, node, batch);
      // An expired entry has to reach the pinned one that it replaces, which may be further down.
      int[] live = batch.live(pinned != null && node.hasChildren ? 0 : cutoff, pinned);
      if (batch.bytesAt(live, 0, live.length) > capacity / 2 && depthOf(node) < DEEPEST) {
        handDown(target, node, batch, live, cutoff);
      } else if (live.length > 0) {
        addTable(target, node, batch.select(live, 0, live.length));
      }
    }
    target.put(keyOf(node.path, 0), node.encode(VERSION));
    heapBytes += node.kept ? node.heapBytes() - before : 0;
  }

  private void addTable(WritableStore target, IdIndexNode node, IdBatch batch) {
    target.put(keyOf(node.path, node.tables + 1), batch.toRow(VERSION));
    node.addTable(batch);
  }

  /** Moves a node's entries to the end of the batch, the newest first. */
  private void drain(WritableStore target, IdIndexNode node, IdBatch batch) {
    for (int table = node.tables - 1; table >= 0; table--) {
      byte[] key = keyOf(node.path, table + 1);
      byte[] row = edges.get(key);
      if (row != null) {
        batch.addAll(row, entriesOf(row));
        target.delete(key);
      }
    }
    node.dropTables();
  }

  private void handDown(
      WritableStore target, IdIndexNode node, IdBatch batch, int[] sorted, long cutoff) {
    node.hasChildren = true;
    int from = 0;
    for (int to = 1; to <= sorted.length; to++) {
      int digit = digit(node, batch.hashAt(sorted[from]));
      if (to == sorted.length || digit(node, batch.hashAt(sorted[to])) != digit) {
        insert(target, child(node, digit), batch.select(sorted, from, to), cutoff);
        from = to;
      }
    }
  }

  private IdIndexNode root() {
    IdIndexNode node = root;
    if (node == null) {
      node = read(1, seeds.getAsLong());
      root = keep(node) ? node : null;
    }
    return node;
  }

  private IdIndexNode child(IdIndexNode parent, int digit) {
    IdIndexNode node = parent.children == null ? null : parent.children[digit];
    if (node == null) {
      node = read(parent.path << CHILD_BITS | digit, parent.seed);
      if (parent.kept && keep(node)) {
        if (parent.children == null) {
          parent.children = new IdIndexNode[1 << CHILD_BITS];
        }
        parent.children[digit] = node;
      }
    }
    return node;
  }

  private boolean keep(IdIndexNode node) {
    node.kept = heapBytes < heapLimit;
    heapBytes += node.kept ? node.heapBytes() : 0;
    return node.kept;
  }

  /** Gives a new node the seed. One that is left from an expired trie, with its own, is new too. */
  private IdIndexNode read(long path, long seed) {
    byte[] row = edges.get(keyOf(path, 0));
    IdIndexNode stored = row == null ? null : IdIndexNode.decode(path, decoder(row));
    return stored != null && (path == 1 || stored.seed == seed)
        ? stored
        : new IdIndexNode(path, seed);
  }

  private static RowDecoder decoder(byte[] row) {
    return RowDecoder.versioned(VERSION, row, "the index of edge ids");
  }

  private static RowDecoder entriesOf(byte[] table) {
    RowDecoder in = decoder(table);
    in.varLong();
    return in;
  }

  private byte[] keyOf(long path, int row) {
    return StoreKeys.edges(slot).uint8(StoreKeys.ID_INDEX).varLong(path).uint8(row).toArray();
  }

  private static int depthOf(IdIndexNode node) {
    return (Long.SIZE - 1 - Long.numberOfLeadingZeros(node.path)) / CHILD_BITS;
  }

  private static int digit(IdIndexNode node, long hash) {
    return (int) (hash << (CHILD_BITS * depthOf(node)) >>> (Long.SIZE - CHILD_BITS));
  }
}
