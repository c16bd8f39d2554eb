package io.coverstream.files.table;

import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.Sample;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Recognizes a row or column that adds up the others. */
final class Totals {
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

  /**
   * Returns whether each number in the last of these rows or columns is the sum of the cells in its
   * place in the others, or counts their marks, and some number is more than any of those cells.
   */
  static boolean isLastSum(List<List<String>> all) {
    List<String> total = all.get(all.size() - 1);
    List<List<String>> parts = all.subList(0, all.size() - 1);
    int numbers = 0;
    boolean exceeds = false;
    for (int i = 0; i < total.size(); i++) {
      double claimed = CellType.level(total.get(i));
      int place = i;
      if (!Double.isNaN(claimed)) {
        DoubleSummaryStatistics levels =
            parts.stream()
                .filter(part -> place < part.size())
                .mapToDouble(part -> Marks.weight(part.get(place)))
                .filter(level -> level > 0)
                .summaryStatistics();
        if (Math.abs(claimed - levels.getSum()) > 1e-6 && claimed != levels.getCount()) {
          return false;
        }
        numbers++;
        exceeds |= claimed > Math.max(1, levels.getMax());
      }
    }
    return numbers > 1 && exceeds;
  }
}
