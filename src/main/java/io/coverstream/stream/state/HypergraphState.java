package io.coverstream.stream.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.Assignment;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.names.NodeNames;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One hypergraph, decoded: its last checkpoint with the journal replayed over it.
 *
 * <p>The stream thread keeps one for each busy hypergraph, and a query builds its own from the
 * committed rows. It is not thread-safe.
 */
public final class HypergraphState {
  /**
   * A checkpoint has costs that do not shrink with the state, so it waits for this much journal.
   */
  private static final long LEAST_JOURNAL_BYTES = 1 << 19;

  /** Bounds the replay when the state is very large. */
  private static final long MOST_JOURNAL_BYTES = 1 << 24;

  /** Bounds the ids and members that a checkpoint has to write, to about 50,000 rows. */
  private static final long MOST_UNWRITTEN_BYTES = 1 << 24;

  private final CatalogEntry entry;
  private final NodeNames names;
  private final Engine engine;
  private final History history;
  private final Journal journal;
  private final EdgeIds ids;
  private final Members members;
  private long checkpointed;

  HypergraphState(CatalogEntry entry, HypergraphRows stored, StoreReader edges) {
    Definition definition = entry.definition();
    this.entry = entry;
    names = NodeNameRows.read(definition, stored.names);
    engine = Engine.restore(names.size(), definition.settings(), stored.engine.iterator());
    history = stored.checkpoint == null ? new History() : History.decode(stored.checkpoint);
    journal = new Journal(entry.slot());
    ids = new EdgeIds(entry.slot(), edges);
    members = new Members(entry.slot(), names.size(), edges);
    checkpointed = engine.edges();
    for (byte[] page : stored.pages) {
      journal.replay(
          page,
          (id, nodes, color, vetoed, time) ->
              remember(
                  id,
                  nodes,
                  nodes.length,
                  engine.replay(nodes, nodes.length, color, vetoed),
                  time));
      if (!history.latest().equals(Journal.totalsOf(page))) {
        throw new IllegalStateException(
            "the journal of slot %d replays to %s, but says %s; the state store is damaged"
                .formatted(entry.slot(), history.latest(), Journal.totalsOf(page)));
      }
    }
  }

  /** Returns the name that an edge goes by in the output: its id, or # and its sequence number. */
  public static byte[] edgeName(byte @Nullable [] id, long sequence) {
    return id != null ? id : ("#" + sequence).getBytes(UTF_8);
  }

  public CatalogEntry entry() {
    return entry;
  }

  public NodeNames names() {
    return names;
  }

  /** Returns the engine, to read only. */
  public Engine engine() {
    return engine;
  }

  public History history() {
    return history;
  }

  /** Returns what the edge {@code id} was told, unless that was before {@code cutoff} or never. */
  public @Nullable StoredAssignment assignmentOf(byte[] id, long cutoff) {
    return ids.find(id, cutoff);
  }

  /** Visits the names of the edges that added a node to a color, until the visitor says no. */
  public void forEachMember(long color, Predicate<byte[]> visitor) {
    members.forEach(color, checkpointed, visitor);
  }

  Assignment color(WritableStore state, byte @Nullable [] id, int[] nodes, int count, long now) {
    Assignment chosen = engine.color(nodes, count);
    remember(id, nodes, count, chosen, journal.begin(now));
    journal.append(state, id, nodes, count, chosen, history.latest());
    return chosen;
  }

  /** Whether the journal has outgrown a checkpoint, which holds checkpoints to half the writes. */
  boolean isCheckpointDue() {
    return journal.bytes() >= MOST_JOURNAL_BYTES
        || ids.heapBytes() + members.heapBytes() >= MOST_UNWRITTEN_BYTES
        || (journal.bytes() >= LEAST_JOURNAL_BYTES && isCheckpointCheaper());
  }

  /** Whether a checkpoint would be less to write and read than the journal is to replay. */
  boolean isCheckpointCheaper() {
    return journal.bytes() > engine.checkpointBytes() + 1024;
  }

  void checkpoint(WritableStore state, WritableStore edges) {
    long slot = entry.slot();
    engine.checkpoint(
        (key, value) ->
            state.put(StoreKeys.state(slot).octet(StoreKeys.ENGINE).raw(key).toArray(), value));
    state.put(StoreKeys.state(slot).octet(StoreKeys.CHECKPOINT).toArray(), history.encode());
    ids.flush(edges);
    members.flush(edges);
    journal.clear(state);
    checkpointed = engine.edges();
  }

  public long heapBytes() {
    return 600
        + 2L * entry.id().length()
        + names.heapBytes()
        + engine.heapBytes()
        + history.heapBytes()
        + journal.heapBytes()
        + ids.heapBytes()
        + members.heapBytes();
  }

  private void remember(
      byte @Nullable [] id, int[] nodes, int count, Assignment chosen, long time) {
    StoredAssignment assigned =
        new StoredAssignment(
            chosen.sequence(),
            chosen.color(),
            chosen.newNodes(),
            chosen.missingNodes(),
            StoredAssignment.digest(nodes, count),
            time);
    if (id != null) {
      ids.add(id, assigned);
    }
    if (assigned.newNodes() > 0) {
      members.add(id, assigned);
    }
    history.add(engine, assigned);
  }
}
