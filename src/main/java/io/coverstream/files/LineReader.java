package io.coverstream.files;

import java.io.IOException;
import java.io.Reader;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Hands out the lines that hold data, trimmed of nothing, and counts those that it passes over. */
final class LineReader {
  /** Room for the largest edge with UUIDs for names, yet small enough for a 32 MB heap. */
  static final int MAX_CHARS = 4_000_000;

  private static final String USUAL_COMMENTS = "#%";

  private final Reading reading;
  private final Reader in;
  private final long firstLine;
  private final String markers;
  private final boolean markersGiven;
  private final char[] buffer = new char[1 << 13];
  private int position;
  private int limit;
  private boolean ended;
  private long number;
  private long comments;
  private String lastComment = "";
  private long doubtfulLine;
  private char doubtfulMarker;
  private char rowSeparator;
  private boolean sawData;

  /** Reads {@code in}, passing over the lines before {@code firstLine}. */
  LineReader(Reading reading, Reader in, long firstLine) {
    this.reading = reading;
    this.in = in;
    this.firstLine = firstLine;
    String given = reading.options().comments();
    this.markersGiven = given != null;
    this.markers = given == null ? USUAL_COMMENTS : given;
  }

  /** Returns the number of the last line read, from 1. */
  long number() {
    return Math.max(1, number);
  }

  boolean ended() {
    return ended;
  }

  long comments() {
    return comments;
  }

  String lastComment() {
    return lastComment;
  }

  /** From now on, refuses a line such as {@code #12,milk}, which may be a comment or a row. */
  void doubtCommentsWith(char separator, boolean afterHeader) {
    rowSeparator = separator;
    sawData |= afterHeader;
  }

  /** Returns the next line that is neither blank nor a comment, or null at the end. */
  @Nullable String next() {
    for (String line = raw(); line != null; line = raw()) {
      if (number >= firstLine && !isBlank(line) && !skipComment(Names.trim(line))) {
        sawData = true;
        return line;
      }
    }
    return null;
  }

  /** A spreadsheet saves an empty row as separators alone, and a report rules one with dashes. */
  private static boolean isBlank(String line) {
    boolean rule = false;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '-' || c == '=') {
        rule = true;
      } else if (!Names.isSpace(c) && ",;|\"".indexOf(c) < 0) {
        return false;
      }
    }
    return !rule || line.contains("---") || line.contains("===") || line.matches("-([,;\t]-)++");
  }

  private boolean skipComment(String line) {
    boolean aside = !markersGiven && (line.startsWith("// ") || line.startsWith("```"));
    if (!aside && markers.indexOf(line.charAt(0)) < 0) {
      return false;
    }
    if (!markersGiven && line.length() > 1 && Character.isLetterOrDigit(line.charAt(1))) {
      doubtfulLine = number;
      doubtfulMarker = line.charAt(0);
      boolean likeRow = sawData && rowSeparator != 0 && line.indexOf(rowSeparator) >= 0;
      if (likeRow || Pattern.compile("[ \t,;]" + doubtfulMarker + "\\w").matcher(line).find()) {
        throw doubt();
      }
    }
    comments++;
    lastComment = line;
    return true;
  }

  /** Returns whether a word or cell starts a comment that runs to the end of its line. */
  boolean startsComment(String text) {
    return markers.indexOf('#') >= 0 && (text.equals("#") || text.startsWith("# "));
  }

  /** Counts a comment that only showed itself once the line was split. */
  void countComment() {
    comments++;
  }

  /** Refuses the file if names start with {@code marker}, and so did a line taken for a comment. */
  void checkNamesMayStartWith(char marker) {
    if (doubtfulLine > 0 && marker == doubtfulMarker) {
      throw doubt();
    }
  }

  private InputException doubt() {
    return reading.fault(
        doubtfulLine,
        "this line starts with '"
            + doubtfulMarker
            + "' but looks like data; pass --comments none to read such lines, or --comments '"
            + doubtfulMarker
            + "' to skip them");
  }

  /** Returns the next line whatever it holds, or null at the end. */
  @Nullable String raw() {
    StringBuilder start = null;
    while (position < limit || fill()) {
      int from = position;
      while (position < limit && buffer[position] != '\n') {
        position++;
      }
      int length = position - from;
      if (position < limit && start == null) {
        position++;
        number++;
        return new String(buffer, from, length);
      }
      start = start == null ? new StringBuilder() : start;
      if (start.length() + length > MAX_CHARS) {
        throw reading.fault(
            number + 1, "the line is longer than " + Words.count(MAX_CHARS, "character"));
      }
      start.append(buffer, from, length);
      if (position < limit) {
        position++;
        break;
      }
    }
    if (start == null) {
      ended = true;
      return null;
    }
    number++;
    return start.toString();
  }

  private boolean fill() {
    try {
      position = 0;
      limit = Math.max(0, in.read(buffer, 0, buffer.length));
      return limit > 0;
    } catch (IOException e) {
      throw reading.fault(number + 1, "cannot be read: " + ByteInput.describe(e));
    }
  }
}
