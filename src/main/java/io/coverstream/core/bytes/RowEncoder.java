package io.coverstream.core.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Builds a stored key or value. {@link RowDecoder} reads it. */
public final class RowEncoder {
  private byte[] bytes;
  private int size;

  public RowEncoder(int capacity) {
    bytes = new byte[capacity];
  }

  /** Starts a value, whose first byte is always its format's version. */
  public static RowEncoder versioned(int version, int capacity) {
    return new RowEncoder(capacity).uint8(version);
  }

  public RowEncoder uint8(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
    return this;
  }

  /** Writes seven bits a byte, lowest first. No such number is a prefix of another. */
  public RowEncoder varLong(long value) {
    reserve(10);
    long rest = value;
    while ((rest & ~0x7FL) != 0) {
      bytes[size++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  /** Writes ascending numbers as the {@link #varLong} gaps between them, from 0. */
  public RowEncoder deltaInts(int[] ascending, int count) {
    reserve(5 * count);
    byte[] out = bytes;
    int at = size;
    int previous = 0;
    for (int i = 0; i < count; i++) {
      int rest = ascending[i] - previous;
      previous = ascending[i];
      for (; rest > 0x7F; rest >>>= 7) {
        out[at++] = (byte) (rest | 0x80);
      }
      out[at++] = (byte) rest;
    }
    size = at;
    return this;
  }

  /** Writes how many numbers there are, then each. */
  public RowEncoder list(Collection<Integer> numbers) {
    varLong(numbers.size());
    numbers.forEach(number -> varLong(number));
    return this;
  }

  /** Writes eight bytes, highest first, so that keys sort as their numbers do. */
  public RowEncoder int64(long value) {
    reserve(8);
    for (int shift = 56; shift >= 0; shift -= 8) {
      bytes[size++] = (byte) (value >>> shift);
    }
    return this;
  }

  /** Writes four bytes for each number. Nothing may follow them. */
  public RowEncoder ints(int[] values) {
    reserve(Integer.BYTES * values.length);
    ByteBuffer.wrap(bytes, size, bytes.length - size).asIntBuffer().put(values);
    size += Integer.BYTES * values.length;
    return this;
  }

  public RowEncoder raw(byte[] value, int from, int length) {
    reserve(length);
    System.arraycopy(value, from, bytes, size, length);
    size += length;
    return this;
  }

  public RowEncoder raw(byte[] value) {
    return raw(value, 0, value.length);
  }

  public RowEncoder raw(RowEncoder other) {
    return raw(other.bytes, 0, other.size);
  }

  /** Writes the length plus one, or 0 for null, then the bytes. */
  public RowEncoder nullableBytes(byte @Nullable [] value) {
    return value == null ? uint8(0) : varLong(value.length + 1L).raw(value);
  }

  public RowEncoder text(String value) {
    return nullableBytes(value.getBytes(UTF_8));
  }

  public int size() {
    return size;
  }

  /**
   * Returns the buffer itself, which holds {@link #size} bytes and is valid until the next write.
   */
  public byte[] bytes() {
    return bytes;
  }

  public void clear() {
    size = 0;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  /** Returns this encoder's bytes followed by those of {@code tail}. */
  public byte[] toArrayWith(RowEncoder tail) {
    byte[] both = Arrays.copyOf(bytes, size + tail.size);
    System.arraycopy(tail.bytes, 0, both, size, tail.size);
    return both;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
