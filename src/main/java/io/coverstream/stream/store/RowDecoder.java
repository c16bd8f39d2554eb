package io.coverstream.stream.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads what {@link RowEncoder} wrote. */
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

  public int position() {
    return bytes.position();
  }

  /** Passes over what {@link #sized} would read, and returns its length. */
  public int skipSized() {
    int length = Math.max(0, varyingInt() - 1);
    bytes.position(bytes.position() + length);
    return length;
  }

  public int octet() {
    return bytes.get() & 0xFF;
  }

  public long varying() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  public int varyingInt() {
    return Math.toIntExact(varying());
  }

  /** Reads so many numbers that {@link RowEncoder#gaps} wrote. */
  public int[] gaps(int count) {
    int[] ascending = new int[count];
    int previous = 0;
    for (int i = 0; i < count; i++) {
      previous += varyingInt();
      ascending[i] = previous;
    }
    return ascending;
  }

  public List<Integer> list() {
    return IntStream.range(0, varyingInt()).mapToObj(i -> varyingInt()).toList();
  }

  public long fixed() {
    return bytes.getLong();
  }

  /** Reads the rest of the row, as {@link RowEncoder#ints} wrote it. */
  public int[] ints() {
    int[] values = new int[bytes.remaining() / Integer.BYTES];
    bytes.asIntBuffer().get(values);
    return values;
  }

  public byte @Nullable [] sized() {
    int length = varyingInt() - 1;
    if (length < 0) {
      return null;
    }
    byte[] value = new byte[length];
    bytes.get(value);
    return value;
  }

  public String text() {
    return new String(Objects.requireNonNull(sized()), UTF_8);
  }
}
