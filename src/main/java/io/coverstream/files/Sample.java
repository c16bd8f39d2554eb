package io.coverstream.files;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The start of a file, from which its layout is worked out. */
final class Sample {
  /** Enough for thousands of lines, and for the largest cost table of the OR-Library. */
  static final int CHARS = 1 << 18;

  private static final int MAX_ROWS = 2_000;
  private static final Pattern NUMBERS = Pattern.compile("[0-9 \t,]*+(?:# .*)?");

  /** A row's first line and its cells, without the padding at its end. */
  record Row(long line, String text, List<String> cells) {
    int width() {
      return cells.size();
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    boolean isNumbers() {
      return NUMBERS.matcher(text).matches();
    }

    boolean hasRepeats() {
      List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
      return new HashSet<>(filled).size() < filled.size();
    }
  }

  private final Reading reading;
  private final String text;
  private final boolean whole;
  private final long firstLine;
  private final Map<Character, List<Row>> rows = new HashMap<>();

  /** Takes {@code text} from {@code firstLine} on; {@code whole} says that the file ends there. */
  Sample(Reading reading, String text, boolean whole, long firstLine) {
    this.reading = reading.trial();
    this.text = text;
    this.whole = whole;
    this.firstLine = firstLine;
  }

  Sample from(long line) {
    return new Sample(reading, text, whole, line);
  }

  long firstLine() {
    return firstLine;
  }

  boolean isWhole() {
    return whole;
  }

  /** Returns whether the sample stops for its size, and not at a pause or the end of the file. */
  boolean isFull() {
    return !whole && text.length() >= CHARS;
  }

  /** Returns the text from the first line with data, a last part of a line included. */
  String data() {
    LineReader lines = new LineReader(reading, new StringReader(text), firstLine);
    if (lines.next() == null) {
      return "";
    }
    int start = 0;
    for (long line = 1; line < lines.number(); line++) {
      start = text.indexOf('\n', start) + 1;
    }
    return text.substring(start).stripLeading();
  }

  /** Reads the complete lines, or the part of the first that there is. */
  LineReader lines() {
    int end = whole ? 0 : text.lastIndexOf('\n') + 1;
    return new LineReader(
        reading, new StringReader(end == 0 ? text : text.substring(0, end)), firstLine);
  }

  /** Returns the comment that is nearest above the first data, or "". */
  String leadingComment() {
    LineReader lines = lines();
    return lines.next() == null ? "" : lines.lastComment();
  }

  /** Returns the first lines with data, unsplit. */
  List<String> texts() {
    List<String> texts = new ArrayList<>();
    LineReader lines = lines();
    for (String line = lines.next(); line != null && texts.size() < MAX_ROWS; line = lines.next()) {
      texts.add(Names.trim(line));
    }
    return texts;
  }

  /** Returns the first rows, as far as they can be split by {@code separator}. */
  List<Row> rows(char separator) {
    return rows.computeIfAbsent(separator, this::split);
  }

  private List<Row> split(char separator) {
    List<Row> found = new ArrayList<>();
    RowReader reader = new RowReader(reading, lines(), separator);
    try {
      for (var cells = reader.next();
          cells != null && found.size() < MAX_ROWS;
          cells = reader.next()) {
        found.add(
            new Row(reader.number(), reader.text(), cells.subList(0, RowReader.width(cells))));
      }
    } catch (InputException e) {
      // Either the separator is another, or the real reading will report this.
    }
    return found;
  }

  /** Returns whether nine in ten of {@code rows} pass; a few bad rows are for errors to name. */
  static boolean most(List<Row> rows, Predicate<Row> test) {
    return !rows.isEmpty() && rows.stream().filter(test).count() * 10 >= rows.size() * 9L;
  }

  static <T> List<T> after(List<T> rows, int index) {
    return rows.subList(index + 1, rows.size());
  }
}
