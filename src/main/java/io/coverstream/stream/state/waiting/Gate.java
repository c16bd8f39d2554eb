package io.coverstream.stream.state.waiting;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One hypergraph's queue: a {@link Lane} for each source that has records waiting, and the {@link
 * Parts} of its changes. {@link WaitingQueue#save} stores what has changed here.
 *
 * <p>Its row is a version, whether it is announcing (2 if a {@link Sweep} follows), whether it has
 * a turn, its two timers, and the lanes. Of version 1, only the second field is still read: whether
 * it is announcing.
 */
public final class Gate {
  private static final int VERSION = 2;

  /**
   * How far the rows of the tables have been written again, which ends the announcing.
   *
   * @param color the color that is next, or 0 at the start
   * @param position its member that is next
   * @param fills whether all rows are wanted, and not only those that an amendment has changed
   */
  public record Sweep(long color, long position, boolean fills) {
    static final Sweep START = new Sweep(0, 0, false);
  }

  final String id;
  final Map<Source, Lane> lanes = new LinkedHashMap<>();
  boolean announcing;
  boolean hasTurn;
  private Sweep sweep = Sweep.START;
  long expiryTimer = Timers.OFF;
  long boundTimer = Timers.OFF;

  private final WritableStore store;
  private final Map<String, Parts> parts = new HashMap<>();

  Gate(WritableStore store, String id, byte @Nullable [] row) {
    this.store = store;
    this.id = id;
    RowDecoder in = row == null ? null : RowDecoder.versioned(VERSION, row, "a gate");
    if (row != null && in != null && row[0] == 1) {
      in.varLong();
      announcing = in.uint8() == 1;
    } else if (in != null) {
      int stage = in.uint8();
      announcing = stage > 0;
      sweep = stage == 2 ? new Sweep(in.varLong(), in.varLong(), in.uint8() == 1) : Sweep.START;
      hasTurn = in.uint8() == 1;
      expiryTimer = in.varLong();
      boundTimer = in.varLong();
      while (in.hasMore()) {
        lane(Source.readFrom(in)).readFrom(in);
      }
    }
  }

  public String id() {
    return id;
  }

  /**
   * Returns whether covers or rows of the tables are yet to be written, before any waiting record.
   */
  public boolean isAnnouncing() {
    return announcing;
  }

  public void setAnnouncing(boolean announcing) {
    this.announcing = announcing;
    sweep = announcing ? sweep : Sweep.START;
  }

  public Sweep sweep() {
    return sweep;
  }

  /** Has the gate announce, and go on from this point. */
  public void setSweep(Sweep next) {
    announcing = true;
    sweep = next;
  }

  /** Returns whether a new record from this source would overtake none that could go before it. */
  public boolean isClearFor(Source source, InputRecord record) {
    return !hasTurn && !lanes.containsKey(source) && !isAfterHeldTombstone(record);
  }

  boolean isAfterHeldTombstone(InputRecord record) {
    return lanes.entrySet().stream()
        .filter(lane -> lane.getKey().definitions())
        .map(lane -> lane.getValue().first())
        .anyMatch(head -> head.isHeld() && head.record().timestamp() < record.timestamp());
  }

  /** Notes that a change has taken effect or been refused, so that its other parts are dropped. */
  public void settle(String change) {
    if (!partsOf(change).equals(Parts.NONE)) {
      store.delete(StoreKeys.parts(id, change));
      parts.put(change, Parts.NONE);
    }
  }

  /** Returns whether a record is a part of a change that has been settled. */
  public boolean isLeftOver(WaitingRecord record) {
    return record.change() != null && partsOf(record.change()).equals(Parts.NONE);
  }

  Parts addPart(String change, int expected, Source source) {
    Parts all = partsOf(change).with(expected, source);
    store.put(StoreKeys.parts(id, change), all.encode());
    parts.put(change, all);
    return all;
  }

  Parts partsOf(String change) {
    // Only the changes at the heads of the lanes are asked for again.
    if (parts.size() > 2 * lanes.size()) {
      parts.clear();
    }
    return parts.computeIfAbsent(
        change, first -> Parts.decode(store.get(StoreKeys.parts(id, change))));
  }

  Lane lane(Source source) {
    return lanes.computeIfAbsent(source, first -> new Lane(store, id, source));
  }

  /**
   * Returns whether a definition or a close is among the records, which a definition may follow.
   */
  boolean holdsDefinitions() {
    return lanes.keySet().stream().anyMatch(Source::definitions);
  }

  long size() {
    return lanes.values().stream().mapToLong(Lane::size).sum();
  }

  long admitted() {
    return lanes.values().stream().mapToLong(Lane::admitted).sum();
  }

  /** Returns the row, or null if there is nothing to remember. */
  byte @Nullable [] encode() {
    if (lanes.isEmpty() && !announcing && !hasTurn) {
      return null;
    }
    RowEncoder out = RowEncoder.versioned(VERSION, 64);
    if (sweep.equals(Sweep.START)) {
      out.uint8(announcing ? 1 : 0);
    } else {
      out.uint8(2).varLong(sweep.color()).varLong(sweep.position()).uint8(sweep.fills() ? 1 : 0);
    }
    out.uint8(hasTurn ? 1 : 0).varLong(expiryTimer).varLong(boundTimer);
    lanes.values().forEach(lane -> lane.writeTo(out));
    return out.toArray();
  }
}
