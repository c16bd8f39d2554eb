package io.coverstream.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.wire.headers.RecordPosition;
import java.util.ArrayList;
import java.util.List;

/** The bytes of a {@link ScratchStore} key or value. Numbers from 0 up sort in their own order. */
final class ScratchRow {
  private final RowEncoder out = new RowEncoder(48);

  /** Appends how many bytes the number takes, then those bytes. */
  ScratchRow number(long value) {
    int length = Long.BYTES - Long.numberOfLeadingZeros(value) / 8;
    out.uint8(length);
    for (int shift = 8 * (length - 1); shift >= 0; shift -= 8) {
      out.uint8((int) (value >>> shift));
    }
    return this;
  }

  ScratchRow flag(boolean value) {
    return number(value ? 1 : 0);
  }

  ScratchRow text(CharSequence value) {
    byte[] utf8 = value.toString().getBytes(UTF_8);
    number(utf8.length).out.raw(utf8);
    return this;
  }

  ScratchRow append(ScratchRow other) {
    out.raw(other.out);
    return this;
  }

  ScratchRow texts(List<? extends CharSequence> values) {
    number(values.size());
    values.forEach(this::text);
    return this;
  }

  ScratchRow position(RecordPosition at) {
    return text(at.topic()).number(at.partition()).number(at.offset());
  }

  byte[] bytes() {
    return out.toArray();
  }

  /** Returns a key that sorts after this one followed by any number. */
  byte[] pastAllNumbers() {
    return out.toArrayWith(new RowEncoder(1).uint8(Long.BYTES + 1));
  }

  /** Reads the fields back, in order. */
  static final class Reader {
    private final RowDecoder in;

    Reader(byte[] bytes) {
      in = new RowDecoder(bytes, 0);
    }

    long number() {
      long value = 0;
      for (int left = in.uint8(); left > 0; left--) {
        value = (value << 8) | in.uint8();
      }
      return value;
    }

    int integer() {
      return (int) number();
    }

    boolean flag() {
      return number() == 1;
    }

    String text() {
      return new String(in.raw(integer()), UTF_8);
    }

    List<String> texts() {
      List<String> values = new ArrayList<>();
      for (int left = integer(); left > 0; left--) {
        values.add(text());
      }
      return values;
    }

    RecordPosition position() {
      return new RecordPosition(text(), integer(), number());
    }
  }
}
