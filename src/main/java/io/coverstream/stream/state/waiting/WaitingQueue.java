package io.coverstream.stream.state.waiting;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.input.CheckedChange;
import io.coverstream.stream.input.Input;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The records of one partition that cannot be applied yet, all on disk, with a {@link Gate} for
 * each hypergraph. A gate that may have something to do gets a <em>turn</em>, and turns are taken
 * in order. One that waits has up to two {@link Timers}, each of which gives it a turn.
 *
 * <p>The row of totals is a version, the next ticket, the tickets that are yet to be moved out of
 * {@link UnlanedRows}, the records, those of them that are admitted and their bytes, and the range
 * of turns. {@link StoreKeys} lists the other rows.
 */
public final class WaitingQueue {
  private static final int VERSION = 2;

  /** A partition has room for this many undefined hypergraphs at their bound. */
  private static final int PARTITION_FACTOR = 10;

  private static final long PARTITION_BYTES = 1L << 28;
  private static final int TIMERS_PER_SCAN = 1_000;

  private final WritableStore store;
  private final long bound;
  private final Timers expiry;
  private final Timers bounds;
  private final UnlanedRows unlaned;

  /**
   * The gates that this transaction has changed. Each is written once, however many records came.
   */
  private final Map<String, Unwritten> unwritten = new HashMap<>();

  private long nextTicket;
  private long records;
  private long admitted;
  private long admittedBytes;
  private long firstTurn;
  private long nextTurn;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Unwritten(byte @Nullable [] row, long size) {}

  /** Takes the number of records that may wait for the definition of one hypergraph. */
  public WaitingQueue(WritableStore store, long bound) {
    this.store = store;
    this.bound = bound;
    expiry = new Timers(store, StoreKeys.expiryTimers());
    bounds = new Timers(store, StoreKeys.boundTimers());
    byte[] row = store.get(StoreKeys.waitingTotals());
    if (row == null) {
      unlaned = new UnlanedRows(store, 0, 0);
      return;
    }
    RowDecoder in = decoder(row);
    nextTicket = in.varLong();
    // Version 1 has the oldest ticket and the records here, and no record in a lane.
    unlaned = new UnlanedRows(store, in.varLong(), row[0] == 1 ? nextTicket : in.varLong());
    records = in.varLong();
    if (row[0] > 1) {
      admitted = in.varLong();
      admittedBytes = in.varLong();
      firstTurn = in.varLong();
      nextTurn = in.varLong();
    }
  }

  /** Returns how many records wait in this partition. */
  public long size() {
    return records;
  }

  /** Returns how many records have ever left the queue. */
  public long removed() {
    return nextTicket - records;
  }

  /** Returns a hypergraph's gate, or null if nothing holds up its records. */
  public @Nullable Gate find(String id) {
    if (isMigrating()) {
      return gate(id);
    }
    byte[] row = records == 0 && !hasTurns() ? null : rowOf(id);
    return row == null ? null : new Gate(store, id, row);
  }

  /** Returns a hypergraph's gate, which may be a new one. */
  public Gate gate(String id) {
    return new Gate(store, id, rowOf(id));
  }

  /**
   * Adds a record, and gives its gate a turn if the record needs one.
   *
   * @param part the change, if the record is one of several parts
   * @param open whether the hypergraph is open
   */
  public void add(
      Gate gate,
      Source source,
      InputRecord record,
      @Nullable CheckedChange part,
      boolean open,
      long now) {
    WaitingRecord waiting =
        new WaitingRecord(source, nextTicket++, now, part == null ? null : part.id(), record);
    Lane lane = gate.lane(source);
    lane.addLast(waiting);
    records++;
    boolean needsTurn =
        part == null
            ? lane.size() == 1 && (open || source.definitions())
            : gate.addPart(part.id(), part.parts(), source).isComplete();
    if (!open && lane.admitted() == lane.size() - 1 && hasRoom(gate)) {
      decide(gate, waiting, true);
    } else {
      needsTurn |= !open && gate.boundTimer == Timers.OFF;
    }
    gate.expiryTimer = expiry.move(gate.id, gate.expiryTimer, Math.min(gate.expiryTimer, now));
    if (needsTurn || isMigrating()) {
      giveTurn(gate);
    }
  }

  /** Removes the first record of its lane. A part takes the rest of its change with it. */
  public void remove(Gate gate, WaitingRecord first) {
    Lane lane = gate.lane(first.source());
    if (lane.admitted() > 0) {
      count(first, -1);
    }
    if (first.change() != null) {
      gate.settle(first.change());
    }
    lane.removeFirst();
    forget(gate, first.source());
  }

  /**
   * Returns the record of a hypergraph that is not open which is next to be held against the bound.
   * There is none while its definition may be in the queue too.
   */
  public @Nullable WaitingRecord nextCandidate(Gate gate) {
    return gate.holdsDefinitions()
        ? null
        : gate.lanes.values().stream()
            .map(Lane::firstCandidate)
            .filter(Objects::nonNull)
            .min(Comparator.comparingLong(WaitingRecord::ticket))
            .orElse(null);
  }

  /** Returns whether another record may wait for the definition of this hypergraph. */
  public boolean hasRoom(Gate gate) {
    return gate.admitted() < bound
        && admitted < PARTITION_FACTOR * bound
        && admittedBytes < PARTITION_BYTES;
  }

  /** Admits the {@link #nextCandidate}, or else removes it. */
  public void decide(Gate gate, WaitingRecord candidate, boolean admit) {
    gate.lane(candidate.source()).decide(admit);
    if (admit) {
      count(candidate, 1);
    } else {
      forget(gate, candidate.source());
    }
  }

  /** Puts a gate last in the order of turns, unless it has a turn. */
  public void giveTurn(Gate gate) {
    if (!gate.hasTurn) {
      gate.hasTurn = true;
      store.put(
          StoreKeys.turn(nextTurn++), RowEncoder.versioned(VERSION, 32).text(gate.id).toArray());
    }
  }

  public boolean hasTurns() {
    return firstTurn < nextTurn;
  }

  /** Takes the first turn. Give its gate another, or {@link #setTimers}, and then save it. */
  public Gate takeTurn() {
    byte[] key = StoreKeys.turn(firstTurn++);
    Gate gate = gate(decoder(Objects.requireNonNull(store.get(key), "a turn")).text());
    store.delete(key);
    gate.hasTurn = false;
    return gate;
  }

  /** Sets the timers of a gate that has nothing to do, to the arrivals of these records. */
  public void setTimers(
      Gate gate, @Nullable WaitingRecord toExpire, @Nullable WaitingRecord candidate) {
    gate.expiryTimer =
        expiry.move(gate.id, gate.expiryTimer, toExpire == null ? Timers.OFF : toExpire.arrival());
    gate.boundTimer =
        bounds.move(gate.id, gate.boundTimer, candidate == null ? Timers.OFF : candidate.arrival());
  }

  /** Returns whether a record may have waited since before this time for one that has not come. */
  public boolean mayExpire(long arrivedBefore) {
    return expiry.hasAnyBefore(arrivedBefore);
  }

  /** Returns whether a record that came before this time may be a {@link #nextCandidate}. */
  public boolean mayHaveCandidate(long arrivedBefore) {
    return bounds.hasAnyBefore(arrivedBefore);
  }

  /** Gives turns to a batch of the gates with a timer before its cutoff. */
  public void fireTimers(long expiryCutoff, long boundCutoff) {
    expiry.before(expiryCutoff, TIMERS_PER_SCAN).forEach(this::wake);
    bounds.before(boundCutoff, TIMERS_PER_SCAN).forEach(this::wake);
  }

  public void save(Gate gate) {
    if (gate.lanes.isEmpty()) {
      setTimers(gate, null, null);
    }
    String id = gate.id;
    if (unwritten.put(id, new Unwritten(gate.encode(), gate.size())) == null) {
      store.beforeCommit(() -> write(id, Objects.requireNonNull(unwritten.remove(id))));
    }
  }

  private byte @Nullable [] rowOf(String id) {
    Unwritten gate = unwritten.get(id);
    return gate != null ? gate.row() : store.get(StoreKeys.gate(id));
  }

  private void write(String id, Unwritten gate) {
    store.put(StoreKeys.gate(id), gate.row());
    store.put(
        StoreKeys.waitingCount(id),
        gate.size() == 0 ? null : RowEncoder.versioned(VERSION, 12).varLong(gate.size()).toArray());
    RowEncoder out = RowEncoder.versioned(VERSION, 64).varLong(nextTicket);
    unlaned.writeTo(out).varLong(records).varLong(admitted).varLong(admittedBytes);
    store.put(StoreKeys.waitingTotals(), out.varLong(firstTurn).varLong(nextTurn).toArray());
  }

  /** Returns whether rows of version 1 are left. Until they are moved, every record must wait. */
  public boolean isMigrating() {
    return !unlaned.isEmpty();
  }

  /**
   * Moves one row of version 1, the newest first, ahead of all that has come since.
   *
   * @param decoder gives null for a bad record
   * @param isAnswered says whether a hypergraph's change is over, so that its parts are left over
   */
  public void migrate(
      TopicNames topics,
      Function<InputRecord, @Nullable Input> decoder,
      BiPredicate<String, CheckedChange> isAnswered) {
    UnlanedRows.Row row = unlaned.takeLast();
    if (row == null) {
      return;
    }
    Gate gate = gate(row.id());
    InputRecord record = row.record();
    if (record != null) {
      Source source = Source.of(record, topics);
      String change = null;
      if (decoder.apply(record) instanceof CheckedChange part && part.isPart()) {
        change = part.id();
        if (!isAnswered.test(gate.id, part)) {
          gate.addPart(change, part.parts(), source);
        }
      }
      WaitingRecord moved = new WaitingRecord(source, row.ticket(), row.arrival(), change, record);
      gate.lane(source).addFirst(moved);
      count(moved, 1);
    }
    giveTurn(gate);
    save(gate);
  }

  public static long count(StoreReader rows, String id) {
    byte[] row = rows.get(StoreKeys.waitingCount(id));
    return row == null ? 0 : decoder(row).varLong();
  }

  public static Map<String, Long> counts(StoreReader rows, int max) {
    byte[] prefix = {StoreKeys.waitingCount("")[0]};
    Map<String, Long> counts = new TreeMap<>();
    rows.list(prefix, prefix, max)
        .forEach(
            row ->
                counts.put(
                    new RowDecoder(row.getKey(), 1).text(), decoder(row.getValue()).varLong()));
    return counts;
  }

  private void wake(String id) {
    Gate gate = gate(id);
    setTimers(gate, null, null);
    giveTurn(gate);
    save(gate);
  }

  private void count(WaitingRecord record, int sign) {
    admitted += sign;
    admittedBytes += sign * record.record().bytes();
  }

  private void forget(Gate gate, Source source) {
    records--;
    gate.lanes.computeIfPresent(source, (same, lane) -> lane.size() == 0 ? null : lane);
  }

  private static RowDecoder decoder(byte[] row) {
    return RowDecoder.versioned(VERSION, row, "waiting edges");
  }
}
