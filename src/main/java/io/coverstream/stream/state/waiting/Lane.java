package io.coverstream.stream.state.waiting;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One hypergraph's waiting records from one {@link Source}, first in and first out.
 *
 * <p>Their rows are numbered, so no read scans the store or passes a deleted row. The numbers from
 * {@code head} to {@code hole} are the records that have been <em>admitted</em> under the bound on
 * undefined hypergraphs, and those from {@code resume} to {@code end} are the rest. The numbers
 * between are of records that the bound refused.
 *
 * <p>A record can be as large as Kafka allows, so it is stored in pieces. A piece is a version,
 * whether another follows, and some bytes of the {@link WaitingRecord}.
 */
final class Lane {
  private static final int VERSION = 1;
  private static final int PIECE_BYTES = 1 << 18;

  private final WritableStore store;
  private final String id;
  private final Source source;
  private long head;
  private long hole;
  private long resume;
  private long end;
  private @Nullable Stored first;

  private record Stored(WaitingRecord record, int pieces) {}

  Lane(WritableStore store, String id, Source source) {
    this.store = store;
    this.id = id;
    this.source = source;
  }

  long size() {
    return admitted() + end - resume;
  }

  long admitted() {
    return hole - head;
  }

  WaitingRecord first() {
    return storedFirst().record();
  }

  /** Returns the first record that is yet to be admitted, if there is one. */
  @Nullable WaitingRecord firstCandidate() {
    return resume == end ? null : read(resume).record();
  }

  void addLast(WaitingRecord record) {
    write(end++, record);
  }

  /** Adds an admitted record ahead of all. */
  void addFirst(WaitingRecord record) {
    write(--head, record);
    first = null;
  }

  void removeFirst() {
    int pieces = storedFirst().pieces();
    first = null;
    if (head < hole) {
      delete(head++, pieces);
    } else {
      delete(resume++, pieces);
    }
  }

  /** Admits the {@link #firstCandidate}, or else removes it. */
  void decide(boolean admit) {
    first = null;
    if (head == hole) {
      head = resume;
      hole = resume;
    }
    if (!admit || hole < resume) {
      Stored candidate = read(resume);
      delete(resume, candidate.pieces());
      if (admit) {
        write(hole, candidate.record());
      }
    }
    hole += admit ? 1 : 0;
    resume++;
  }

  void writeTo(RowEncoder out) {
    source.writeTo(out).varLong(head).varLong(hole).varLong(resume).varLong(end);
  }

  void readFrom(RowDecoder in) {
    head = in.varLong();
    hole = in.varLong();
    resume = in.varLong();
    end = in.varLong();
  }

  private Stored storedFirst() {
    if (first == null) {
      first = read(head < hole ? head : resume);
    }
    return first;
  }

  private Stored read(long number) {
    RowEncoder joined = new RowEncoder(0);
    for (int piece = 0; ; piece++) {
      byte[] row = Objects.requireNonNull(store.get(keyOf(number, piece)), "a waiting record");
      RowDecoder in = RowDecoder.versioned(VERSION, row, "a waiting record");
      boolean more = in.uint8() == 1;
      joined.raw(row, in.position(), in.remaining());
      if (!more) {
        RowDecoder whole = new RowDecoder(joined.toArray(), 0);
        return new Stored(WaitingRecord.decode(id, source, whole), piece + 1);
      }
    }
  }

  private void write(long number, WaitingRecord record) {
    byte[] bytes = record.encode();
    for (int from = 0; from < bytes.length; from += PIECE_BYTES) {
      int length = Math.min(PIECE_BYTES, bytes.length - from);
      RowEncoder row = RowEncoder.versioned(VERSION, 2 + length);
      row.uint8(from + length < bytes.length ? 1 : 0).raw(bytes, from, length);
      store.put(keyOf(number, from / PIECE_BYTES), row.toArray());
    }
  }

  private void delete(long number, int pieces) {
    for (int piece = 0; piece < pieces; piece++) {
      store.delete(keyOf(number, piece));
    }
  }

  private byte[] keyOf(long number, int piece) {
    return source.writeTo(StoreKeys.lanes(id)).int64(number).varLong(piece).toArray();
  }
}
