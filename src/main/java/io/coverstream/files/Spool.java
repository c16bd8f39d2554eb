package io.coverstream.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** Numbers and strings, written once and read back in order. Past one buffer they go to disk. */
final class Spool implements AutoCloseable {
  private static final int BUFFER = 1 << 16;

  private final ByteBuffer tail = ByteBuffer.allocate(BUFFER);
  private @Nullable FileChannel file;
  private long fileBytes;

  /** Appends a number that is not negative, in as few bytes as it needs. */
  void write(long value) {
    long rest = value;
    while (rest >= 0x80) {
      put((byte) (rest | 0x80));
      rest >>>= 7;
    }
    put((byte) rest);
  }

  void write(String text) {
    write(text.length());
    for (int i = 0; i < text.length(); i++) {
      write(text.charAt(i));
    }
  }

  private void put(byte value) {
    if (!tail.hasRemaining()) {
      try {
        file = file == null ? Scratch.open() : file;
        tail.flip();
        while (tail.hasRemaining()) {
          fileBytes += file.write(tail, fileBytes);
        }
        tail.clear();
      } catch (IOException e) {
        throw Scratch.failed(e);
      }
    }
    tail.put(value);
  }

  /** Starts to read from the beginning. Nothing may be written afterwards. */
  Cursor read() {
    return new Cursor();
  }

  @Override
  public void close() {
    Scratch.close(file);
  }

  /** A place in the spool. */
  final class Cursor {
    private ByteBuffer buffer = ByteBuffer.allocate(file == null ? 0 : BUFFER).flip();
    private long filePosition;

    long number() {
      long value = 0;
      for (int shift = 0; ; shift += 7) {
        if (!buffer.hasRemaining()) {
          refill();
        }
        byte next = buffer.get();
        value |= (long) (next & 0x7F) << shift;
        if (next >= 0) {
          return value;
        }
      }
    }

    String text() {
      int length = (int) number();
      if (length == 0) {
        return "";
      }
      char[] text = new char[length];
      for (int i = 0; i < length; i++) {
        text[i] = (char) number();
      }
      return new String(text);
    }

    private void refill() {
      if (file == null || filePosition == fileBytes) {
        buffer = tail.duplicate().flip();
        return;
      }
      try {
        filePosition += file.read(buffer.clear(), filePosition);
        buffer.flip();
      } catch (IOException e) {
        throw Scratch.failed(e);
      }
    }
  }
}
