package io.coverstream.stream.state;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.WritableStore;
import io.coverstream.wire.Reason;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An open hypergraph's dead letters by reason. Its row is a version, then codes and counts. */
final class DeadLetterCounts {
  private static final int VERSION = 1;

  private DeadLetterCounts() {}

  static void add(WritableStore state, long slot, Reason reason) {
    byte[] key = StoreKeys.state(slot).uint8(StoreKeys.DEAD_LETTERS).toArray();
    Map<String, Long> counts = decode(state.get(key));
    counts.merge(reason.code(), 1L, Long::sum);
    RowEncoder out = RowEncoder.versioned(VERSION, 64);
    counts.forEach((code, count) -> out.text(code).varLong(count));
    state.put(key, out.toArray());
  }

  static Map<String, Long> decode(byte @Nullable [] row) {
    Map<String, Long> counts = new TreeMap<>();
    if (row != null) {
      RowDecoder in = RowDecoder.versioned(VERSION, row, "dead-letter counts");
      while (in.hasMore()) {
        counts.put(in.text(), in.varLong());
      }
    }
    return counts;
  }
}
