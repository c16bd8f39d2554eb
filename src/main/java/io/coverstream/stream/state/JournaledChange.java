package io.coverstream.stream.state;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.core.engine.Amendment;
import java.util.Iterator;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/** A change in a hypergraph's journal, with all that its replay needs. It starts with its kind. */
sealed interface JournaledChange {
  void writeTo(RowEncoder out);

  static JournaledChange readFrom(RowDecoder in) {
    int kind = in.uint8();
    return switch (kind) {
      case Withdrawal.KIND -> Withdrawal.readFrom(in);
      case Amended.KIND -> new Amended(in.text(), new Amendment(in.list(), in.list()));
      case NextCover.KIND -> new NextCover();
      case Reopened.KIND -> new Reopened(in.varLong());
      default ->
          throw new IllegalStateException(
              "the state store holds a change of unknown kind "
                  + kind
                  + "; run the release that wrote it, or a later one");
    };
  }

  /** An edge left its color, in which these nodes had so many open places afterwards. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Withdrawal(
      byte[] id, long sequence, long color, int[] nodes, SortedMap<Integer, Integer> vacancies)
      implements JournaledChange {
    static final int KIND = 0;

    @Override
    public void writeTo(RowEncoder out) {
      out.uint8(KIND).list(vacancies.keySet()).list(vacancies.values());
      out.nullableBytes(id)
          .varLong(sequence)
          .varLong(color)
          .varLong(nodes.length)
          .deltaInts(nodes, nodes.length);
    }

    static Withdrawal readFrom(RowDecoder in) {
      Iterator<Integer> nodes = in.list().iterator();
      SortedMap<Integer, Integer> vacancies = new TreeMap<>();
      in.list().forEach(count -> vacancies.put(nodes.next(), count));
      return new Withdrawal(
          Objects.requireNonNull(in.nullableBytes()),
          in.varLong(),
          in.varLong(),
          in.deltaInts(in.varInt()),
          vacancies);
    }
  }

  record Amended(String id, Amendment amendment) implements JournaledChange {
    static final int KIND = 1;

    @Override
    public void writeTo(RowEncoder out) {
      out.uint8(KIND).text(id).list(amendment.retired()).list(amendment.addedNeeds());
    }
  }

  /** A color that had no members came to need the nodes that it was exempt from. */
  record Reopened(long color) implements JournaledChange {
    static final int KIND = 3;

    @Override
    public void writeTo(RowEncoder out) {
      out.uint8(KIND).varLong(color);
    }
  }

  /** One of the colors that an amendment completed had its turn. */
  record NextCover() implements JournaledChange {
    static final int KIND = 2;

    @Override
    public void writeTo(RowEncoder out) {
      out.uint8(KIND);
    }
  }
}
