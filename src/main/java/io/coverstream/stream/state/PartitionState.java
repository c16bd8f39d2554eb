package io.coverstream.stream.state;

import io.coverstream.core.Assignment;
import io.coverstream.core.engine.Amendment;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import io.coverstream.settings.Settings;
import io.coverstream.stream.state.catalog.Catalog;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.state.catalog.ClosedRowsCleaner;
import io.coverstream.stream.state.catalog.Definition;
import io.coverstream.stream.state.ids.StoredAssignment;
import io.coverstream.stream.state.waiting.WaitingQueue;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReadLock;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.Stores;
import io.coverstream.stream.store.WritableStore;
import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.RecordPosition;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Everything that one task remembers. It lives from the task's start to its close, and Streams
 * closes a task whose transaction aborts, so nothing in memory outlives the writes behind it.
 */
public final class PartitionState {
  /** Rows that an idle step of housekeeping deletes or looks at: some tens of milliseconds. */
  private static final int STEP_ROWS = 10_000;

  private static final byte[] ONLY_A_VERSION = {1};

  private final WritableStore state;
  private final WritableStore edges;
  private final Catalog catalog;
  private final StoreMarks marks;
  private final WaitingQueue waiting;

  private final TableFill tableFill;
  private final long idRetentionMs;
  private final ClosedRowsCleaner cleaner;
  private final RetentionSweeper sweeper;
  private final StoreReadLock readLock = new StoreReadLock();
  private final HypergraphCache loaded;
  private long writesSeen;

  public PartitionState(
      ProcessingContext context, Settings settings, int partitions, HeapBudget budget) {
    state = new WritableStore(context.getStateStore(Stores.HYPERGRAPHS));
    edges = new WritableStore(context.getStateStore(Stores.EDGES));
    catalog = new Catalog(state, partitions);
    WritableStore queues = new WritableStore(context.getStateStore(Stores.WAITING));
    waiting = new WaitingQueue(queues, settings.waitingEdges());
    tableFill = new TableFill(state, waiting, settings);
    marks =
        new StoreMarks(
            Map.of(Stores.HYPERGRAPHS, state, Stores.EDGES, edges, Stores.WAITING, queues));
    idRetentionMs = settings.idRetentionMs();
    cleaner = new ClosedRowsCleaner(state, edges);
    sweeper = new RetentionSweeper(state, edges, idRetentionMs);
    loaded = new HypergraphCache(state, edges, budget);
  }

  public @Nullable CatalogEntry find(String id) {
    return Catalog.find(state, id);
  }

  public void open(
      String id,
      Definition definition,
      NodeNames names,
      Requirements requirements,
      RecordPosition origin) {
    catalog.open(id, definition, names, requirements, origin);
  }

  public void close(CatalogEntry entry) {
    loaded.forget(entry.id());
    catalog.close(entry);
  }

  /** Returns an open hypergraph, which stays valid until the next call. */
  public @Nullable HypergraphState load(String id, long now) {
    HypergraphState hypergraph = loaded.get(id, now);
    if (hypergraph != null && hypergraph.isCheckpointDue()) {
      hypergraph.checkpoint(state, edges);
    }
    return hypergraph;
  }

  /** Colors an edge, as {@code Engine.color} takes it, and records it. */
  public Assignment color(
      HypergraphState hypergraph,
      byte @Nullable [] id,
      int[] nodes,
      int count,
      long former,
      long now) {
    return hypergraph.color(state, id, nodes, count, former, now);
  }

  /** Takes an edge out of its color, and returns whether that broke a cover. */
  public boolean withdraw(HypergraphState hypergraph, byte[] id, StoredAssignment edge, long now) {
    return hypergraph.withdraw(state, edges, id, edge, now);
  }

  public void amend(
      HypergraphState hypergraph, String changeId, Amendment.Named amendment, long now) {
    hypergraph.amend(state, edges, changeId, amendment, now);
  }

  /**
   * Takes the next color that an amendment completed, and returns it if it is a cover, or else 0.
   */
  public long completeNext(HypergraphState hypergraph, long now) {
    return hypergraph.completeNext(state, edges, now);
  }

  /** Counts a dead letter against its hypergraph, if that is open. */
  public void countDeadLetter(String id, Reason reason) {
    CatalogEntry entry = find(id);
    if (entry != null) {
      DeadLetterCounts.add(state, entry.slot(), reason);
    }
  }

  /** Returns the answer that a change has had within the retention time, if any. */
  public @Nullable ChangeAnswer answerTo(String id, String change, long now) {
    byte[] row = edges.get(StoreKeys.change(id, change));
    ChangeAnswer answer = row == null ? null : ChangeAnswer.decode(row);
    return answer != null && answer.time() >= now - idRetentionMs ? answer : null;
  }

  public void answer(String id, String change, ChangeAnswer answer) {
    edges.put(StoreKeys.change(id, change), answer.encode());
  }

  public WaitingQueue waiting() {
    return waiting;
  }

  public TableFill tableFill() {
    return tableFill;
  }

  /** Notes that the table of groups has a row for a color with no place filled. */
  public void markEmptyGroup(CatalogEntry entry, long color) {
    edges.put(StoreKeys.emptyGroup(entry.slot(), color), ONLY_A_VERSION);
  }

  public boolean hasEmptyGroup(CatalogEntry entry, long color) {
    return edges.get(StoreKeys.emptyGroup(entry.slot(), color)) != null;
  }

  /** Returns the row that says how far an input has been applied, or null if there is none. */
  public byte @Nullable [] offsetOf(int input) {
    return state.get(StoreKeys.input(input));
  }

  /** Saves the offset that {@code latest} gives at some time before the transaction commits. */
  public void saveOffset(int input, Supplier<byte[]> latest) {
    catalog.upgrade();
    marks.write();
    state.beforeCommit(() -> state.put(StoreKeys.input(input), latest.get()));
  }

  /**
   * Returns the stores that have lost rows. Ask before anything is written.
   *
   * @param hasRun whether the job has committed on this partition
   * @param wasMarked whether an offset's row says that a release which marks the stores wrote it
   */
  public List<String> lostStores(boolean hasRun, boolean wasMarked) {
    boolean isEmpty = state.keys(new byte[0], new byte[0], 1).isEmpty();
    return marks.lost(wasMarked || (hasRun && isEmpty));
  }

  /** Returns whether there is state from the first release, which recorded no offsets. */
  public boolean predatesOffsets() {
    return catalog.isVersionOne();
  }

  /** Returns the committed state, given read-committed views of the stores by name. Any thread. */
  public CommittedState committed(Function<String, ReadOnlyKeyValueStore<Bytes, byte[]>> views) {
    return new CommittedState(name -> new StoreReader(views.apply(name), readLock));
  }

  /** Does a bounded step of each kind of housekeeping. */
  public void housekeep(long now) {
    // Two more rows for each one written since the last step, so that deleting outruns writing.
    int rows = (int) Math.min(Integer.MAX_VALUE, STEP_ROWS + 2 * (writes() - writesSeen));
    cleaner.step(rows);
    sweeper.step(now, rows);
    tableFill.step();
    writesSeen = writes();
    loaded.trim(now);
  }

  /** Lets go of memory and shuts out queries, before Streams closes the stores. */
  public void release() {
    readLock.close();
    loaded.close();
  }

  private long writes() {
    return state.writes() + edges.writes();
  }
}
