package io.coverstream.stream.state.waiting;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a change that have come, until it takes effect. Its row is a version, how many there
 * are to be, and the sources.
 *
 * @param expected how many there are to be, or 0 while only tombstones have come, which do not say
 */
record Parts(int expected, Set<Source> sources) {
  private static final int VERSION = 1;

  static final Parts NONE = new Parts(0, Set.of());

  Parts with(int parts, Source source) {
    Set<Source> all = new LinkedHashSet<>(sources);
    all.add(source);
    return new Parts(Math.max(expected, parts), all);
  }

  boolean isComplete() {
    return expected > 0 && sources.size() >= expected;
  }

  /** Returns whether a part is among the definitions, which orders the change with them. */
  boolean hasTombstone() {
    return sources.stream().anyMatch(Source::definitions);
  }

  byte[] encode() {
    RowEncoder out = RowEncoder.versioned(VERSION, 32).varLong(expected);
    sources.forEach(source -> source.writeTo(out));
    return out.toArray();
  }

  static Parts decode(byte @Nullable [] row) {
    if (row == null) {
      return NONE;
    }
    RowDecoder in = RowDecoder.versioned(VERSION, row, "the parts of a change");
    Parts parts = new Parts(in.varInt(), new LinkedHashSet<>());
    while (in.hasMore()) {
      parts.sources.add(Source.readFrom(in));
    }
    return parts;
  }
}
