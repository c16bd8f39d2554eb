package io.coverstream.files.table;

import io.coverstream.files.formats.NumberDetector;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Names;
import io.coverstream.files.text.Note;
import io.coverstream.files.text.ReadOptions;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.Sample;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks that rows with no header fit the reading as baskets: an edge a row, a node a cell. */
final class BasketDetector {
  /**
   * With fewer rows, a column of baskets is often unique by chance; of words, with twice as many.
   */
  private static final int CONVINCING_ROWS = 4;

  private BasketDetector() {}

  /** Returns the layout; {@code given} says that the only one of {@code separators} was named. */
  static Layout detect(Sample sample, List<Character> separators, boolean given) {
    List<Row> split = separators.isEmpty() ? List.of() : sample.rows(separators.get(0));
    Map<Flag, String> skip = Titles.skip(sample, split);
    try {
      return detect(sample, separators, given, skip);
    } catch (InputException fault) {
      // The trial of that flag finds the readings of the rows below the title.
      throw skip.isEmpty()
          ? fault
          : new InputException(fault.line(), new Note(fault.note().text(), List.of(skip)));
    }
  }

  private static Layout detect(
      Sample sample, List<Character> separators, boolean given, Map<Flag, String> skip) {
    InputFile input = sample.input();
    boolean guess = input.format() == null && !given;
    List<Row> words = guess ? Titles.below(sample, sample.rows(RowReader.WORDS), true) : List.of();
    boolean numbers = !words.isEmpty() && words.stream().allMatch(Row::isNumbers);
    if (!numbers && areListed(input, words)) {
      return Layout.of(input, Format.LINES, RowReader.WORDS, sample.firstLine());
    } else if (!numbers && separators.size() > 1) {
      long line = sample.rows(separators.get(0)).get(0).line();
      throw Separators.doubt(input, line, "the lines", separators, Flag.SEPARATOR);
    }
    boolean wholeLines =
        !guess || sample.texts().anyMatch(line -> line.contains(" ") && input.isListed(line));
    char separator =
        numbers
            ? RowReader.WORDS
            : !separators.isEmpty() ? separators.get(0) : wholeLines ? ',' : RowReader.WORDS;
    List<Row> all = sample.rows(separator);

    List<Row> rows = numbers ? words : Titles.below(sample, all, false);
    Titles.note(input, all.subList(0, all.size() - rows.size()));
    Sample body = rows.size() < all.size() ? sample.from(rows.get(0).line()) : sample;
    Format format =
        numbers
            ? NumberDetector.detect(input, body, rows)
            : separator == RowReader.WORDS ? Format.LINES : Format.CSV;
    Layout layout = Layout.of(input, format, separator, body.firstLine());
    boolean baskets = format == Format.LINES || format == Format.CSV;
    layout =
        baskets && input.format() == null && rows.size() > 1
            ? checked(input, layout, rows, skip)
            : layout;
    if (guess && !numbers) {
      checkSpaces(input, rows, separator);
    }
    return layout;
  }

  /**
   * Where every word is a listed node, and no listed node could be several, nothing is in doubt.
   */
  private static boolean areListed(InputFile input, List<Row> words) {
    List<String> listed = input.options().nodes();
    return listed != null
        && !words.isEmpty()
        && listed.stream().noneMatch(name -> name.contains(" ") || name.contains(","))
        && words.stream().allMatch(row -> row.cells().stream().allMatch(input::isListed));
  }

  /** "whole milk" is a name; "a b", in a file where a and b are nodes too, may well be two. */
  private static void checkSpaces(InputFile input, List<Row> rows, char separator) {
    boolean words = separator == RowReader.WORDS;
    Set<String> cells =
        rows.stream().flatMap(row -> row.cells().stream()).collect(Collectors.toSet());
    boolean doubtful =
        words
            ? input.hasExtension("csv|tsv")
            : Sample.share(rows, row -> row.width() > 1) < 0.1
                || Lists.mobility(cells, RowReader.WORDS) > 0.75;
    for (Row row : doubtful ? rows : List.<Row>of()) {
      for (String cell : words && row.width() > 1 ? List.of(Names.trim(row.text())) : row.cells()) {
        if (cell.contains(" ") && !row.text().contains('"' + cell + '"') && !input.isListed(cell)) {
          throw input
              .fault(row.line(), "'{}' may be one node or several", cell)
              .or(Flag.FORMAT, Format.CSV, Format.LINES);
        }
      }
    }
  }

  /**
   * Returns the layout, unless the rows look more like a table with no header than like baskets.
   */
  private static Layout checked(
      InputFile input, Layout baskets, List<Row> rows, Map<Flag, String> skip) {
    Table table = new Table(baskets.separator(), null, rows);
    Column first = table.columns.get(0);
    boolean apart = table.columns.size() > 1 && table.shared(first) == 0;
    boolean labels = apart && first.isUnique() && table.body.size() == rows.size();
    boolean two = apart && rows.stream().allMatch(row -> row.width() == 2);
    if (labels && baskets.transposed()) {
      TableLayout lists =
          new TableLayout(
              table,
              List.of(first),
              table.columns.subList(1, 2),
              true,
              null,
              List.of(),
              Marks.of(input, Set.of()));
      return new Layout(Format.LIST, baskets.separator(), baskets.firstLine(), true, lists);
    }
    Map<Flag, String> asTable =
        Map.of(Flag.FORMAT, (labels ? Format.LIST : Format.PAIRS).toString(), Flag.NO_HEADER, "");
    String objection = objection(input, table, rows, labels, two);
    if (objection != null) {
      InputException fault =
          input.fault(table.line(), "this looks like a table with no header, since {}", objection);
      fault =
          fault
              .or(labels || two ? List.of(asTable) : List.of())
              .or(labels ? List.of(Map.of(Flag.TRANSPOSE, "")) : List.of());
      throw LayoutDetector.offer(input, table, fault).or(Flag.FORMAT, baskets.format());
    } else if (WordDoubts.note(input, table, rows)) {
      return baskets;
    } else if ((labels || two || (apart && startsWithPairs(table))) && first.values().size() >= 3) {
      input.doubt(
          List.of(ReadOptions.of(asTable).with(skip).flags()),
          "Took the first column for nodes, but it may hold the edges' ids.");
    }
    return baskets;
  }

  /** Returns whether the second column has values of its own, and one row for each with an id. */
  private static boolean startsWithPairs(Table table) {
    List<Column> pair = table.columns.subList(0, 2);
    return pair.get(1).isFull()
        && table.shared(pair.get(1)) == 0
        && !table.varies(table.columns, pair);
  }

  private static @Nullable String objection(
      InputFile input, Table table, List<Row> rows, boolean labels, boolean two) {
    List<Column> rest = Sample.after(table.columns, 0);
    boolean even = Sample.nearlyAll(rows, row -> row.padded() == rows.get(0).padded());
    boolean levels =
        even
            && Sample.nearlyAll(rest, c -> c.share(CellType::isMark) == 1)
            && Sample.share(rest, Column::hasOff) > 0.5;
    if (rest.size() >= 2
        && (levels || Sample.nearlyAll(rest, Column::isBinary))
        && Sample.share(rows, Row::hasRepeats) >= (even ? 0.6 : 0.9)) {
      return "its rows repeat marks such as 0 and 1, as those of a matrix do";
    } else if (input.options().nodes() != null
        || input.options().minDegree() > 1
        || table.columns.stream().allMatch(Column::isNumeric)) {
      // Those flags leave out ids and dates, and plain numbers show nothing of their meaning.
      return null;
    }
    boolean repeats =
        table.columns.stream()
            .anyMatch(c -> c.values().size() < c.cells.size() || table.shared(c) > 0);
    boolean numbered =
        labels && rest.stream().allMatch(c -> c.isNumeric() != table.columns.get(0).isNumeric());
    int enough = table.separator == RowReader.WORDS ? 2 * CONVINCING_ROWS : CONVINCING_ROWS;
    boolean convincing = repeats && (rows.size() >= enough || numbered);
    boolean cells = even && table.separator != RowReader.WORDS;
    if (cells
        && convincing
        && Sample.share(rows, Row::hasGapsOrRepeats) >= 0.6
        && Sample.share(rows, Row::hasRepeats) >= 0.25) {
      return "its rows have gaps and repeat their cells";
    }
    for (Column column : table.where(c -> c.isFull() && table.shared(c) == 0)) {
      if (column.isDates() && table.columns.stream().anyMatch(c -> !c.isBlank() && !c.isDates())) {
        return column + " holds dates or times";
      } else if (convincing && column.isUnique() && (column.index == 0 ? labels : cells)) {
        return "no value of " + column + " occurs twice";
      } else if (cells
          && rows.size() > 2
          && (column.isList()
              || (convincing && column.isNumeric())
              || (column.isBinary() && column.saysNo() && column.cells.get(0).length() > 1))) {
        return column + " holds lists, numbers or marks";
      }
    }
    return two && cells && convincing ? "its two columns share no value" : null;
  }
}
