package io.coverstream.core.names;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;

/** Makes users' text safe to show in a message, a log line or a terminal. */
public final class Text {
  private static final int QUOTED_CODE_POINTS = 80;

  private Text() {}

  /** Returns the start of {@code text}, {@link #printable} and in single quotes. */
  public static String quote(CharSequence text) {
    String whole = text.toString();
    if (whole.codePointCount(0, whole.length()) <= QUOTED_CODE_POINTS) {
      return "'" + printable(whole) + "'";
    }
    String start = whole.substring(0, whole.offsetByCodePoints(0, QUOTED_CODE_POINTS));
    return "'" + printable(start) + "...'";
  }

  /** Returns one word of a shell command that stands for exactly this text. */
  public static String shellWord(String text) {
    if (text.matches("[\\w@%+=:,./-]+")) {
      return text;
    } else if (printable(text).equals(text)) {
      return "'" + text.replace("'", "'\\''") + "'";
    }
    StringBuilder bytes = new StringBuilder("$'");
    for (byte each : text.getBytes(UTF_8)) {
      boolean plain = each >= ' ' && each <= '~' && each != '\'' && each != '\\';
      bytes.append(plain ? (char) each : String.format(Locale.ROOT, "\\%03o", each & 0xFF));
    }
    return bytes + "'";
  }

  /** Returns a flag with its value, quoted for a POSIX shell. */
  public static String shellFlag(String flag, String value) {
    // As a word of its own, a value that starts with a dash would be taken for a flag.
    return flag + (value.startsWith("-") ? "=" : " ") + shellWord(value);
  }

  /** Escapes the characters that would break a line, move the cursor or reorder the text. */
  public static String printable(CharSequence text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            out.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
        default -> out.append(c);
      }
    }
    return out.toString();
  }
}
