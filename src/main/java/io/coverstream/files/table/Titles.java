package io.coverstream.files.table;

import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Names;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.Sample;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Recognizes a title above rows that have no header. */
final class Titles {
  private static final int MAX_ROWS = 5;

  private Titles() {}

  /** Returns the rows below prose that stands above numbers, or else above the only gap. */
  static List<Row> below(Sample sample, List<Row> rows, boolean numbers) {
    int[] ends =
        numbers
            ? places(rows, (above, row) -> row.isNumbers() && !above.isNumbers())
            : gaps(sample, rows);
    if (sample.input().has(Flag.NO_HEADER) || ends.length != 1 || ends[0] > MAX_ROWS) {
      return rows;
    }
    List<Row> title = rows.subList(0, ends[0]);
    List<Row> body = rows.subList(ends[0], rows.size());
    List<String> cells = body.stream().flatMap(row -> row.filled().stream()).toList();
    Set<String> names = new HashSet<>(cells);
    Predicate<Row> prose =
        row ->
            row.text().matches(".*\\p{L}{3}.*")
                && Sample.share(row.cells(), Names::isDigits) <= 0.5;
    boolean apart =
        numbers
            ? body.size() >= 3
                && body.stream().allMatch(Row::isNumbers)
                && title.stream().allMatch(prose)
            : body.size() >= MAX_ROWS
                && names.size() * 2 <= cells.size()
                && prose.test(title.get(0))
                && title.get(0).text().strip().contains(" ")
                && title.stream().allMatch(row -> Collections.disjoint(names, row.filled()));
    return apart ? body : rows;
  }

  /** Returns the rows that follow a blank line or, if none does, those that follow a comment. */
  private static int[] gaps(Sample sample, List<Row> rows) {
    NavigableSet<Long> blank = sample.blankLines();
    int[] gaps = places(rows, (above, row) -> !blank.subSet(above.line(), row.line()).isEmpty());
    return gaps.length > 0 ? gaps : places(rows, (above, row) -> row.line() > above.line() + 1);
  }

  private static int[] places(List<Row> rows, BiPredicate<Row, Row> test) {
    return IntStream.range(1, rows.size())
        .filter(i -> test.test(rows.get(i - 1), rows.get(i)))
        .toArray();
  }

  static void note(InputFile input, List<Row> title) {
    if (!title.isEmpty()) {
      Function<Row, String> text =
          row -> input.sheet() == null ? Names.trim(row.text()) : String.join(" ", row.filled());
      input.note("Skipped as a title: {}.", title.stream().map(text).toList());
    }
  }

  /**
   * Returns the flag that passes over lone phrases above the only gap, or no flag if there are
   * none. Advice needs it, since with --no-header every line is data.
   */
  static Map<Flag, String> skip(Sample sample, List<Row> rows) {
    int[] ends = gaps(sample, rows);
    if (sample.input().has(Flag.SKIP) || ends.length != 1 || ends[0] > MAX_ROWS) {
      return Map.of();
    }
    List<Row> body = rows.subList(ends[0], rows.size());
    Predicate<Row> phrase =
        row ->
            row.width() == 1
                && row.cell(0).contains(" ")
                && body.stream().noneMatch(below -> below.cells().contains(row.cell(0)));
    return rows.stream().limit(ends[0]).allMatch(phrase)
        ? Map.of(Flag.SKIP, "" + rows.get(ends[0] - 1).line())
        : Map.of();
  }
}
