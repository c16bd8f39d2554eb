package io.coverstream.stream.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.Assignment;
import io.coverstream.core.engine.Amendment;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.names.NodeNames;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.state.catalog.Definition;
import io.coverstream.stream.state.catalog.NodeRows;
import io.coverstream.stream.state.ids.EdgeIds;
import io.coverstream.stream.state.ids.StoredAssignment;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.Map;
import java.util.Objects;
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
  private static final long MIN_JOURNAL_BYTES = 1 << 21;

  /** Bounds the replay when the state is very large. */
  private static final long MAX_JOURNAL_BYTES = 1 << 24;

  /** Bounds the ids and members that a checkpoint has to write. */
  private static final long MAX_UNWRITTEN_BYTES = 1 << 24;

  private final CatalogEntry entry;

  private final Engine engine;
  private final History history;
  private final Journal journal;
  private final EdgeIds ids;
  private final Members members;
  private final @Nullable MemberNodes memberNodes;
  private NodeNames names;
  private long checkpointed;

  HypergraphState(CatalogEntry entry, HypergraphRows stored, StoreReader edges) {
    Definition definition = entry.definition();
    this.entry = entry;
    names = NodeRows.readNames(definition, stored.names, stored.addedNames);
    engine =
        Engine.restore(
            NodeRows.readRequirements(definition, stored.needs),
            definition.settings(),
            stored.engine.iterator());
    history = stored.checkpoint == null ? new History() : History.decode(stored.checkpoint);
    journal = new Journal(entry.slot());
    ids = new EdgeIds(entry.slot(), edges, stored.checkpoint != null, history.unindexedUntil());
    members = new Members(entry.slot(), edges);
    memberNodes = definition.withdrawals() ? new MemberNodes(entry.slot(), edges) : null;
    checkpointed = engine.edges();
    Journal.Reader replay =
        new Journal.Reader() {
          @Override
          public void edge(
              byte @Nullable [] id, int[] nodes, long color, boolean vetoed, long time) {
            remember(
                id, nodes, nodes.length, engine.replay(nodes, nodes.length, color, vetoed), time);
          }

          @Override
          public void change(JournaledChange change, long time) {
            apply(change, time);
          }
        };
    for (byte[] page : stored.pages) {
      journal.replay(page, replay);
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

  /**
   * Visits the names of a color's members, until the visitor says no. They are the edges that added
   * to it; with withdrawals they are all its edges, since a spare one can come to matter.
   */
  public void forEachMember(long color, Predicate<byte[]> visitor) {
    if (memberNodes == null) {
      members.forEach(color, checkpointed, visitor);
    } else {
      memberNodes.forEach(color, engine.edges(), (name, nodes) -> visitor.test(name));
    }
  }

  Assignment color(
      WritableStore state,
      WritableStore edges,
      byte @Nullable [] id,
      int[] nodes,
      int count,
      long now) {
    Assignment chosen = engine.color(nodes, count);
    remember(id, nodes, count, chosen, journal.begin(state, now));
    journal.append(state, id, nodes, count, chosen, history.latest());
    if (memberNodes != null) {
      memberNodes.add(edges, id, nodes, count, chosen);
    }
    return chosen;
  }

  /** Returns the color if that broke a cover, or else 0. */
  long withdraw(
      WritableStore state, WritableStore edges, byte[] id, StoredAssignment edge, long now) {
    MemberNodes all = Objects.requireNonNull(memberNodes);
    int[] nodes = all.remove(edges, edge.color(), edge.sequence());
    Map<Integer, Integer> vacancies =
        engine.vacanciesWithOnly(
            edge.color(),
            each ->
                all.forEach(
                    edge.color(),
                    engine.edges(),
                    (name, others) -> {
                      each.accept(others);
                      return true;
                    }));
    return record(
        state,
        edges,
        new JournaledChange.Withdrawal(id, edge.sequence(), edge.color(), nodes, vacancies),
        now);
  }

  void amend(
      WritableStore state, WritableStore edges, String id, Amendment.Named change, long now) {
    if (!change.addedNames().isEmpty()) {
      NodeRows.writeAdded(state, entry.slot(), names.size(), change.addedNames());
      names = names.with(change.addedNames());
    }
    record(state, edges, new JournaledChange.Amended(id, change.amendment()), now);
  }

  /** As {@link Engine#completeNext}. */
  long completeNext(WritableStore state, WritableStore edges, long now) {
    return record(state, edges, new JournaledChange.NextCover(), now);
  }

  /** Whether the journal has outgrown a checkpoint, which holds checkpoints to half the writes. */
  boolean isCheckpointDue() {
    return journal.bytes() >= MAX_JOURNAL_BYTES
        || ids.unwrittenBytes() + members.unwrittenBytes() >= MAX_UNWRITTEN_BYTES
        || (journal.bytes() >= MIN_JOURNAL_BYTES && isCheckpointCheaper());
  }

  /** Whether a checkpoint would be less to write and read than the journal is to replay. */
  boolean isCheckpointCheaper() {
    return journal.bytes() > engine.checkpointBytes() + 1024;
  }

  void checkpoint(WritableStore state, WritableStore edges) {
    long slot = entry.slot();
    engine.checkpoint(
        (key, value) ->
            state.put(StoreKeys.state(slot).uint8(StoreKeys.ENGINE).raw(key).toArray(), value));
    state.put(StoreKeys.state(slot).uint8(StoreKeys.CHECKPOINT).toArray(), history.encode());
    ids.flush(edges);
    members.flush(edges);
    journal.clear(state);
    checkpointed = engine.edges();
  }

  /** Puts all that is not yet in the store there, so that this object can be dropped. */
  void save(WritableStore state) {
    journal.save(state);
  }

  /** Sets the heap for the fingerprints of stored ids, which is none at first. */
  void limitIndexHeap(long bytes) {
    ids.limitIndexHeap(bytes);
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

  private long record(WritableStore state, WritableStore edges, JournaledChange change, long now) {
    long color = apply(change, journal.begin(state, now));
    if (!journal.append(state, change, history.latest())) {
      checkpoint(state, edges);
    }
    return color;
  }

  /** Returns the color that the change made a cover or broke, or else 0. */
  private long apply(JournaledChange change, long time) {
    long color = 0;
    if (change instanceof JournaledChange.Withdrawal edge) {
      color = engine.withdraw(edge.color(), edge.nodes(), edge.vacancies()) ? edge.color() : 0;
      ids.add(
          edge.id(),
          new StoredAssignment(
              edge.sequence(), edge.color(), 0, engine.missingNodes(edge.color()), 0, time, true));
      history.revise(null);
      history.broke(color);
    } else if (change instanceof JournaledChange.Amended amended) {
      if (!amended.amendment().isEmpty()) {
        engine.amend(amended.amendment());
      }
      history.revise(amended.id());
    } else {
      color = engine.completeNext();
    }
    history.update(engine, time);
    if (color != 0 && change instanceof JournaledChange.NextCover) {
      history.completed(color);
      if (memberNodes == null) {
        members.complete(color, engine.edges() + 1, time);
      }
    }
    return color;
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
            time,
            false);
    if (id != null) {
      ids.add(id, assigned);
    }
    if (assigned.newNodes() > 0 && memberNodes == null) {
      // After an amendment, a color with no places filled may have members all the same.
      members.add(
          id,
          assigned,
          history.revision() == 0
              && assigned.newNodes() + assigned.missingNodes() == engine.places());
    }
    history.add(engine, assigned);
  }
}
