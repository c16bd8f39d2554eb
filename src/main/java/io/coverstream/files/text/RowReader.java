package io.coverstream.files.text;

import io.coverstream.core.names.Limits;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into trimmed cells. With {@link #WORDS} for a separator, any run of spaces and
 * commas splits. Commons CSV takes over for a row with quotes, which may run over several lines.
 */
public final class RowReader {
  public static final char WORDS = ' ';

  /** The separator by which each character is a cell. */
  public static final char EACH = '\0';

  /** Stands for a line break in a quoted cell, where each row has to stay on one line. */
  static final String BREAK = "\u2028";

  /** Room in a row for an id and some padding, beside the largest edge. */
  private static final int SPARE_CELLS = 1_000;

  private final InputFile input;
  private final LineReader lines;
  private final char separator;
  private final Feed feed = new Feed();
  private @Nullable Iterator<CSVRecord> quoted;
  private long number;
  private String text = "";

  public RowReader(InputFile input, LineReader lines, char separator) {
    this.input = input;
    this.lines = lines;
    this.separator = separator;
  }

  /** Returns the next row with anything in it, or null at the end. */
  public @Nullable Row next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      number = lines.number();
      text = line;
      List<String> cells =
          separator == WORDS
              ? words(line)
              : separator == EACH
                  ? characters(line)
                  : line.indexOf('"') < 0 ? plain(line) : quoted(line);
      int width = width(cells);
      boolean numbering = width > 1 && cells.get(0).equals("#");
      if (width > 0 && (numbering || !lines.startsComment(cells.get(0)))) {
        return new Row(number, line, cells.subList(0, width), cells.size());
      }
      lines.countComment();
    }
    return null;
  }

  /** Returns the number of cells without the empty ones at the end. */
  static int width(List<String> cells) {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  private List<String> words(String line) {
    List<String> words = new ArrayList<>();
    int length = line.length();
    int at = 0;
    while (at < length) {
      int start = at;
      if (line.charAt(at) == '"') {
        at = line.indexOf('"', start + 1) + 1;
        if (at == 0 || (at < length && !endsWord(line.charAt(at)))) {
          throw badQuotes();
        }
        add(words, Names.trim(line.substring(start + 1, at - 1)));
        continue;
      }
      while (at < length && !endsWord(line.charAt(at))) {
        at++;
      }
      if (at > start) {
        String word = line.substring(start, at);
        if (word.charAt(0) == '#' && lines.startsComment(word)) {
          break;
        }
        add(words, word);
      }
      at++;
    }
    return words;
  }

  private List<String> characters(String line) {
    List<String> cells = new ArrayList<>();
    Names.trim(line).codePoints().forEach(c -> add(cells, Names.trim(Character.toString(c))));
    return cells;
  }

  private static boolean endsWord(char c) {
    return c == ',' || Names.isSpace(c);
  }

  private List<String> plain(String line) {
    List<String> cells = new ArrayList<>();
    int start = 0;
    for (int end = line.indexOf(separator); end >= 0; end = line.indexOf(separator, start)) {
      add(cells, Names.trim(line.substring(start, end)));
      start = end + 1;
    }
    add(cells, Names.trim(line.substring(start)));
    return cells;
  }

  private List<String> quoted(String line) {
    feed.start(line);
    try {
      if (quoted == null) {
        CSVFormat format =
            CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get();
        quoted = format.parse(feed).iterator();
      }
      List<String> cells = new ArrayList<>();
      for (String cell : quoted.next().values()) {
        add(cells, Names.trim(cell.replace(BREAK, "\n")));
      }
      return cells;
    } catch (IOException | UncheckedIOException e) {
      throw badQuotes();
    }
  }

  private void add(List<String> cells, String cell) {
    input.checkEdgeSize(cells.size() - SPARE_CELLS, number);
    cells.add(cell);
  }

  private InputException badQuotes() {
    return input.fault(number, "a quote is not closed, or text follows it, in '{}'", text);
  }

  /** Gives the CSV parser one line, and further ones only while a quote is open. */
  private final class Feed extends Reader {
    private CharBuffer line = CharBuffer.allocate(0);
    private long rowChars;
    private int rowSeparators;

    void start(String first) {
      rowChars = 0;
      rowSeparators = 0;
      take(first);
    }

    private void take(String next) {
      rowChars += next.length() + 1;
      for (int i = next.indexOf(separator); i >= 0; i = next.indexOf(separator, i + 1)) {
        rowSeparators++;
      }
      boolean wide = rowSeparators > Limits.NODES_PER_EDGE + SPARE_CELLS;
      if (rowChars > LineReader.MAX_CHARS || (wide && lines.number() > number)) {
        throw badQuotes();
      }
      input.checkEdgeSize(rowSeparators - SPARE_CELLS, number);
      line = CharBuffer.wrap(next + '\n');
    }

    @Override
    public int read(char[] into, int offset, int length) {
      if (!line.hasRemaining()) {
        String next = lines.raw();
        if (next == null) {
          return -1;
        }
        take(next);
      }
      int count = Math.min(length, line.remaining());
      line.get(into, offset, count);
      return count;
    }

    @Override
    public void close() {}
  }
}
