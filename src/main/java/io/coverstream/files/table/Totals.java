package io.coverstream.files.table;

import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.Sample;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Recognizes a row or column that adds up the others. */
final class Totals {
  private static final int NO_COINCIDENCE = 4;

  private Totals() {}

  /** Returns whether a row is a word such as "Total" and otherwise only numbers. */
  static boolean isNamed(Row row) {
    int first = 0;
    while (row.cell(first).isEmpty()) {
      first++;
    }
    return Sample.after(row.cells(), first).stream()
            .allMatch(cell -> cell.isEmpty() || !Double.isNaN(CellType.level(cell)))
        && ColumnName.TOTAL.matches(row.cell(first));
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
