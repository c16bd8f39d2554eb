package io.coverstream.stream.state;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Some edges of one color, as a row of {@link MemberNodes} under the first one's sequence number.
 *
 * <p>A row is a version, then for each edge: its sequence number less the row's, its id, and the
 * length of the rest, which is its node count and the gaps between its nodes. A row of version 1
 * has one edge, with no sequence number and no length.
 */
final class MemberPage {
  private static final int VERSION = 2;

  /** A withdrawal writes its page again, so pages are small. */
  private static final int PAGE_BYTES = 512;

  static final byte[] EMPTY = {VERSION};

  /** An edge, and where in its page it starts, has its nodes, and ends. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Member(
      long sequence,
      byte @Nullable [] id,
      Map.Entry<Long, byte[]> page,
      int start,
      int nodesAt,
      int end) {
    int[] nodes() {
      RowDecoder in = new RowDecoder(page.getValue(), nodesAt);
      return in.deltaInts(in.varInt());
    }

    byte[] pageWithout() {
      byte[] all = page.getValue();
      return new RowEncoder(all.length)
          .raw(all, 0, start)
          .raw(all, end, all.length - end)
          .toArray();
    }
  }

  private MemberPage() {}

  /** Returns a stored row in the present version. */
  static byte[] of(byte[] row) {
    RowDecoder in = RowDecoder.versioned(VERSION, row, "an edge's nodes");
    if (row[0] == VERSION) {
      return row;
    }
    RowEncoder out = RowEncoder.versioned(VERSION, row.length + 16).varLong(0);
    return out.nullableBytes(in.nullableBytes()).nullableBytes(in.raw(in.remaining())).toArray();
  }

  static boolean isFull(byte[] page, int nextCount) {
    return page.length + nextCount > PAGE_BYTES;
  }

  static byte[] with(
      Map.Entry<Long, byte[]> page, long sequence, byte @Nullable [] id, int[] nodes, int count) {
    RowEncoder rest = new RowEncoder(10 + 5 * count).varLong(count).deltaInts(nodes, count);
    RowEncoder out = new RowEncoder(page.getValue().length + 80).raw(page.getValue());
    out.varLong(sequence - page.getKey()).nullableBytes(id);
    return out.varLong(rest.size() + 1L).toArrayWith(rest);
  }

  static @Nullable Member find(Map.Entry<Long, byte[]> page, long sequence) {
    @Nullable Member[] found = {null};
    visit(
        page,
        member -> {
          found[0] = member.sequence() == sequence ? member : null;
          return member.sequence() < sequence;
        });
    return found[0];
  }

  /** Visits the edges in order, and returns false once the visitor does. */
  static boolean visit(Map.Entry<Long, byte[]> page, Predicate<Member> visitor) {
    for (RowDecoder in = new RowDecoder(page.getValue(), 1); in.hasMore(); ) {
      int start = in.position();
      long sequence = page.getKey() + in.varLong();
      byte[] id = in.nullableBytes();
      int length = in.skipNullableBytes();
      int end = in.position();
      if (!visitor.test(new Member(sequence, id, page, start, end - length, end))) {
        return false;
      }
    }
    return true;
  }
}
