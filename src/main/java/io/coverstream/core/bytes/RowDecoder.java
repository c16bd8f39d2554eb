package io.coverstream.core.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads what {@link RowEncoder} wrote, and throws {@link BufferUnderflowException} past its end.
 */
public final class RowDecoder {
  private final ByteBuffer bytes;

  public RowDecoder(byte[] bytes, int from) {
    this.bytes = ByteBuffer.wrap(bytes, from, bytes.length - from);
  }

  /** Starts on a value, and refuses one whose version is not from 1 to {@code version}. */
  public static RowDecoder versioned(int version, byte[] value, String format) {
    if (value.length == 0 || value[0] < 1 || value[0] > version) {
      throw new IllegalStateException(
          "the state store holds "
              + format
              + " in format version "
              + (value.length == 0 ? "none" : Integer.toString(value[0] & 0xFF))
              + ", and this release reads up to version "
              + version
              + "; run the release that wrote it, or a later one");
    }
    return new RowDecoder(value, 1);
  }

  public boolean hasMore() {
    return bytes.hasRemaining();
  }

  public int remaining() {
    return bytes.remaining();
  }

  public int position() {
    return bytes.position();
  }

  /** Passes over what {@link #nullableBytes} would read, and returns its length. */
  public int skipNullableBytes() {
    int length = Math.max(0, varInt() - 1);
    bytes.position(bytes.position() + length);
    return length;
  }

  public int uint8() {
    return bytes.get() & 0xFF;
  }

  public long varLong() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  public int varInt() {
    return Math.toIntExact(varLong());
  }

  /** Reads so many numbers that {@link RowEncoder#deltaInts} wrote. */
  public int[] deltaInts(int count) {
    int[] ascending = new int[count];
    int previous = 0;
    for (int i = 0; i < count; i++) {
      previous += varInt();
      ascending[i] = previous;
    }
    return ascending;
  }

  public List<Integer> list() {
    return IntStream.range(0, varInt()).mapToObj(i -> varInt()).toList();
  }

  public long int64() {
    return bytes.getLong();
  }

  /** Reads the rest of the row, as {@link RowEncoder#ints} wrote it. */
  public int[] ints() {
    int[] values = new int[bytes.remaining() / Integer.BYTES];
    bytes.asIntBuffer().get(values);
    return values;
  }

  public byte @Nullable [] nullableBytes() {
    int length = varInt() - 1;
    return length < 0 ? null : raw(length);
  }

  public byte[] raw(long length) {
    if (length < 0 || length > remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] value = new byte[(int) length];
    bytes.get(value);
    return value;
  }

  public String text() {
    return new String(Objects.requireNonNull(nullableBytes()), UTF_8);
  }
}
