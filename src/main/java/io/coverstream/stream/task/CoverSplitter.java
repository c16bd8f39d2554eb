package io.coverstream.stream.task;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.util.Utf8;

/** Splits a cover's two lists into parts that each fit in a record, holding one part at a time. */
final class CoverSplitter {
  /** Avro's length prefix, for a name within the limit. */
  private static final int BYTES_PER_NAME = 2;

  record Part(List<CharSequence> edgeIds, List<CharSequence> missing) {
    Part() {
      this(new ArrayList<>(), new ArrayList<>());
    }
  }

  interface Sink {
    void accept(Part lists, int part, int parts);
  }

  private final int partBytes;
  private final Consumer<Part> whenFull;
  private Part lists = new Part();
  private int bytes;
  private int part = 1;

  private CoverSplitter(int partBytes, Consumer<Part> whenFull) {
    this.partBytes = partBytes;
    this.whenFull = whenFull;
  }

  /** Each part says how many there are, so a cover of several parts is read twice. */
  static void split(
      Consumer<Predicate<byte[]>> members, Iterable<String> missing, int partBytes, Sink sink) {
    CoverSplitter counting = new CoverSplitter(partBytes, full -> {});
    counting.addAll(members, missing);
    int parts = counting.part;
    if (parts > 1) {
      int[] sent = {0};
      new CoverSplitter(partBytes, full -> sink.accept(full, ++sent[0], parts))
          .addAll(members, missing);
    }
    sink.accept(counting.lists, parts, parts);
  }

  private void addAll(Consumer<Predicate<byte[]>> members, Iterable<String> missing) {
    members.accept(id -> roomFor(id.length).edgeIds().add(new Utf8(id)));
    for (String name : missing) {
      Utf8 text = new Utf8(name);
      roomFor(text.getByteLength()).missing().add(text);
    }
  }

  private Part roomFor(int length) {
    if (bytes > 0 && bytes + length + BYTES_PER_NAME > partBytes) {
      whenFull.accept(lists);
      lists = new Part();
      bytes = 0;
      part++;
    }
    bytes += length + BYTES_PER_NAME;
    return lists;
  }
}
