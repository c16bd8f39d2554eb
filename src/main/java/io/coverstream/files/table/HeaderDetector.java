package io.coverstream.files.table;

import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.Sample;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the header below any title, by how a row differs from the columns under it. */
final class HeaderDetector {
  /** What a row looks like. */
  enum Verdict {
    DATA,
    NO_EVIDENCE,
    MAYBE_HEADER,
    HEADER
  }

  private static final int MAX_TITLE_ROWS = 10;

  /** A row of values this unlikely in their columns is a header. */
  private static final double UNLIKELY = 0.05;

  private HeaderDetector() {}

  /** Returns the table below the row that is most likely its header. */
  static Table find(Sample sample, char separator, List<Row> rows) {
    // NumPy and others write the header as a comment: "# edge,node".
    String comment = sample.leadingComment().replaceFirst("^[#%]+\\s*", "");
    List<String> names = List.of(comment.split(Pattern.quote("" + separator)));
    if (names.size() == 2
        && names.stream().allMatch(ColumnName.OWN::matches)
        && !isKnown(rows.get(0))) {
      return new Table(separator, new Row(rows.get(0).line() - 1, comment, names, 2), rows);
    }
    List<Row> top = rows.subList(0, Math.min(rows.size(), MAX_TITLE_ROWS + 1));
    int widest = top.stream().mapToInt(row -> row.filled().size()).max().orElse(0);
    Table best = null;
    for (int i = 0; i < top.size(); i++) {
      Row row = top.get(i);
      int filled = row.filled().size();
      if (filled * 2 <= widest && row.width() < widest && !isKnown(row)) {
        continue;
      }
      Table table = new Table(separator, row, Sample.after(rows, i));
      if (top.stream().limit(i).anyMatch(above -> above.filled().stream().allMatch(table::holds))) {
        break;
      }
      boolean header = verdict(table) == Verdict.HEADER;
      best = best == null || header ? table : best;
      // A title may be nearly as wide as the header below it.
      boolean fuller =
          i + 1 < top.size()
              && top.get(i + 1).filled().size() > filled + (row.cell(0).isEmpty() ? 1 : 0)
              && !isKnown(row);
      if (!fuller && (header || filled == widest)) {
        break;
      }
    }
    return best != null ? best : new Table(separator, rows.get(0), Sample.after(rows, 0));
  }

  private static boolean isKnown(Row row) {
    return row.width() == 1
        ? ColumnName.OWN.matches(row.cell(0))
        : row.filled().stream().allMatch(ColumnName::isKnown);
  }

  /**
   * Each heading votes. One of another type than its column, or a known word, is for a header; one
   * that recurs, or is a number or a date, is against. With no votes, what counts is how seldom the
   * columns hold values that occur only once.
   */
  static Verdict verdict(Table table) {
    Row header = Objects.requireNonNull(table.header);
    List<Column> named = table.where(c -> !c.name.isEmpty());
    Column corner = table.columns.get(0);
    boolean words = table.separator == RowReader.WORDS;
    boolean mayBeKnown = !words || isKnown(header);
    boolean grid = table.grid;
    if (header.width() == 1 || table.body.isEmpty()) {
      boolean known =
          corner.is(ColumnName.OWN) || (header.width() > 1 && corner.is(ColumnName.PERSON));
      return known && mayBeKnown && !table.holds(corner.name)
          ? Verdict.HEADER
          : Verdict.NO_EVIDENCE;
    }
    // A known word in the corner comes again only where another table begins.
    boolean cornered =
        corner.isFull()
            && !corner.isBinary()
            && !table.isShared(corner.name)
            && (corner.name.isEmpty() || ColumnName.isKnown(corner.name));
    if ((grid && !words && cornered)
        || table.isNumberedRun(Sample.after(named, named.size() > 2 ? 0 : -1))) {
      return Verdict.HEADER;
    }
    boolean even = Sample.most(table.body, row -> row.width() == header.width());
    boolean fits =
        even
            || (!words
                && Sample.most(
                    table.body, row -> row.padded() > 1 && row.width() <= header.padded()));
    int votes = corner.name.isEmpty() && corner.isFull() ? 1 : 0;
    boolean against = false;
    double chance = 1;
    for (Column column : named) {
      CellType type = CellType.of(column.name);
      double codes = column.share(CellType.CODE::equals);
      if (fits && (grid || !table.holds(column.name)) && differs(table, column, grid)) {
        votes++;
      } else if (table.holds(column.name)
          || type.isNumeric()
          || type == CellType.DATE
          || isItem(column)) {
        votes--;
        against = true;
      } else if (mayBeKnown && ColumnName.isKnown(column.name)) {
        votes++;
      } else if ((type == CellType.TEXT || codes < 0.5)
          && column.name.matches("\\p{L}.{2,}|\\P{ASCII}{2,}|#")) {
        chance *= column.novelty() * (codes > 0.9 ? UNLIKELY : 1);
      } else {
        chance *= 2;
      }
    }
    if (votes > 0 || against) {
      return votes > 0 ? Verdict.HEADER : Verdict.DATA;
    } else if (words || !fits || chance > 1 || table.body.size() < 2) {
      return Verdict.NO_EVIDENCE;
    }
    boolean apart =
        table.shared(corner) == 0
            && Sample.most(table.body, row -> row.padded() == header.padded());
    if (apart && chance < UNLIKELY) {
      return Verdict.HEADER;
    }
    return (apart || even) && table.body.size() >= 3 ? Verdict.MAYBE_HEADER : Verdict.NO_EVIDENCE;
  }

  /** Returns whether a column holds marks, numbers or dates, and its heading is none of those. */
  private static boolean differs(Table table, Column column, boolean grid) {
    CellType heading = CellType.of(column.name);
    if (!grid
        && (!column.isFull() || column.cells.size() < 2)
        && !(column.isBinary() && column.isNumeric())) {
      return false;
    } else if (heading.isNumeric()) {
      return grid && column.isBinary() && (heading == CellType.NUMBER || !column.isNumeric());
    }
    if (grid
        && !table.holds(column.name)
        && column.values().size() <= 3
        && table.shared(column) == 1
        && column.isFull()
        && table.sharedValues <= 3) {
      return true;
    }
    // Among baskets, "x" and "y" are names.
    boolean marks = grid || column.values().stream().noneMatch(cell -> cell.matches("[a-z]"));
    return column.share(
            type ->
                type != heading
                    && (type == CellType.MARK ? marks : type.isNumeric() || type == CellType.DATE))
        >= 0.75;
  }

  /** Returns whether a heading is itself a list of the items that its column lists. */
  private static boolean isItem(Column column) {
    Pattern split = Pattern.compile(" *[;|,] *");
    Set<String> items =
        column.values().stream().flatMap(split::splitAsStream).collect(Collectors.toSet());
    return Sample.share(split.splitAsStream(column.name).toList(), items::contains) >= 0.5;
  }
}
