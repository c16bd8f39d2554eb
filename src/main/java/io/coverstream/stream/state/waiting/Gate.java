package io.coverstream.stream.state.waiting;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Where one hypergraph's waiting records stand: which of them are yet to be tried, and which input
 * partitions are held up by a change that still lacks some parts.
 *
 * <p>All of it follows from one pass over the hypergraph's queue. So when a definition or a change
 * may have freed some records, {@link #restart} forgets it and begins a new pass.
 *
 * <p>Its row is a version, the cursor plus one, whether it is announcing, and for each change its
 * id, its number of parts and the positions of those that have come.
 */
public final class Gate {
  private static final int VERSION = 1;
  private static final long AT_END = -1;

  /** A partition of one of the two input topics. Kafka keeps order only within one. */
  public record Source(boolean definitions, int partition) {}

  /** The parts of a change that wait at the head of their sources. */
  private static final class Pending {
    int parts;
    final Map<Source, Long> offsets = new LinkedHashMap<>();
  }

  private final Map<String, Pending> changes = new LinkedHashMap<>();
  private long cursor = AT_END;
  private boolean announcing;

  /** Returns whether some waiting records have not been tried since they may have been freed. */
  public boolean isReleasing() {
    return cursor != AT_END;
  }

  /** Returns the least ticket that is yet to be tried. */
  public long cursor() {
    return cursor;
  }

  public void advancePast(long ticket) {
    cursor = ticket + 1;
  }

  public void finishPass() {
    cursor = AT_END;
  }

  public void restart() {
    changes.clear();
    cursor = 0;
  }

  /** Returns whether an amendment has covers yet to be announced, before any waiting record. */
  public boolean isAnnouncing() {
    return announcing;
  }

  public void setAnnouncing(boolean announcing) {
    this.announcing = announcing;
  }

  public boolean blocks(Source source) {
    return changes.values().stream().anyMatch(change -> change.offsets.containsKey(source));
  }

  /**
   * Blocks a source at a part of a change, and returns whether all its parts have now come.
   *
   * @param parts how many there are, or 0 if this part does not say
   */
  public boolean addPart(String change, int parts, Source source, long offset) {
    Pending pending = changes.computeIfAbsent(change, first -> new Pending());
    pending.parts = Math.max(pending.parts, parts);
    pending.offsets.put(source, offset);
    return pending.parts > 0 && pending.offsets.size() >= pending.parts;
  }

  /** Returns whether the record at this place is the part that blocks its source. */
  public boolean isPart(Source source, long offset) {
    return changes.values().stream()
        .anyMatch(change -> Objects.equals(change.offsets.get(source), offset));
  }

  /** Returns whether a change has a part among the definitions, which orders it with them. */
  public boolean hasTombstone(String change) {
    Pending pending = changes.get(change);
    return pending != null && pending.offsets.keySet().stream().anyMatch(Source::definitions);
  }

  boolean isEmpty() {
    return !isReleasing() && changes.isEmpty();
  }

  byte[] encode() {
    RowEncoder out =
        RowEncoder.versioned(VERSION, 64).varLong(cursor + 1).uint8(announcing ? 1 : 0);
    changes.forEach(
        (id, change) -> {
          out.text(id).varLong(change.parts).varLong(change.offsets.size());
          change.offsets.forEach(
              (source, offset) ->
                  out.uint8(source.definitions() ? 1 : 0)
                      .varLong(source.partition())
                      .varLong(offset));
        });
    return out.toArray();
  }

  static Gate decode(byte[] row) {
    RowDecoder in = RowDecoder.versioned(VERSION, row, "a gate");
    Gate gate = new Gate();
    gate.cursor = in.varLong() - 1;
    gate.announcing = in.uint8() == 1;
    while (in.hasMore()) {
      Pending change = new Pending();
      gate.changes.put(in.text(), change);
      change.parts = in.varInt();
      for (int left = in.varInt(); left > 0; left--) {
        change.offsets.put(new Source(in.uint8() == 1, in.varInt()), in.varLong());
      }
    }
    return gate;
  }
}
