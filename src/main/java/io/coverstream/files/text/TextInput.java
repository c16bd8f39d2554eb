package io.coverstream.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.names.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.zip.ZipException;

/**
 * Decodes a file, strictly, and turns every kind of line end into {@code \n}.
 *
 * <p>A byte-order mark decides the encoding, or else the user, or else the zero bytes of UTF-16.
 * Failing those, the first bytes past ASCII choose between UTF-8 and Windows-1252, and the rest of
 * the file has to agree. That needs no second pass, so it works on a pipe.
 */
public final class TextInput extends Reader {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final int BUFFER = 1 << 15;
  private static final int FEW_LINES = 5;

  private final InputFile input;
  private final ByteInput source;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
  private CharsetDecoder decoder;
  private boolean guessed;
  private boolean onlyAscii = true;
  private boolean bytesEnded;
  private boolean ended;
  private char previous;
  private long line = 1;
  private CharBuffer sample = CharBuffer.allocate(0);

  public TextInput(InputFile input, ByteInput source) {
    this.input = input;
    this.source = source;
    try {
      this.decoder = charset(source.start(input)).newDecoder();
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private Charset charset(String magic) {
    if (magic.equals("fffe0000") || magic.equals("0000feff")) {
      return Charset.forName("UTF-32");
    } else if (magic.startsWith("fffe") || magic.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    } else if (magic.startsWith("efbbbf") || input.sheet() != null) {
      return UTF_8;
    }
    String name = input.get(Flag.ENCODING);
    Charset given = name == null ? null : Charset.forName(name);
    if (given != null && !given.equals(StandardCharsets.UTF_16)) {
      return given;
    } else if (magic.matches("(?!00)..00(?!0000).*")) {
      return StandardCharsets.UTF_16LE;
    } else if (given != null || magic.matches("00(?!00).*")) {
      return StandardCharsets.UTF_16BE;
    }
    guessed = true;
    return UTF_8;
  }

  /** Names the encoding of what has been read so far. */
  public String encoding() {
    String name = decoder.charset().equals(WINDOWS) ? "Windows-1252" : decoder.charset().name();
    name = input.sheet() == null ? name : "sheet " + Text.quote(input.sheet());
    return source.isGzip() ? name + ", gzip" : name;
  }

  /** Returns whether --encoding holds, which a byte-order mark or a workbook may overrule. */
  public boolean usesGivenEncoding() {
    String family = decoder.charset().name().replaceFirst("[BL]E$", "");
    return Charset.forName(String.valueOf(input.get(Flag.ENCODING))).name().startsWith(family);
  }

  /** Returns whether the text is not UTF-8, and so is only assumed to be Windows-1252. */
  public boolean assumedWindows() {
    return guessed && decoder.charset().equals(WINDOWS);
  }

  /**
   * Returns the start of the text, which is still to be read. It stops early when the input pauses
   * and {@code enough} accepts what there is.
   */
  public Sample sample(Predicate<String> enough) {
    StringBuilder head = new StringBuilder();
    try {
      long firstLine = line;
      // A wide table needs more, for its header and a few rows.
      while (head.length() < (line - firstLine < FEW_LINES ? 4 : 1) * Sample.CHARS && fill()) {
        head.append(chars);
        chars.position(chars.limit());
        if (!bytes.hasRemaining() && enough.test(head.toString()) && !source.moreSoon()) {
          break;
        }
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    String text = head.toString();
    sample = CharBuffer.wrap(text);
    return Sample.of(input, text, ended);
  }

  @Override
  public int read(char[] into, int offset, int length) {
    CharBuffer from = sample.hasRemaining() ? sample : chars;
    try {
      if (!from.hasRemaining() && !fill()) {
        return -1;
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    int count = Math.min(length, from.remaining());
    from.get(into, offset, count);
    return count;
  }

  /** Decodes at least one more character, unless the text has ended. */
  private boolean fill() throws IOException {
    while (!ended) {
      CoderResult result = decoder.decode(bytes, chars.clear(), bytesEnded);
      int decoded = chars.flip().limit();
      tidy();
      if (chars.hasRemaining()) {
        return true;
      } else if (decoded > 0) {
        continue;
      }
      if (result.isError()) {
        changeEncoding();
      } else if (bytesEnded) {
        ended = true;
      } else {
        bytes.compact();
        int count = source.read(bytes.array(), bytes.position(), bytes.remaining());
        bytesEnded = count < 0;
        bytes.position(bytes.position() + Math.max(0, count)).flip();
      }
    }
    return false;
  }

  private void changeEncoding() {
    if (guessed && onlyAscii && decoder.charset().equals(UTF_8)) {
      decoder = WINDOWS.newDecoder();
      return;
    }
    String value = String.format(Locale.ROOT, "0x%02X", bytes.get(bytes.position()));
    throw input.fault(
        line,
        "the byte {} is not {}; save the file as UTF-8, or name its encoding with --encoding",
        value,
        decoder.charset());
  }

  /** Rewrites the decoded characters in place. */
  private void tidy() {
    char[] text = chars.array();
    int kept = 0;
    for (int i = 0; i < chars.limit(); i++) {
      char c = text[i];
      char before = previous;
      previous = c;
      if (c >= 0x80) {
        onlyAscii = false;
        checkNotUtf8(before, c);
        if (c == 0xFEFF && (before == 0 || before == '\n' || before == '\r')) {
          continue;
        }
      } else if (c == '\r' || c == '\n') {
        if (c == '\n' && before == '\r') {
          continue;
        }
        c = '\n';
        line++;
      } else if (c == 0) {
        throw input.fault(
            line, "a zero byte: this is not text, or its encoding must be named with --encoding");
      }
      text[kept++] = c;
    }
    chars.limit(kept);
  }

  /** UTF-8's accented letters and punctuation, read as Windows-1252, start with these pairs. */
  private void checkNotUtf8(char first, char second) {
    boolean suspect =
        ((first == 'Ã' || first == 'Â') && second <= 0xBF) || (first == 'â' && second == '€');
    if (suspect && assumedWindows()) {
      throw input.fault(
          line,
          "the text is neither all UTF-8 nor all Windows-1252; save the file as UTF-8, or name its encoding with --encoding");
    }
  }

  private InputException unreadable(IOException e) {
    boolean damaged = e instanceof ZipException || e instanceof EOFException;
    String what = damaged ? "the gzip data is damaged or cut short: " : "cannot be read: ";
    return input.fault(line, what + "{}", Messages.cause(e));
  }

  @Override
  public void close() {
    source.close();
  }
}
