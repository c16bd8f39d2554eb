package io.coverstream.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.util.Utf8;

/** Splits a cover's members into parts that each fit in a record, holding one part at a time. */
final class CoverSplitter {
  /** Avro's length prefix, for an id within the limit. */
  private static final int BYTES_PER_ID = 2;

  interface Sink {
    void accept(List<CharSequence> edgeIds, int part, int parts);
  }

  private final int partBytes;
  private final Consumer<List<CharSequence>> whenFull;
  private List<CharSequence> ids = new ArrayList<>();
  private int bytes;
  private int part = 1;

  private CoverSplitter(int partBytes, Consumer<List<CharSequence>> whenFull) {
    this.partBytes = partBytes;
    this.whenFull = whenFull;
  }

  /** Each part says how many there are, so a cover of several parts is read twice. */
  static void split(Consumer<Predicate<byte[]>> members, int partBytes, Sink sink) {
    CoverSplitter counting = new CoverSplitter(partBytes, full -> {});
    members.accept(counting::add);
    int parts = counting.part;
    if (parts > 1) {
      int[] sent = {0};
      members.accept(
          new CoverSplitter(partBytes, full -> sink.accept(full, ++sent[0], parts))::add);
    }
    sink.accept(counting.ids, parts, parts);
  }

  private boolean add(byte[] id) {
    if (bytes > 0 && bytes + id.length + BYTES_PER_ID > partBytes) {
      whenFull.accept(ids);
      ids = new ArrayList<>();
      bytes = 0;
      part++;
    }
    bytes += id.length + BYTES_PER_ID;
    return ids.add(new Utf8(id));
  }
}
