package io.coverstream.stream.state.waiting;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.store.WritableStore;
import java.util.ArrayList;
import java.util.List;

/** Hypergraphs by the arrival of a waiting record, whose turn comes once a cutoff has passed it. */
final class Timers {
  static final long OFF = Long.MAX_VALUE;

  private static final byte[] MARK = {1};

  private final WritableStore store;
  private final byte[] prefix;

  /** No timer is earlier. So nearly every question is answered without a scan. */
  private long earliest;

  Timers(WritableStore store, byte[] prefix) {
    this.store = store;
    this.prefix = prefix;
  }

  /** Moves a hypergraph's timer, and returns the new time. Either time may be {@link #OFF}. */
  long move(String id, long from, long to) {
    if (from != to && from != OFF) {
      store.delete(keyOf(from, id));
    }
    if (from != to && to != OFF) {
      store.put(keyOf(to, id), MARK);
      earliest = Math.min(earliest, to);
    }
    return to;
  }

  boolean hasAnyBefore(long cutoff) {
    return !before(cutoff, 1).isEmpty();
  }

  /** Returns up to {@code max} of the hypergraphs whose timer is before a cutoff. */
  List<String> before(long cutoff, int max) {
    if (earliest >= cutoff) {
      return List.of();
    }
    List<String> ids = new ArrayList<>();
    byte[] from = keyOf(earliest, "");
    earliest = OFF;
    store.scan(
        prefix,
        from,
        (key, row) -> {
          RowDecoder.versioned(MARK[0], row, "a timer");
          RowDecoder in = new RowDecoder(key, prefix.length);
          long time = in.int64();
          earliest = Math.min(earliest, time);
          return time < cutoff && ids.add(in.text()) && ids.size() < max;
        });
    return ids;
  }

  private byte[] keyOf(long time, String id) {
    return new RowEncoder(48).raw(prefix).int64(time).text(id).toArray();
  }
}
