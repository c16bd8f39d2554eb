package io.coverstream.files.text;

import java.io.IOException;
import java.io.Reader;
import java.util.regex.Pattern;
import org.apache.commons.io.input.UnsynchronizedBufferedReader;
import org.jspecify.annotations.Nullable;

/** Hands out the lines that hold data, trimmed of nothing, and counts those that it passes over. */
public final class LineReader {
  /** Room for the largest edge with UUIDs for names, yet small enough for a 32 MB heap. */
  static final int MAX_CHARS = 4_000_000;

  private static final String USUAL_COMMENTS = "#%";

  private final InputFile input;
  private final Reader in;
  private final long firstLine;
  private final String markers;
  private final boolean markersGiven;
  private boolean ended;
  private long number;
  private long comments;
  private String lastComment = "";
  private long doubtfulLine;
  private char doubtfulMarker;
  private char rowSeparator;
  private boolean sawData;

  /** Reads {@code in}, passing over the lines before {@code firstLine}. */
  public LineReader(InputFile input, Reader in, long firstLine) {
    this.input = input;
    this.in = new UnsynchronizedBufferedReader(in);
    this.firstLine = firstLine;
    String given = input.get(Flag.COMMENTS);
    this.markersGiven = given != null;
    this.markers = given == null ? USUAL_COMMENTS : given.equals(Flag.NONE) ? "" : given;
  }

  /** Returns the number of the last line read, from 1. */
  public long number() {
    return Math.max(1, number);
  }

  public boolean ended() {
    return ended;
  }

  public long comments() {
    return comments;
  }

  public String lastComment() {
    return lastComment;
  }

  /** From now on, refuses a line such as {@code #12,milk}, which may be a comment or a row. */
  public void doubtCommentsWith(char separator, boolean afterHeader) {
    rowSeparator = separator;
    sawData |= afterHeader;
  }

  /** Returns the next line that is neither blank nor a comment, or null at the end. */
  public @Nullable String next() {
    for (String line = raw(); line != null; line = raw()) {
      if (number >= firstLine && !isBlank(line) && !skipComment(Names.trim(line))) {
        sawData = true;
        return line;
      }
    }
    return null;
  }

  /** A spreadsheet saves an empty row as separators alone, and a report rules one with dashes. */
  static boolean isBlank(String line) {
    boolean rule = false;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '-' || c == '=') {
        rule = true;
      } else if (!Names.isSpace(c) && ",;|:+\"".indexOf(c) < 0) {
        return false;
      }
    }
    return (!rule && !line.contains(":") && !line.contains("+"))
        || line.contains("---")
        || line.contains("===")
        || line.matches("-([,;\t]-)++");
  }

  private boolean skipComment(String line) {
    boolean aside = !markersGiven && (line.startsWith("// ") || line.startsWith("```"));
    // A column of row numbers is often headed "#".
    boolean header = !markersGiven && !sawData && line.matches("#[,;\t].*[\\p{L}].*");
    if (header || (!aside && markers.indexOf(line.charAt(0)) < 0)) {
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
  public void checkNamesMayStartWith(char marker) {
    if (doubtfulLine > 0 && marker == doubtfulMarker) {
      throw doubt();
    }
  }

  private InputException doubt() {
    return input
        .fault(doubtfulLine, "this line starts with '{}' but looks like data", doubtfulMarker)
        .or(Flag.COMMENTS, Flag.NONE, doubtfulMarker);
  }

  /** Returns the next line whatever it holds, or null at the end. */
  @Nullable String raw() {
    StringBuilder line = new StringBuilder();
    try {
      int next;
      while ((next = in.read()) >= 0 && next != '\n') {
        if (line.append((char) next).length() > MAX_CHARS) {
          throw input.fault(number + 1, "the line is longer than {character}", MAX_CHARS);
        }
      }
      ended = next < 0 && line.isEmpty();
      number += ended ? 0 : 1;
      return ended ? null : line.toString();
    } catch (IOException e) {
      throw input.fault(number + 1, "cannot be read: {}", Messages.cause(e));
    }
  }
}
