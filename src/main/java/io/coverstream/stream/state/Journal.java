package io.coverstream.stream.state;

import io.coverstream.core.Assignment;
import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import org.jspecify.annotations.Nullable;

/**
 * The edges that one hypergraph took since its last checkpoint, with the colors chosen.
 *
 * <p>The edges of one transaction share a row, a <em>page</em>, which is put in the store when it
 * is full or the transaction is about to commit.
 *
 * <p>A page is a version and the {@link Totals} after its last edge, then for each edge its id, its
 * color, its node count and veto bit, and the gaps between its nodes. From version 2, a color of 0
 * is followed by a {@link JournaledChange} instead. From version 3, the journal also covers {@link
 * MemberNodes}, whose rows were written at once before.
 */
final class Journal {
  private static final int VERSION = 3;

  private static final int PAGE_BYTES = 1 << 14;

  /** A page's edges share one time, which a long transaction must not leave far behind. */
  private static final int PAGE_MS = 1_000;

  private static final int LONGEST_CHANGE_BYTES = 1 << 18;

  /** What a row costs beside its value, in the same terms. */
  private static final int ROW_OVERHEAD_BYTES = 64;

  /** Takes the edges and changes of a page, in order. */
  interface Reader {
    void edge(byte @Nullable [] id, int[] nodes, long color, boolean vetoed, long time);

    void change(JournaledChange change, long time);
  }

  private final long slot;

  private final RowEncoder body = new RowEncoder(0);

  /** The totals after the open page, which is not in the store; or null if there is none. */
  private @Nullable Totals unsaved;

  private long pages;
  private long pageTime;
  private long bytes;

  Journal(long slot) {
    this.slot = slot;
  }

  static byte[] prefix(long slot) {
    return StoreKeys.state(slot).uint8(StoreKeys.JOURNAL).toArray();
  }

  static Totals totalsOf(byte[] page) {
    return Totals.readFrom(RowDecoder.versioned(VERSION, page, "a journal page"));
  }

  static boolean coversMemberNodes(byte[] page) {
    return page[0] > 2;
  }

  /** Finds room for the next edge, and returns the time that it will be recorded under. */
  long begin(WritableStore state, long now) {
    if (unsaved == null || body.size() >= PAGE_BYTES || Math.abs(now - pageTime) >= PAGE_MS) {
      save(state);
      pageTime = now;
    }
    return pageTime;
  }

  void append(
      WritableStore state,
      byte @Nullable [] id,
      int[] nodes,
      int count,
      Assignment chosen,
      Totals after) {
    int before = body.size();
    body.nullableBytes(id).varLong(chosen.color()).varLong(2L * count + (chosen.vetoed() ? 1 : 0));
    body.deltaInts(nodes, count);
    bytes += body.size() - before;
    saveBeforeCommit(state, after);
  }

  /** Returns false, and writes nothing, for a change that is too long for a page. */
  boolean append(WritableStore state, JournaledChange change, Totals after) {
    RowEncoder entry = new RowEncoder(64).nullableBytes(null).varLong(0);
    change.writeTo(entry);
    if (entry.size() > LONGEST_CHANGE_BYTES) {
      return false;
    }
    body.raw(entry);
    bytes += entry.size();
    saveBeforeCommit(state, after);
    return true;
  }

  /** Reads the next stored page. Later edges go on a new one. */
  void replay(byte[] page, Reader reader) {
    RowDecoder in = RowDecoder.versioned(VERSION, page, "a journal page");
    long time = Totals.readFrom(in).time();
    while (in.hasMore()) {
      byte[] id = in.nullableBytes();
      long color = in.varLong();
      if (color == 0) {
        reader.change(JournaledChange.readFrom(in), time);
      } else {
        int countAndVeto = in.varInt();
        reader.edge(id, in.deltaInts(countAndVeto / 2), color, countAndVeto % 2 == 1, time);
      }
    }
    pages++;
    bytes += ROW_OVERHEAD_BYTES + page.length;
  }

  void clear(WritableStore state) {
    for (long page = 0; page < pages; page++) {
      state.delete(keyOf(page));
    }
    body.clear();
    unsaved = null;
    pages = 0;
    bytes = 0;
  }

  /** Adds to {@link #bytes} for an entry that takes more work than its length shows. */
  void charge(long work) {
    bytes += work;
  }

  /** Returns a measure of the work that replaying the journal would take. */
  long bytes() {
    return bytes;
  }

  long heapBytes() {
    return 100L + body.bytes().length;
  }

  /**
   * Ends the open page, if there is one. Call this before the hypergraph's rows are read or
   * deleted.
   */
  void save(WritableStore state) {
    if (unsaved != null) {
      RowEncoder head = RowEncoder.versioned(VERSION, 40);
      unsaved.writeTo(head);
      state.put(keyOf(pages++), head.toArrayWith(body));
      bytes += ROW_OVERHEAD_BYTES;
      body.clear();
      unsaved = null;
    }
  }

  private void saveBeforeCommit(WritableStore state, Totals after) {
    boolean isFirst = unsaved == null;
    unsaved = after;
    if (isFirst) {
      state.beforeCommit(() -> save(state));
    }
  }

  private byte[] keyOf(long page) {
    return new RowEncoder(24).raw(prefix(slot)).int64(page).toArray();
  }
}
