package io.coverstream.files.text;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The start of a file, from which its layout is worked out.
 *
 * @param whole whether the file ends where the text does
 * @param firstLine the first line that counts
 */
public record Sample(InputFile input, String text, boolean whole, long firstLine) {
  /** Enough for thousands of lines, and for the largest cost table of the OR-Library. */
  public static final int CHARS = 1 << 18;

  public static final int MAX_ROWS = 2_000;

  public static Sample of(InputFile input, String text, boolean whole) {
    long skip = Long.parseLong(input.options().flags().getOrDefault(Flag.SKIP, "0"));
    return new Sample(input, text, whole, skip + 1);
  }

  public Sample from(long line) {
    return new Sample(input, text, whole, line);
  }

  /** Returns the text from the first line with data, a last part of a line included. */
  public String data() {
    LineReader lines = new LineReader(input, new StringReader(text), firstLine);
    long above = lines.next() == null ? Long.MAX_VALUE : lines.number() - 1;
    return text.lines().skip(above).collect(Collectors.joining("\n")).stripLeading();
  }

  /** Returns the complete lines, or the part of the first that there is. */
  public String complete() {
    int end = whole ? 0 : text.lastIndexOf('\n') + 1;
    return end == 0 ? text : text.substring(0, end);
  }

  public LineReader lines() {
    return new LineReader(input, new StringReader(complete()), firstLine);
  }

  /** Returns the comment that is nearest above the first data, or "". */
  public String leadingComment() {
    LineReader lines = lines();
    return lines.next() == null ? "" : lines.lastComment();
  }

  /** Returns the numbers of the blank lines. */
  public NavigableSet<Long> blankLines() {
    List<String> all = text.lines().toList();
    return LongStream.rangeClosed(1, all.size())
        .filter(number -> LineReader.isBlank(all.get((int) number - 1)))
        .boxed()
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Returns the first lines with data, unsplit. */
  public Stream<String> texts() {
    LineReader lines = lines();
    return Stream.generate(lines::next)
        .limit(MAX_ROWS)
        .takeWhile(Objects::nonNull)
        .map(Names::trim);
  }

  /** Returns the first rows, as far as they can be split by {@code separator}. */
  public List<Row> rows(char separator) {
    List<Row> rows = new ArrayList<>();
    RowReader reader = new RowReader(input, lines(), separator);
    try {
      for (Row row = reader.next(); row != null && rows.size() < MAX_ROWS; row = reader.next()) {
        rows.add(row);
      }
    } catch (InputException e) {
      // Either the separator is another, or the real reading will report this.
    }
    return rows;
  }

  /** Returns the share of {@code items} that pass, from 0 to 1; 0 if there are none. */
  public static <T> double share(Collection<T> items, Predicate<T> test) {
    return items.stream().filter(test).count() / Math.max(1.0, items.size());
  }

  /** Returns whether nine in ten of {@code items} pass; a few bad rows are for errors to name. */
  public static <T> boolean nearlyAll(Collection<T> items, Predicate<T> test) {
    return share(items, test) >= 0.9;
  }

  public static <T> List<T> after(List<T> items, int index) {
    return items.subList(Math.min(index + 1, items.size()), items.size());
  }
}
