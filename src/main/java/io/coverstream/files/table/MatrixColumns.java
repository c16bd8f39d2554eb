package io.coverstream.files.table;

import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Finds the columns of a table that hold marks. */
final class MatrixColumns {
  /** A number with more digits is an id or a phone number, and no level or quantity. */
  private static final double MAX_LEVEL = 9_999;

  private MatrixColumns() {}

  /** Returns the columns of marks, without totals and other facts about a row. */
  static Set<Column> marks(Table table, IdColumns ids) {
    List<Column> able = table.where(c -> !ids.isGiven(c) && table.isNamed(c) && !isLabel(table, c));
    Predicate<String> sharedMark = sharedMark(table);
    List<Column> found = new ArrayList<>(able);
    found.removeIf(c -> !holdsMarks(c, sharedMark));
    // Two rows show too little: their numbers often add up, or differ in size, by chance.
    boolean judged = table.body.size() >= 3;
    found.removeIf(isAttribute(found).and(c -> judged));
    if (judged && found.size() > 2 && Totals.isLastSum(found.stream().map(table::cells).toList())) {
      found.remove(found.size() - 1);
    }

    // Where a no is an empty cell, an empty column is a node that nobody has.
    if (table.body.size() < 2 || Sample.share(found, c -> !c.isFull() || !c.saysNo()) > 0.5) {
      able.stream()
          .filter(
              c ->
                  c.isBlank()
                      && !c.is(ColumnName.NOTES, ColumnName.TOTAL)
                      && !(c.index == 0 && c.is(ColumnName.PERSON)))
          .forEach(found::add);
    }
    found.sort(Comparator.comparing(c -> c.index));
    return new LinkedHashSet<>(found);
  }

  /** Words that rows repeat across their columns are marks in any language, unless they are ids. */
  private static Predicate<String> sharedMark(Table table) {
    boolean words = Sample.share(table.body, Row::hasRepeats) >= 0.25 || table.sharedValues <= 2;
    Column first = table.columns.get(0);
    Set<String> ids = first.isUnique() && first.cells.size() > 3 ? first.values() : Set.of();
    return cell ->
        table.isShared(cell) && (CellType.of(cell).isMark() || (words && !ids.contains(cell)));
  }

  private static boolean holdsMarks(Column column, Predicate<String> sharedMark) {
    if (column.is(ColumnName.TOTAL, ColumnName.NOTES)) {
      return column.isBinary() && column.saysNo();
    }
    boolean known = column.share(CellType::isMark) >= 0.7 && column.levels().getMin() <= MAX_LEVEL;
    return column.isBinary() || known || Sample.share(column.cells, sharedMark) >= 1 / 3.0;
  }

  /** An age is never zero, and is of another size than the marks; so is any number beside words. */
  private static Predicate<Column> isAttribute(List<Column> marks) {
    double[] tops =
        marks.stream().filter(Column::hasOff).mapToDouble(c -> c.levels().getMax()).toArray();
    double top = Math.max(1, Arrays.stream(tops).max().orElse(MAX_LEVEL));
    double above = top == 1 && tops.length > 1 ? 0 : 2 * top;
    boolean words = Sample.share(marks, c -> c.share(CellType::isNumeric) == 0) > 0.5;
    return c ->
        c.isNumeric() && !c.isBinary() && (words || (!c.hasOff() && c.levels().getMin() > above));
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
}
