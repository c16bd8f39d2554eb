package io.coverstream.files;

import io.coverstream.core.names.Text;
import io.coverstream.files.Sample.Row;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out the layout of a file with one edge a line and no header that we know. */
final class BasketDetector {
  private static final int MAX_TITLE_ROWS = 5;

  private final Reading reading;
  private final Sample sample;
  private final @Nullable Character separator;

  /** Whether the user has said that this is a file of baskets. */
  private final boolean told;

  BasketDetector(Reading reading, Sample sample, @Nullable Character separator) {
    this.reading = reading;
    this.sample = sample;
    this.separator = separator;
    this.told = reading.options().format() != null;
  }

  Layout detect() {
    if (separator != null) {
      return checked(belowSetOffTitle(separator), separator);
    }
    Sample body = told || reading.options().noHeader() ? sample : belowTitle();
    List<Row> words = body.rows(RowReader.WORDS);
    if (!told && !words.isEmpty() && words.stream().allMatch(Row::isNumbers)) {
      Format format = NumberDetector.detect(reading, body);
      return format == Format.LINES
          ? checked(body, RowReader.WORDS)
          : Layout.of(format, body.firstLine());
    }
    if (!told && !words.isEmpty() && areListedWords(words)) {
      return Layout.of(Format.LINES, body.firstLine());
    }
    char found = Separators.detect(reading, sample);
    boolean wholeLines =
        sample.texts().stream().anyMatch(line -> line.contains(" ") && reading.isListed(line));
    if (found == RowReader.WORDS && (told || wholeLines)) {
      found = ',';
    } else if (found == RowReader.WORDS) {
      checkNotOneColumn(words);
    } else if (!told) {
      checkSpacesAreInNames(found);
    }
    return checked(belowSetOffTitle(found), found);
  }

  /**
   * Where every word is a listed node, and no listed node could be several, nothing is in doubt.
   */
  private boolean areListedWords(List<Row> words) {
    List<String> listed = reading.options().nodes();
    return listed != null
        && listed.stream().noneMatch(name -> name.contains(" ") || name.contains(","))
        && words.stream().allMatch(row -> row.cells().stream().allMatch(reading::isListed));
  }

  /** Returns the sample without a title: names that never recur, above the only blank line. */
  private Sample belowSetOffTitle(char found) {
    List<Row> rows = sample.rows(found);
    int[] gaps =
        IntStream.range(1, rows.size())
            .filter(i -> rows.get(i).line() > rows.get(i - 1).line() + 1)
            .toArray();
    if (reading.options().noHeader()
        || gaps.length != 1
        || gaps[0] > MAX_TITLE_ROWS
        || rows.size() < gaps[0] + MAX_TITLE_ROWS) {
      return sample;
    }
    List<Row> title = rows.subList(0, gaps[0]);
    List<String> below = rows.stream().skip(gaps[0]).flatMap(row -> row.cells().stream()).toList();
    Set<String> names = new HashSet<>(below);
    boolean prose =
        title.get(0).text().strip().contains(" ") && title.get(0).text().matches(".*\\p{L}{3}.*");
    if (!prose
        || names.size() * 2 > below.size()
        || title.stream()
            .flatMap(row -> row.cells().stream())
            .anyMatch(name -> !name.isEmpty() && names.contains(name))) {
      return sample;
    }
    noteTitle(reading, title);
    return sample.from(rows.get(gaps[0]).line());
  }

  /** Returns the sample without the words above a file of numbers, which can only be a title. */
  private Sample belowTitle() {
    List<Row> rows = sample.rows(RowReader.WORDS);
    int title = (int) rows.stream().takeWhile(row -> !row.isNumbers()).count();
    List<Row> body = rows.subList(title, rows.size());
    if (title == 0
        || title > MAX_TITLE_ROWS
        || body.size() < 3
        || !body.stream().allMatch(Row::isNumbers)) {
      return sample;
    }
    Row last = rows.get(title - 1);
    if (last.width() > 1 && Sample.most(body, row -> row.width() == last.width())) {
      throw unknownHeader(last);
    }
    for (Row row : rows.subList(0, title)) {
      boolean prose = row.cells().stream().filter(Names::isDigits).count() * 2 <= row.width();
      if (!prose || row.cells().stream().noneMatch(word -> word.matches("\\p{L}{3}.*"))) {
        return sample;
      }
    }
    noteTitle(reading, rows.subList(0, title));
    return sample.from(body.get(0).line());
  }

  static void noteTitle(Reading reading, List<Row> title) {
    if (!title.isEmpty()) {
      List<String> lines = title.stream().map(row -> Names.trim(row.text())).toList();
      reading.note("Skipped as a title: " + Words.some(lines) + ".");
    }
  }

  private void checkNotOneColumn(List<Row> words) {
    if (Detector.hasExtension(reading, "csv", "tsv")) {
      for (Row row : words) {
        if (row.width() > 1) {
          throw spacesInDoubt(row.line(), Names.trim(row.text()));
        }
      }
    }
  }

  /** "whole milk" is a name; "a b", in a file where a and b are nodes too, may well be two. */
  private void checkSpacesAreInNames(char found) {
    List<Row> rows = sample.rows(found);
    Set<String> cells = new HashSet<>();
    Map<String, Long> spaced = new LinkedHashMap<>();
    for (Row row : rows) {
      cells.addAll(row.cells());
      for (String cell : row.cells()) {
        if (cell.indexOf(' ') >= 0 && !row.text().contains('"' + cell + '"')) {
          spaced.putIfAbsent(cell, row.line());
        }
      }
    }
    spaced.keySet().removeIf(reading::isListed);
    boolean seldomSplit = rows.stream().filter(row -> row.width() > 1).count() * 10 < rows.size();
    // Split by spaces too, the same few words would make up all these cells.
    long words =
        spaced.keySet().stream()
            .flatMap(cell -> Arrays.stream(cell.split(" +")))
            .distinct()
            .count();
    long uses =
        rows.stream().flatMap(row -> row.cells().stream()).filter(spaced::containsKey).count();
    boolean recombined = words * 2 < spaced.size() && uses < spaced.size() * 2L;
    List<String> doubtful =
        spaced.keySet().stream()
            .filter(
                cell ->
                    seldomSplit
                        || recombined
                        || Arrays.stream(cell.split(" +"))
                            .allMatch(word -> cells.contains(word) || Names.isDigits(word)))
            .toList();
    if (doubtful.size() * 2 > spaced.size()) {
      throw spacesInDoubt(spaced.getOrDefault(doubtful.get(0), 1L), doubtful.get(0));
    }
  }

  private InputException spacesInDoubt(long line, String text) {
    return reading.fault(
        line,
        Text.quote(text)
            + " may be one node or several; pass --format csv if names hold spaces, or --format"
            + " lines if spaces split them");
  }

  /** Returns the layout, unless the rows look more like a table than like baskets. */
  private Layout checked(Sample body, char found) {
    List<Row> rows = body.rows(found);
    if (!told && !rows.isEmpty() && !reading.options().noHeader()) {
      checkNoLoneHeader(rows);
    }
    if (!told && rows.size() > 1) {
      checkNotMatrix(rows);
      if (!reading.options().noHeader()) {
        checkNoHeader(rows, found);
      }
      noteIdColumn(rows);
    }
    Format format = found == RowReader.WORDS ? Format.LINES : Format.CSV;
    return new Layout(format, found, body.firstLine(), null);
  }

  private void checkNotMatrix(List<Row> rows) {
    Predicate<Row> binary =
        row ->
            row.hasRepeats() && Sample.after(row.cells(), 0).stream().allMatch(TableReader::isMark);
    if (Sample.most(rows, row -> row.width() >= 3 && binary.test(row))) {
      throw reading.fault(
          rows.get(0).line(),
          "this looks like a 0/1 matrix with no header; pass --format matrix --no-header, or"
              + " --format lines if 0 and 1 are nodes");
    }
  }

  /** What is left of a table that has lost its rows, or all its columns but one. */
  private void checkNoLoneHeader(List<Row> rows) {
    Row first = rows.get(0);
    if (ColumnNames.isOurOwn(first.cell(0))
        && !reading.isListed(first.cell(0))
        && (rows.size() == 1 || first.width() == 1)) {
      throw unknownHeader(first);
    }
  }

  /** A row of words that never come again, above rows of its own width, heads a table. */
  private void checkNoHeader(List<Row> rows, char found) {
    for (int i = 0; i < Math.min(MAX_TITLE_ROWS, rows.size() - 1); i++) {
      Row header = rows.get(i);
      List<Row> body = Sample.after(rows, i);
      Set<String> names = new HashSet<>(header.cells());
      names.remove("");
      Set<String> recurring = new HashSet<>();
      body.forEach(row -> row.cells().stream().filter(names::contains).forEach(recurring::add));
      if (found != RowReader.WORDS
          && ColumnNames.isOurOwn(header.cell(0))
          && !recurring.contains(header.cell(0))
          && header.width() > 1) {
        throw unknownHeader(header);
      } else if (!recurring.isEmpty()) {
        return;
      }
      boolean words = names.stream().allMatch(name -> name.matches("\\p{L}\\P{N}{2,}"));
      boolean even = body.size() >= 3 && Sample.most(body, row -> row.width() == header.width());
      boolean overNumbers =
          IntStream.range(0, header.width())
              .anyMatch(
                  c ->
                      !hasDigit(header.cell(c)) && Sample.most(body, row -> hasDigit(row.cell(c))));
      boolean known = names.stream().anyMatch(ColumnNames::isKnown);
      boolean table = known || (even && (words || overNumbers));
      if (header.width() > 1 && found != RowReader.WORDS && table) {
        throw unknownHeader(header);
      } else if (header.width() > 1 && even) {
        return;
      }
    }
  }

  private static boolean hasDigit(String text) {
    return text.chars().anyMatch(Character::isDigit);
  }

  private InputException unknownHeader(Row header) {
    return reading.fault(
        header.line(),
        Words.some(header.cells())
            + " looks like a header; name its columns with --edge-column and --node-column, pass"
            + " --skip "
            + header.line()
            + " if each row below is an edge, or --no-header if this one is too");
  }

  private void noteIdColumn(List<Row> rows) {
    Set<String> first = new HashSet<>();
    Set<String> rest = new HashSet<>();
    for (Row row : rows) {
      first.add(row.cell(0));
      rest.addAll(Sample.after(row.cells(), 0));
    }
    if (first.size() < 3 || rest.isEmpty() || !Collections.disjoint(first, rest)) {
      return;
    }
    boolean unique = first.size() == rows.size();
    if (unique || rows.stream().allMatch(row -> row.width() == 2)) {
      reading.note(
          "Took the first column for nodes. If it holds edge ids, pass --format "
              + (unique ? Format.LIST : Format.PAIRS)
              + " --no-header.");
    }
  }
}
