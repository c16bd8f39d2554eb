package io.coverstream.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.wire.RecordPosition;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The bytes of a {@link ScratchStore} key or value. Numbers from 0 up sort in their own order. */
final class ScratchRow {
  private byte[] bytes = new byte[48];
  private int size;

  /** Appends how many bytes the number takes, then those bytes. */
  ScratchRow number(long value) {
    int length = Long.BYTES - Long.numberOfLeadingZeros(value) / 8;
    makeRoom(1 + length);
    bytes[size++] = (byte) length;
    for (int shift = 8 * (length - 1); shift >= 0; shift -= 8) {
      bytes[size++] = (byte) (value >>> shift);
    }
    return this;
  }

  ScratchRow flag(boolean value) {
    return number(value ? 1 : 0);
  }

  ScratchRow text(CharSequence value) {
    byte[] utf8 = value.toString().getBytes(UTF_8);
    return number(utf8.length).append(utf8, utf8.length);
  }

  ScratchRow append(ScratchRow other) {
    return append(other.bytes, other.size);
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
    return Arrays.copyOf(bytes, size);
  }

  /** Returns a key that sorts after this one followed by any number. */
  byte[] pastAllNumbers() {
    byte[] end = Arrays.copyOf(bytes, size + 1);
    end[size] = Long.BYTES + 1;
    return end;
  }

  private ScratchRow append(byte[] more, int length) {
    makeRoom(length);
    System.arraycopy(more, 0, bytes, size, length);
    size += length;
    return this;
  }

  private void makeRoom(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }

  /** Reads the fields back, in order. */
  static final class Reader {
    private final ByteBuffer in;

    Reader(byte[] bytes) {
      in = ByteBuffer.wrap(bytes);
    }

    long number() {
      long value = 0;
      for (int left = in.get(); left > 0; left--) {
        value = (value << 8) | Byte.toUnsignedLong(in.get());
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
      byte[] utf8 = new byte[integer()];
      in.get(utf8);
      return new String(utf8, UTF_8);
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
