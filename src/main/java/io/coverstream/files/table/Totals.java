package io.coverstream.files.table;

import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.Sample;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Recognizes a row or column that adds up the others. An instance is shown a table's rows in order.
 */
final class Totals {
  private static final int NO_COINCIDENCE = 4;

  private static final Pattern PLAIN_NAME =
      Pattern.compile(
          "(grand|sub)?(totals?|totaal)|sum(me|a)?|gesamt|count|average|avg|合計|合计|итого");

  /** What each column holds: in all the rows so far, and in those since the last total. */
  private final Sums all = new Sums();

  private Sums section = new Sums();

  private static final class Sums {
    final Map<Integer, DoubleSummaryStatistics> columns = new HashMap<>();
    long rows;

    void add(Row row) {
      rows++;
      for (int i = 0; i < row.width(); i++) {
        double weight = Marks.weight(row.cell(i));
        if (weight != 0) {
          column(i).accept(weight);
        }
      }
    }

    /**
     * Returns whether a cell is a column's sum or count, or its mean or share as it may be rounded.
     */
    boolean give(int index, String cell) {
      double claimed = CellType.level(cell);
      DoubleSummaryStatistics column = column(index);
      double mean = column.getSum() / rows * (cell.endsWith("%") ? 100 : 1);
      double slack = cell.endsWith("%") ? 0.51 : cell.matches(".*[.,].*") ? 0.051 : 1e-6;
      return Math.abs(claimed - column.getSum()) < 1e-6
          || claimed == column.getCount()
          || Math.abs(claimed - mean) < slack
          || Math.abs(claimed - column.getAverage()) < slack;
    }

    private DoubleSummaryStatistics column(int index) {
      return columns.computeIfAbsent(index, none -> new DoubleSummaryStatistics());
    }
  }

  /** Returns whether the next row has a name such as "Total", and only totals of the rows above. */
  boolean isNext(Row row) {
    int name = (int) row.cells().stream().takeWhile(String::isEmpty).count();
    if (isNamed(row, name)) {
      int[] numbers =
          IntStream.range(name + 1, row.width()).filter(i -> !row.cell(i).isEmpty()).toArray();
      boolean isPlain = PLAIN_NAME.matcher(ColumnName.key(row.cell(name))).matches();
      // Zeros and ones are often the sums of a few rows by chance.
      boolean isLarge =
          Arrays.stream(numbers).anyMatch(i -> CellType.of(row.cell(i)) == CellType.NUMBER);
      Predicate<Sums> fits =
          sums -> Arrays.stream(numbers).allMatch(i -> sums.give(i, row.cell(i)));
      if (all.rows == 0
          ? isPlain && isLarge
          : (isPlain || isLarge) && (fits.test(all) || fits.test(section))) {
        section = new Sums();
        return true;
      }
    }
    all.add(row);
    section.add(row);
    return false;
  }

  /** Returns whether a row is a word such as "Total" and otherwise only numbers. */
  private static boolean isNamed(Row row, int name) {
    return Sample.after(row.cells(), name).stream()
            .allMatch(cell -> cell.isEmpty() || !Double.isNaN(CellType.level(cell)))
        && ColumnName.TOTAL.matches(row.cell(name));
  }

  /** A column of totals is no evidence, since there any row that holds most exceeds the others. */
  static boolean isLastRowSum(Row header, List<Row> rows) {
    int[] places =
        IntStream.range(0, header.padded())
            .filter(i -> !ColumnName.TOTAL.matches(header.cell(i)))
            .toArray();
    return isLastSum(
        rows.stream().map(row -> Arrays.stream(places).mapToObj(row::cell).toList()).toList());
  }

  /**
   * Returns whether each number in the last of these rows or columns is the sum of the cells in its
   * place in the others, or counts their marks, and too many or too large to do so by chance.
   */
  static boolean isLastSum(List<List<String>> all) {
    List<String> total = all.get(all.size() - 1);
    List<List<String>> parts = all.subList(0, all.size() - 1);
    boolean sums = true;
    boolean counts = true;
    boolean exceeds = false;
    int several = 0;
    int width = all.stream().mapToInt(List::size).max().orElse(0);
    for (int i = 0; i < width; i++) {
      int place = i;
      List<String> cells =
          parts.stream().filter(part -> place < part.size()).map(part -> part.get(place)).toList();
      String cell = i < total.size() ? total.get(i) : "";
      // An empty cell below marks claims that there are none, except in the place of a label.
      boolean none =
          cell.isEmpty() && i > 0 && cells.stream().anyMatch(c -> CellType.of(c).isMark());
      double claimed = none ? 0 : CellType.level(cell);
      if (!Double.isNaN(claimed)) {
        DoubleSummaryStatistics levels =
            cells.stream().mapToDouble(Marks::weight).filter(w -> w > 0).summaryStatistics();
        sums &= Math.abs(claimed - levels.getSum()) < 1e-6;
        counts &= claimed == levels.getCount();
        // The first place may number the rows, and 3 is the sum of 0, 1 and 2.
        exceeds |= i > 0 && claimed > Math.max(1, levels.getMax());
        several += claimed > 1 ? 1 : 0;
      } else if (Marks.isWord(cell)) {
        return false;
      }
    }
    return (sums || counts) && (exceeds || several >= NO_COINCIDENCE);
  }
}
