package io.coverstream.files.sink;

/** Numbers and strings, written once and read back in order, packed into a {@link LongStore}. */
public final class Spool implements AutoCloseable {
  private final LongStore store = new LongStore();
  private long bytes;
  private long word;

  /** Appends a number that is not negative, in as few bytes as it needs. */
  public void write(long value) {
    long rest = value;
    do {
      long next = rest < 0x80 ? rest : (rest & 0x7F) | 0x80;
      word = (bytes % Long.BYTES == 0 ? 0 : word) | next << (bytes % Long.BYTES * Byte.SIZE);
      store.set(bytes++ / Long.BYTES, word);
      rest >>>= 7;
    } while (rest != 0);
  }

  public void write(String text) {
    write(text.length());
    for (int i = 0; i < text.length(); i++) {
      write(text.charAt(i));
    }
  }

  /** Starts to read from the beginning. */
  public Cursor read() {
    return new Cursor();
  }

  @Override
  public void close() {
    store.close();
  }

  /** A place in the spool. */
  public final class Cursor {
    private long at;

    public boolean hasNext() {
      return at < bytes;
    }

    public long number() {
      long value = 0;
      for (int shift = 0; ; shift += 7) {
        byte next = (byte) (store.get(at / Long.BYTES) >>> (at++ % Long.BYTES * Byte.SIZE));
        value |= (long) (next & 0x7F) << shift;
        if (next >= 0) {
          return value;
        }
      }
    }

    public String text() {
      char[] text = new char[(int) number()];
      for (int i = 0; i < text.length; i++) {
        text[i] = (char) number();
      }
      return new String(text);
    }
  }
}
