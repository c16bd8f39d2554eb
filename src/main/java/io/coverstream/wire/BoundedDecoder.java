package io.coverstream.wire;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.avro.io.Decoder;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Avro's binary encoding, read from bytes that nobody vouches for. Unlike Avro's own decoder it
 * checks every length against the bytes that are left, and refuses what that one lets pass: broken
 * UTF-8, a boolean other than 0 or 1, a number that overflows.
 */
final class BoundedDecoder extends Decoder {
  private static final int UNSTATED = -1;

  private final byte[] bytes;
  private final int maxItems;
  private int position;
  private long items;
  private int blockEnd = UNSTATED;

  /** Reads {@code bytes} from {@code start}, with up to {@code maxItems} in an array. */
  BoundedDecoder(byte[] bytes, int start, int maxItems) {
    this.bytes = bytes;
    this.position = start;
    this.maxItems = maxItems;
  }

  static BadRecordException malformed(String message) {
    return new BadRecordException(Reason.MALFORMED, message);
  }

  /** Throws unless the first {@code length} bytes are UTF-8. */
  static void checkUtf8(byte[] text, int length) {
    int highBits = 0;
    for (int i = 0; i < length; i++) {
      highBits |= text[i];
    }
    if (highBits < 0) {
      try {
        StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(text, 0, length));
      } catch (CharacterCodingException e) {
        throw new BadRecordException(Reason.INVALID_UTF8, "a string is not UTF-8");
      }
    }
  }

  int remaining() {
    return bytes.length - position;
  }

  @Override
  public void readNull() {}

  @Override
  public boolean readBoolean() {
    byte value = bytes[advance(1)];
    if (value != 0 && value != 1) {
      throw malformed("a boolean is neither 0 nor 1");
    }
    return value == 1;
  }

  @Override
  public int readInt() {
    int start = position;
    long value = readLong();
    if (value != (int) value || position - start > 5) {
      throw malformed("an int has more than 32 bits");
    }
    return (int) value;
  }

  @Override
  public long readLong() {
    long zigzag = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[advance(1)];
      if (shift == 63 && (next & ~1) != 0) {
        throw malformed("a number has more than 64 bits");
      }
      zigzag |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
  }

  @Override
  public float readFloat() {
    return Float.intBitsToFloat(Integer.reverseBytes(ByteBuffer.wrap(bytes).getInt(advance(4))));
  }

  @Override
  public double readDouble() {
    return Double.longBitsToDouble(Long.reverseBytes(ByteBuffer.wrap(bytes).getLong(advance(8))));
  }

  @Override
  public Utf8 readString(@Nullable Utf8 old) {
    return new Utf8(readText());
  }

  @Override
  public String readString() {
    return new String(readText(), StandardCharsets.UTF_8);
  }

  /** Our records have no field of bytes, so these are on their way to becoming a string. */
  @Override
  public ByteBuffer readBytes(@Nullable ByteBuffer old) {
    return ByteBuffer.wrap(readText());
  }

  @Override
  public void skipString() {
    advance(readLong());
  }

  @Override
  public void skipBytes() {
    advance(readLong());
  }

  @Override
  public void readFixed(byte[] target, int start, int length) {
    System.arraycopy(bytes, advance(length), target, start, length);
  }

  @Override
  public void skipFixed(int length) {
    advance(length);
  }

  @Override
  public int readEnum() {
    return readInt();
  }

  @Override
  public int readIndex() {
    return readInt();
  }

  @Override
  public long readArrayStart() {
    items = 0;
    blockEnd = UNSTATED;
    return arrayNext();
  }

  @Override
  public long arrayNext() {
    checkBlockEnd(blockEnd);
    long count = blockCount();
    if (count > remaining()) {
      throw malformed("an array claims " + count + " items in " + remaining() + " bytes");
    }
    items += count;
    if (items > maxItems) {
      throw new BadRecordException(
          Reason.TOO_LARGE, "an array has more than the limit of " + maxItems + " items");
    }
    return count;
  }

  @Override
  public long skipArray() {
    return blockCount();
  }

  @Override
  public long readMapStart() {
    return readArrayStart();
  }

  @Override
  public long mapNext() {
    return arrayNext();
  }

  @Override
  public long skipMap() {
    return blockCount();
  }

  /** Returns where the block that has just begun claims to end, for {@link #checkBlockEnd}. */
  int blockEnd() {
    return blockEnd;
  }

  /** Other readers skip a block by its size, so it must agree with the items that we found. */
  void checkBlockEnd(int claimed) {
    if (claimed != UNSTATED && claimed != position) {
      throw malformed("a block's size does not match its items");
    }
  }

  private long blockCount() {
    long count = readLong();
    blockEnd = UNSTATED;
    if (count >= 0) {
      return count;
    }
    // A negative count is followed by the block's size in bytes.
    long size = readLong();
    if (count == Long.MIN_VALUE || size < 0 || size > remaining()) {
      throw malformed("a block has an impossible size");
    }
    blockEnd = position + (int) size;
    return -count;
  }

  private byte[] readText() {
    int start = advance(readLong());
    byte[] text = Arrays.copyOfRange(bytes, start, position);
    checkUtf8(text, text.length);
    return text;
  }

  /** Moves past {@code length} bytes and returns where they start. */
  private int advance(long length) {
    if (length < 0 || length > remaining()) {
      throw malformed(length < 0 ? "a length is negative" : "the value ends too soon");
    }
    int start = position;
    position += (int) length;
    return start;
  }
}
