package io.coverstream.files.table;

import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Names;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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
    Table numbered = underNumberSign(sample, separator, top, widest);
    if (numbered != null) {
      return numbered;
    }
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

  /** Below a title, "#,Name" passes for a comment. It is the header if "#" stands over numbers. */
  private static @Nullable Table underNumberSign(
      Sample sample, char separator, List<Row> top, int widest) {
    int first = (int) top.stream().takeWhile(row -> !Names.isDigits(row.cell(0))).count();
    Predicate<Row> title = row -> row.filled().size() * 2 <= widest && !isKnown(row);
    if (first == 0 || first == top.size() || !top.subList(0, first).stream().allMatch(title)) {
      return null;
    }
    List<Row> rows = sample.from(top.get(first - 1).line() + 1).rows(separator);
    if (rows.isEmpty() || !rows.get(0).cell(0).equals("#")) {
      return null;
    }
    Table table = new Table(separator, rows.get(0), Sample.after(rows, 0));
    return table.columns.get(0).isNumeric() && verdict(table) == Verdict.HEADER ? table : null;
  }

  /**
   * Alone on its line, a word such as "skill" may be a title, but "skills" heads the lines below.
   */
  static boolean headsLists(String word) {
    return ColumnName.OWN.matches(word)
        || ColumnName.NODES.matches(word)
        || (ColumnName.NEED.matches(word) && word.endsWith("s"));
  }

  private static boolean isKnown(Row row) {
    return row.width() == 1
        ? headsLists(row.cell(0))
        : row.filled().stream().allMatch(ColumnName::isKnown);
  }

  /** Judges a table's header: by its shape, then by its headings' votes, then by their rarity. */
  static Verdict verdict(Table table) {
    Row header = Objects.requireNonNull(table.header);
    List<Column> named = table.where(table::isNamed);
    Column corner = table.columns.get(0);
    // Any line of prose splits into words, so there only a row of known words is believed.
    boolean words = table.separator == RowReader.WORDS;
    boolean believed = !words || isKnown(header);
    if (header.width() == 1 || table.body.isEmpty()) {
      boolean known =
          headsLists(corner.name) || (header.width() > 1 && table.has(ColumnName.PERSON));
      return known && believed && !table.holds(corner.name) ? Verdict.HEADER : Verdict.NO_EVIDENCE;
    }
    boolean labels = corner.isFull() && !corner.isBinary() && !table.isShared(corner.name);
    boolean cornered = labels && (corner.name.isEmpty() || ColumnName.isKnown(corner.name));
    if ((table.grid && !words && cornered)
        || !table.afterIndex().isEmpty()
        || table.isNumberedRun(Sample.after(named, named.size() > 2 ? 0 : -1))) {
      return Verdict.HEADER;
    }
    boolean even = Sample.nearlyAll(table.body, row -> row.width() == header.width());
    Predicate<Row> within = row -> !words && row.padded() > 1 && row.width() <= header.padded();
    boolean fits = even || Sample.nearlyAll(table.body, within);
    int[] votes = named.stream().mapToInt(column -> vote(table, column, fits, believed)).toArray();
    if (Arrays.stream(votes).sum() + (corner.name.isEmpty() && corner.isFull() ? 1 : 0) > 0) {
      return Verdict.HEADER;
    } else if (Arrays.stream(votes).anyMatch(vote -> vote < 0)) {
      return Verdict.DATA;
    }
    double chance = named.stream().mapToDouble(HeaderDetector::chance).reduce(1, (a, b) -> a * b);
    boolean apart =
        table.shared(corner) == 0
            && Sample.nearlyAll(table.body, row -> row.padded() == header.padded());
    if (words || !fits || chance > 1 || table.body.size() < 2) {
      return Verdict.NO_EVIDENCE;
    } else if (apart && chance < UNLIKELY) {
      return Verdict.HEADER;
    }
    return (apart || even) && table.body.size() >= 3 ? Verdict.MAYBE_HEADER : Verdict.NO_EVIDENCE;
  }

  /**
   * Returns 1 for a heading unlike its column or a known word, and -1 for one that is like data.
   */
  private static int vote(Table table, Column column, boolean fits, boolean believed) {
    CellType type = CellType.of(column.name);
    if (fits && (table.grid || !table.holds(column.name)) && differs(table, column, type)) {
      return 1;
    } else if (table.holds(column.name)
        || type.isNumeric()
        || type == CellType.DATE
        || isItem(column)) {
      return -1;
    }
    return believed && ColumnName.isKnown(column.name) ? 1 : 0;
  }

  /** Returns the odds that a cell is as rare as the heading; above 1 if that is no word. */
  private static double chance(Column column) {
    double codes = column.share(CellType.CODE::equals);
    boolean word =
        column.name.matches("\\p{L}.{2,}|\\P{ASCII}{2,}|#")
            && (codes < 0.5 || CellType.of(column.name) == CellType.TEXT);
    return word ? column.novelty() * (codes > 0.9 ? UNLIKELY : 1) : 2;
  }

  /** Returns whether a column holds marks, numbers or dates, and its heading is none of those. */
  private static boolean differs(Table table, Column column, CellType heading) {
    boolean bits = column.isBinary() && column.isNumeric();
    boolean fewWords = table.sharedValues <= 3 && column.isFull() && table.shared(column) == 1;
    if (!table.grid && !bits && (!column.isFull() || column.cells.size() < 2)) {
      return false;
    } else if (heading.isNumeric()) {
      return table.grid && column.isBinary() && (heading == CellType.NUMBER || !bits);
    } else if (table.grid && fewWords && !table.holds(column.name)) {
      return true;
    }
    // Among baskets, "x" and "y" are names.
    boolean letters =
        !table.grid && column.values().stream().anyMatch(cell -> cell.matches("[a-z]"));
    Predicate<CellType> typed =
        type -> type.isNumeric() || type == CellType.DATE || (type == CellType.MARK && !letters);
    return column.share(typed.and(type -> type != heading)) >= 0.75;
  }

  /** Returns whether a heading is itself a list of the items that its column lists. */
  private static boolean isItem(Column column) {
    Pattern split = Pattern.compile(" *[;|,] *");
    Set<String> items =
        column.values().stream().flatMap(split::splitAsStream).collect(Collectors.toSet());
    return Sample.share(split.splitAsStream(column.name).toList(), items::contains) >= 0.5;
  }
}
