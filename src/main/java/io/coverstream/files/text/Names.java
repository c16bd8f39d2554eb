package io.coverstream.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.names.Limits;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.MurmurHash3;

/** The rules by which two spellings are the same name. */
public final class Names {
  private static final char NO_BREAK_SPACE = 0xA0;
  private static final Pattern NUMBER = Pattern.compile("([+-]?)0*([0-9]+)(?:\\.0*)?");
  private static final Pattern SPACES = Pattern.compile("\\s+");

  private Names() {}

  /** Returns whether {@code name} is short, trimmed, printable ASCII, and so needs no work. */
  static boolean isPlain(String name) {
    int length = name.length();
    if (length == 0 || length > Limits.NAME_BYTES) {
      return false;
    }
    for (int i = 0; i < length; i++) {
      char c = name.charAt(i);
      if (c < ' ' || c > '~') {
        return false;
      }
    }
    return name.charAt(0) != ' ' && name.charAt(length - 1) != ' ';
  }

  /** Includes no-break and zero-width spaces, a stray byte-order mark and DOS's end of file. */
  public static boolean isSpace(char c) {
    if (c > ' ' && c <= '~') {
      return false;
    }
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == 0xFEFF
        || c == 0x200B
        || c == 0x1A;
  }

  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (end > start && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  public static String normalize(String name) {
    return Normalizer.normalize(trim(name).replace(NO_BREAK_SPACE, ' '), Normalizer.Form.NFC);
  }

  public static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /**
   * Returns what is left without case, width, runs of spaces, leading zeros and a final "." or
   * ".0".
   */
  public static String likeness(String name) {
    if (isDigits(name) && name.charAt(0) != '0') {
      return name;
    }
    String folded = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    Matcher number = NUMBER.matcher(folded);
    if (number.matches()) {
      return (number.group(1).equals("-") ? "-" : "") + number.group(2);
    }
    return SPACES
        .matcher(folded.endsWith(".") ? folded.substring(0, folded.length() - 1) : folded)
        .replaceAll(" ");
  }

  /**
   * Returns 128 bits that depend only on the name. Fingerprints rest on them, so they are fixed.
   */
  public static long[] hash(String name) {
    return MurmurHash3.hash128x64(name.getBytes(UTF_8));
  }
}
