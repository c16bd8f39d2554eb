package io.coverstream.core.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A queue of bytes that grows. Reading past its end throws {@link BufferUnderflowException}. */
final class CheckpointBuffer {
  private ByteBuffer bytes = ByteBuffer.allocate(256);
  private int start;
  private int end;

  int remaining() {
    return end - start;
  }

  void clear() {
    start = 0;
    end = 0;
  }

  /** Appends seven bits a byte, lowest first, with the top bit set on all but the last. */
  void putVarint(long value) {
    reserve(10);
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes.put(end++, (byte) (rest | 0x80));
    }
    bytes.put(end++, (byte) rest);
  }

  long getVarint() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get(take(1));
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  void putLong(long value) {
    reserve(Long.BYTES);
    bytes.putLong(end, value);
    end += Long.BYTES;
  }

  long getLong() {
    return bytes.getLong(take(Long.BYTES));
  }

  void putText(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    putVarint(utf8.length);
    putBytes(utf8, 0);
  }

  String getText() {
    long length = getVarint();
    return new String(bytes.array(), take(length), (int) length, UTF_8);
  }

  /** Appends an array, from an offset to its end. */
  void putBytes(byte[] source, int offset) {
    int length = source.length - offset;
    reserve(length);
    bytes.put(end, source, offset, length);
    end += length;
  }

  /** Fills an array, from an offset to its end. */
  void getBytes(byte[] target, int offset) {
    int length = target.length - offset;
    bytes.get(take(length), target, offset, length);
  }

  private int take(long length) {
    if (length < 0 || length > remaining()) {
      throw new BufferUnderflowException();
    }
    start += (int) length;
    return start - (int) length;
  }

  private void reserve(int length) {
    if (end + length > bytes.capacity()) {
      bytes = ByteBuffer.wrap(Arrays.copyOf(bytes.array(), Math.max(2 * end, end + length)));
    }
  }
}
