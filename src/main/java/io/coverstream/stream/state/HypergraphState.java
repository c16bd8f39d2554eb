package io.coverstream.stream.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.Assignment;
import io.coverstream.core.engine.Amendment;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.Holders;
import io.coverstream.core.names.NodeNames;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.state.catalog.Definition;
import io.coverstream.stream.state.catalog.NodeRows;
import io.coverstream.stream.state.ids.EdgeIds;
import io.coverstream.stream.state.ids.StoredAssignment;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.Arrays;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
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

  /** False while replaying a page whose edges are in the stored {@link MemberNodes} already. */
  private boolean journalsMemberNodes;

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
    ids =
        new EdgeIds(
            entry.slot(),
            edges,
            stored.checkpoint != null,
            history.unindexedUntil(),
            definition.withdrawals());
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
      journalsMemberNodes = Journal.coversMemberNodes(page);
      journal.replay(page, replay);
      if (!history.latest().equals(Journal.totalsOf(page))) {
        throw new IllegalStateException(
            "the journal of slot %d replays to %s, but says %s; the state store is damaged"
                .formatted(entry.slot(), history.latest(), Journal.totalsOf(page)));
      }
    }
    journalsMemberNodes = true;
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

  /**
   * Returns what the edge {@code id} was told, unless that was never or before {@code cutoff}. With
   * withdrawals, a present member is remembered however old it is.
   */
  public @Nullable StoredAssignment assignmentOf(byte[] id, long cutoff) {
    StoredAssignment found = ids.find(id, cutoff);
    // The id's later withdrawal may have expired, so only the color can say that it is present.
    return found == null
            || found.time() >= cutoff
            || (memberNodes != null && memberNodes.find(found.color(), found.sequence()) != null)
        ? found
        : null;
  }

  /**
   * Returns whether an edge's names are those that it first had. An amendment may have given some
   * of them new indices since, so this undoes the additions one by one, the newest first.
   */
  public boolean isSameEdge(StoredAssignment first, int[] nodes, int count) {
    int[] then = nodes;
    for (int size = count; !first.hasNodes(then, size); size = then.length) {
      int added = size == 0 ? -1 : engine.changes().firstAddedWith(then[size - 1]);
      if (added < 0) {
        return false;
      }
      boolean wereIgnored =
          entry.definition().ignoreUnknownNodes()
              && engine.changes().edgesBefore(added) >= first.sequence();
      then =
          Arrays.stream(then, 0, size)
              .map(node -> node < added ? node : names.formerIndex(node))
              .filter(node -> node >= 0 || !wereIgnored)
              .sorted()
              .toArray();
    }
    return true;
  }

  /** Returns how many covers the last amendment has completed that are yet to be announced. */
  public long dueCovers() {
    return engine.changes().dueCovers(color -> isExemptWithOnly(color, 0));
  }

  /**
   * Visits the names of a color's members, until the visitor says no. They are the edges that added
   * to it; with withdrawals they are all its edges, since a spare one can come to matter.
   */
  public void forEachMember(long color, Predicate<byte[]> visitor) {
    forEachMember(color, 0, (name, position) -> visitor.test(name));
  }

  /** The same, from a position on. Positions ascend, and no withdrawal moves them. */
  public void forEachMember(long color, long from, BiPredicate<byte[], Long> visitor) {
    if (memberNodes == null) {
      long[] position = {0};
      members.forEach(
          color, checkpointed, name -> ++position[0] < from || visitor.test(name, position[0]));
    } else {
      memberNodes.forEach(
          color,
          from,
          engine.edges(),
          edge -> visitor.test(edgeName(edge.id(), edge.sequence()), edge.sequence()));
    }
  }

  /** Returns a member's sequence number, or 0 if that has been forgotten with its id. */
  public long sequenceOf(byte[] name, long color, long position, long cutoff) {
    if (memberNodes != null) {
      return position;
    }
    StoredAssignment found = ids.find(name, cutoff);
    String text = new String(name, UTF_8);
    if (found == null && text.matches("#[0-9]{1,18}")) {
      return Long.parseLong(text.substring(1));
    }
    return found != null && found.color() == color ? found.sequence() : 0;
  }

  /** Visits the remembered ids that are no members, with their colors, some more than once. */
  public void forEachSpare(long cutoff, BiConsumer<String, Long> visitor) {
    if (memberNodes == null) {
      ids.forEach(
          (id, edge) -> {
            if (edge.newNodes() == 0
                && edge.time() >= cutoff
                && edge.sequence() <= engine.edges()) {
              visitor.accept(id, edge.color());
            }
          });
    }
  }

  Assignment color(
      WritableStore state, byte @Nullable [] id, int[] nodes, int count, long former, long now) {
    Assignment chosen = engine.color(nodes, count, former);
    remember(id, nodes, count, chosen, journal.begin(state, now));
    journal.append(state, id, nodes, count, chosen, history.latest());
    return chosen;
  }

  /** Returns whether that broke a cover. */
  boolean withdraw(
      WritableStore state, WritableStore edges, byte[] id, StoredAssignment edge, long now) {
    MemberNodes all = Objects.requireNonNull(memberNodes);
    long color = edge.color();
    boolean wasCover = engine.isCover(color);
    int[] nodes = Objects.requireNonNull(all.find(color, edge.sequence()), "a member").nodes();
    Holders holders = all.holdersWithout(edges, color, nodes, engine.edges());
    SortedMap<Integer, Integer> vacancies = engine.vacanciesWithout(color, nodes, holders::of);
    if (wasCover && vacancies.isEmpty() && isExemptWithOnly(color, edge.sequence())) {
      record(state, edges, new JournaledChange.Reopened(color), now);
    }
    record(
        state,
        edges,
        new JournaledChange.Withdrawal(id, edge.sequence(), color, nodes, vacancies),
        now);
    return wasCover && !engine.isCover(color);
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
    if (isExemptWithOnly(engine.changes().nextDue(), 0)) {
      record(state, edges, new JournaledChange.Reopened(engine.changes().nextDue()), now);
    }
    return record(state, edges, new JournaledChange.NextCover(), now);
  }

  /** Whether the journal has outgrown a checkpoint, which holds checkpoints to half the writes. */
  boolean isCheckpointDue() {
    return journal.bytes() >= MAX_JOURNAL_BYTES
        || ids.unwrittenBytes()
                + members.unwrittenBytes()
                + (memberNodes == null ? 0 : memberNodes.unwrittenBytes())
            >= MAX_UNWRITTEN_BYTES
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
    if (memberNodes != null) {
      memberNodes.flush(edges);
    }
    journal.clear(state);
    checkpointed = engine.edges();
  }

  /** Puts all that is not yet in the store there, so that this object can be dropped. */
  void save(WritableStore state) {
    journal.save(state);
  }

  /** Sets the heap for what is kept of the stored ids and members, which is none at first. */
  void limitIndexHeap(long bytes) {
    ids.limitIndexHeap(memberNodes == null ? bytes : bytes / 2);
    if (memberNodes != null) {
      memberNodes.limitHeap(bytes / 2);
    }
  }

  public long heapBytes() {
    return 600
        + 2L * entry.id().length()
        + names.heapBytes()
        + engine.heapBytes()
        + history.heapBytes()
        + journal.heapBytes()
        + ids.heapBytes()
        + (memberNodes == null ? members.heapBytes() : memberNodes.heapBytes());
  }

  /**
   * Returns whether a color is {@link ChangeEffects#isExempt exempt}, and has no edge but this one.
   */
  private boolean isExemptWithOnly(long color, long sequence) {
    boolean[] only = {memberNodes != null && engine.changes().isExempt(color)};
    if (memberNodes != null && only[0]) {
      memberNodes.forEach(color, 0, engine.edges(), edge -> only[0] = edge.sequence() == sequence);
    }
    return only[0];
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
      if (memberNodes != null && journalsMemberNodes) {
        memberNodes.remove(edge.color(), edge.sequence());
      }
      history.revise(null);
      history.left(new History.Departure(new String(edge.id(), UTF_8), edge.color(), time));
      history.broke(color);
    } else if (change instanceof JournaledChange.Reopened empty) {
      engine.reopen(empty.color());
      journal.charge(engine.nodeCount());
      history.broke(empty.color());
    } else if (change instanceof JournaledChange.Amended amended) {
      if (!amended.amendment().isEmpty()) {
        engine.amend(amended.amendment());
        journal.charge(engine.nodeCount() + engine.unfinishedCount());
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
    if (memberNodes != null && journalsMemberNodes) {
      memberNodes.add(id, nodes, count, chosen);
    } else if (assigned.newNodes() > 0 && memberNodes == null) {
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
