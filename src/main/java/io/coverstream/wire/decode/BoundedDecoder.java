package io.coverstream.wire.decode;

import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.avro.util.Utf8;

/**
 * Avro's binary encoding, read from bytes that nobody vouches for. Unlike Avro's own decoder it
 * checks every length against the bytes that are left, and refuses what that one lets pass: broken
 * UTF-8, a boolean other than 0 or 1, a number that overflows.
 */
public final class BoundedDecoder {
  private static final int UNSTATED = -1;

  private final byte[] bytes;
  private final int maxItems;
  private int position;
  private long items;
  private int blockEnd = UNSTATED;

  /** Reads {@code bytes} from {@code start}, with up to {@code maxItems} in an array. */
  public BoundedDecoder(byte[] bytes, int start, int maxItems) {
    this.bytes = bytes;
    this.position = start;
    this.maxItems = maxItems;
  }

  public static BadRecordException malformed(String message) {
    return new BadRecordException(Reason.MALFORMED, message);
  }

  public int remaining() {
    return bytes.length - position;
  }

  public void checkEnd() {
    if (remaining() > 0) {
      throw malformed(remaining() + " bytes follow the end of the record");
    }
  }

  public boolean readBoolean() {
    byte value = bytes[advance(1)];
    if (value != 0 && value != 1) {
      throw malformed("a boolean is neither 0 nor 1");
    }
    return value == 1;
  }

  public int readInt() {
    int start = position;
    long value = readLong();
    if (value != (int) value || position - start > 5) {
      throw malformed("an int has more than 32 bits");
    }
    return (int) value;
  }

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

  public float readFloat() {
    return Float.intBitsToFloat(Integer.reverseBytes(ByteBuffer.wrap(bytes).getInt(advance(4))));
  }

  public double readDouble() {
    return Double.longBitsToDouble(Long.reverseBytes(ByteBuffer.wrap(bytes).getLong(advance(8))));
  }

  /** Reads a string, or bytes that are on their way to becoming one. */
  public Utf8 readString() {
    byte[] text = readRaw(readLong());
    checkUtf8(text);
    return new Utf8(text);
  }

  public byte[] readRaw(long length) {
    int start = advance(length);
    return Arrays.copyOfRange(bytes, start, position);
  }

  /** Skips a string or bytes. */
  void skipBytes() {
    advance(readLong());
  }

  void skipFixed(int length) {
    advance(length);
  }

  /** Reads which of a union's branches, or of an enum's symbols, was written. */
  public int readBranch(int branches) {
    int branch = readInt();
    if (branch < 0 || branch >= branches) {
      throw malformed("a union or an enum has no branch " + branch);
    }
    return branch;
  }

  /** Starts an array or a map, neither of which may hold another. Returns its first count. */
  long readArrayStart() {
    items = 0;
    blockEnd = UNSTATED;
    return arrayNext();
  }

  long arrayNext() {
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

  /** Reads the head of a block, with no limit on its count. */
  public long blockCount() {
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

  private static void checkUtf8(byte[] text) {
    int highBits = 0;
    for (byte next : text) {
      highBits |= next;
    }
    if (highBits < 0) {
      try {
        StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(text));
      } catch (CharacterCodingException e) {
        throw new BadRecordException(Reason.INVALID_UTF8, "a string is not UTF-8");
      }
    }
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
