package io.coverstream.files.table;

import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.Sample;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the columns of a table that hold marks, and the one that names its rows. */
final class MatrixColumns {
  /** A number with more digits is an id or a phone number, and no level or quantity. */
  private static final double MAX_LEVEL = 9_999;

  private MatrixColumns() {}

  /** Returns the columns of marks, without totals and other facts about a row. */
  static List<Column> marks(Table table, List<Column> ids) {
    List<Column> able =
        table.where(
            c ->
                !ids.contains(c)
                    && (table.header == null || !c.name.isEmpty())
                    && !isLabel(table, c));
    // Words that rows repeat across their columns are marks, in any language.
    boolean words = Sample.share(table.body, Row::hasRepeats) >= 0.25 || table.sharedValues <= 2;
    List<Column> found = new ArrayList<>(able);
    found.removeIf(
        c ->
            !holdsMarks(table, c, words)
                || (c.is(ColumnName.TOTAL) && !(c.isBinary() && c.hasOff())));
    if (found.size() > 2 && Totals.isLastSum(found.stream().map(table::cells).toList())) {
      found.remove(found.size() - 1);
    }
    // An age is never zero, and is of another size than the marks; so is any number beside words.
    double top =
        found.stream()
            .filter(Column::hasOff)
            .mapToDouble(c -> c.levels().getMax())
            .max()
            .orElse(MAX_LEVEL);
    boolean bits = top <= 1 && found.stream().filter(Column::hasOff).count() > 1;
    boolean worded = Sample.share(found, c -> c.share(CellType::isNumeric) == 0) > 0.5;
    found.removeIf(
        c ->
            c.isNumeric()
                && !c.isBinary()
                && (worded
                    || (!c.hasOff() && (bits || c.levels().getMin() > 2 * Math.max(1, top)))));
    // Where a no is an empty cell, an empty column is a node that nobody has.
    boolean blankIsNo = Sample.share(found, c -> !c.isFull() || !c.saysNo()) > 0.5;
    Set<Column> marks = new HashSet<>(found);
    return able.stream()
        .filter(
            c ->
                marks.contains(c)
                    || (blankIsNo && c.isBlank() && !c.is(ColumnName.NOTES, ColumnName.TOTAL)))
        .toList();
  }

  private static boolean holdsMarks(Table table, Column column, boolean words) {
    Column first = table.columns.get(0);
    Set<String> names = first.isUnique() && first.cells.size() > 3 ? first.values() : Set.of();
    Predicate<String> mark =
        cell ->
            table.isShared(cell)
                && ((words && !names.contains(cell)) || CellType.of(cell).isMark());
    return column.isBinary()
        || (!column.is(ColumnName.NOTES)
            && ((column.share(CellType::isMark) >= 0.7 && column.levels().getMin() <= MAX_LEVEL)
                || Sample.share(column.cells, mark) >= 1 / 3.0));
  }

  /** Returns whether a column names or numbers the rows, though its cells may look like marks. */
  private static boolean isLabel(Table table, Column column) {
    if (column.index > 0) {
      boolean key =
          column.is(ColumnName.EDGE) || column.name.matches(".*([ _-](?i:id)|\\p{Ll}I[dD])");
      return column.is(ColumnName.ID) || (key && column.isUnique() && !column.hasOff());
    }
    boolean corner =
        table.header != null
            && (ColumnName.key(column.name).isEmpty() || ColumnName.isKnown(column.name));
    boolean apart =
        column.cells.size() >= 3
            && Sample.after(table.columns, 0).stream().allMatch(Column::isBinary);
    return column.is(ColumnName.ID, ColumnName.EDGE)
        || column.isSerial()
        || (column.isUnique() && (corner || apart));
  }

  /** Returns the column that names the rows, if any: one that is unique before one that is not. */
  static List<Column> ids(Table table, List<Column> nodes) {
    Set<Column> taken = new HashSet<>(nodes);
    List<Column> rest =
        table.where(
            c -> !taken.contains(c) && !c.isBlank() && !c.is(ColumnName.NOTES, ColumnName.TOTAL));
    Stream<Predicate<Column>> choices =
        Stream.of(
            c -> c.isUnique() && c.is(ColumnName.ID, ColumnName.EDGE),
            c -> c.isUnique() && c.index == 0,
            c -> c.isUnique() && c.is(ColumnName.PERSON),
            c -> c.isUnique() && !c.isNumeric() && c.cells.size() == table.body.size(),
            c -> c.index == 0 || ColumnName.isKnown(c.name));
    return choices.flatMap(choice -> rest.stream().filter(choice)).limit(1).toList();
  }
}
