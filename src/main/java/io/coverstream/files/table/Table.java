package io.coverstream.files.table;

import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.Sample;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sample as a header, if it has one, and profiled columns. */
final class Table {
  final char separator;
  final @Nullable Row header;

  /** The distinct rows of data, without totals. */
  final List<Row> body;

  final List<Column> columns;

  /** The line of a last row that adds up the others, or 0. */
  final long totalLine;

  /** Whether rows have gaps, repeats or zeros, as those of a matrix do and baskets do not. */
  final boolean grid;

  /** How many values occur in more than one column. */
  final long sharedValues;

  /** In how many columns each value occurs. */
  private final Map<String, Integer> spread = new HashMap<>();

  Table(char separator, @Nullable Row header, List<Row> rows) {
    this.separator = separator;
    this.header = header;
    List<String> names = header == null ? List.of() : header.cells();
    Set<List<String>> seen = new HashSet<>(Set.of(names));
    Totals totals = new Totals();
    List<Row> data =
        rows.stream()
            .filter(row -> !row.cells().equals(names) && (header == null || !totals.isNext(row)))
            .filter(row -> seen.add(row.cells()))
            .toList();
    int last = data.size() - 1;
    boolean summed = header != null && last >= 3 && Totals.isLastRowSum(header, data);
    this.totalLine = summed ? data.get(last).line() : 0;
    this.body = summed ? data.subList(0, last) : data;
    int width = body.stream().map(Row::width).reduce(names.size(), Math::max);
    this.columns = IntStream.range(0, width).mapToObj(c -> new Column(c, header, body)).toList();
    columns.forEach(column -> column.values().forEach(cell -> spread.merge(cell, 1, Integer::sum)));
    this.sharedValues = spread.values().stream().filter(count -> count > 1).count();
    this.grid = isGridFrom(0);
  }

  /** Returns whether the rows are a {@link #grid} from this column on. */
  boolean isGridFrom(int column) {
    List<Row> rows = body.stream().map(row -> row.from(column)).toList();
    return Sample.share(rows, Row::hasGapsOrRepeats) >= 0.25
        || Sample.share(rows, row -> row.cells().stream().anyMatch(c -> CellType.level(c) == 0))
            >= 0.5;
  }

  /** Returns the line that messages about the table name. */
  long line() {
    return header != null ? header.line() : body.get(0).line();
  }

  List<Column> where(Predicate<Column> test) {
    return columns.stream().filter(test).toList();
  }

  /** Returns a column's cells, the empty ones too. */
  List<String> cells(Column column) {
    return body.stream().map(row -> row.cell(column.index)).toList();
  }

  /** Returns whether this is the header's last column, and some row goes on past it. */
  boolean overflows(Column column) {
    return header != null && column.index == header.width() - 1 && columns.size() > header.width();
  }

  /** Returns whether two rows that have the same {@code ids} differ in these columns. */
  boolean varies(List<Column> some, List<Column> ids) {
    BiFunction<Row, List<Column>, List<String>> part =
        (row, chosen) -> chosen.stream().map(c -> row.cell(c.index)).toList();
    Map<List<String>, List<String>> first = new HashMap<>();
    return body.stream()
        .anyMatch(
            row ->
                !first
                    .computeIfAbsent(part.apply(row, ids), id -> part.apply(row, some))
                    .equals(part.apply(row, some)));
  }

  boolean has(ColumnName... headings) {
    return columns.stream().anyMatch(column -> column.is(headings));
  }

  /** Returns whether a column has a heading, or needs none since there is no header. */
  boolean isNamed(Column column) {
    return header == null || !column.name.isEmpty();
  }

  boolean holds(String cell) {
    return spread.containsKey(cell);
  }

  /** Returns whether more than one column holds this value. */
  boolean isShared(String cell) {
    return spread.getOrDefault(cell, 0) > 1;
  }

  double shared(Column column) {
    return Sample.share(column.cells, this::isShared);
  }

  /** Returns the columns of pandas' header ",0,1" that follow its index, or none. */
  List<Column> afterIndex() {
    Column index = columns.get(0);
    List<Column> rest = Sample.after(columns, 0);
    boolean isPandas =
        index.name.isEmpty()
            && index.isUnique()
            && index.isNumeric()
            && rest.stream().allMatch(c -> c.name.equals("" + (c.index - 1)));
    return isPandas ? rest : List.of();
  }

  /** Returns whether the headings are one word with the numbers from 0 or 1 on, and no cell is. */
  boolean isNumberedRun(List<Column> run) {
    if (run.size() < 2 || !run.get(0).is(ColumnName.NUMBERED)) {
      return false;
    }
    String word = ColumnName.key(run.get(0).name).replaceFirst("[0-9]+$", "0*");
    int start = run.get(0).name.endsWith("0") ? 0 : 1;
    return IntStream.range(0, run.size())
            .allMatch(i -> ColumnName.key(run.get(i).name).matches(word + (start + i)))
        && spread.keySet().stream().noneMatch(ColumnName.NUMBERED::matches);
  }

  /** Returns the columns that a flag gives, or null if the user has not given it. */
  @Nullable List<Column> given(InputFile input, Flag flag) {
    String given = input.get(flag);
    List<Column> chosen = given == null ? null : select(given);
    if (given != null && select(given).isEmpty() && !given.equals(Flag.NONE)) {
      throw input.fault(line(), "there is no column '{}' among {}", given, this);
    }
    return chosen;
  }

  /** Returns the columns with a name, a number from 1, or those in a list such as "2,4-6". */
  List<Column> select(String given) {
    String[] ends = given.split("-", -1);
    if (given.matches("[1-9][0-9]{0,5}(-[1-9][0-9]{0,5})?")) {
      int last = Integer.parseInt(ends[ends.length - 1]);
      if (Integer.parseInt(ends[0]) <= last && last <= columns.size()) {
        return columns.subList(Integer.parseInt(ends[0]) - 1, last);
      }
    }
    String key = ColumnName.key(given);
    List<Column> named = where(c -> c.name.equals(given));
    named =
        named.isEmpty() && !key.isEmpty() ? where(c -> ColumnName.key(c.name).equals(key)) : named;
    if (!named.isEmpty() || !given.contains(",")) {
      return named;
    }
    List<List<Column>> parts =
        Stream.of(given.split(",")).map(part -> select(part.strip())).toList();
    return parts.contains(List.of())
        ? List.of()
        : parts.stream().flatMap(List::stream).distinct().toList();
  }

  /** Returns a flag's value for some columns: a short, plain name, or else numbers. */
  String spell(List<Column> chosen) {
    String name = chosen.isEmpty() ? Flag.NONE : chosen.get(0).name;
    if (name.matches("\\p{L}[\\p{L}\\p{N} _?]{0,29}") && select(name).equals(chosen)) {
      return name;
    }
    String numbers = chosen.stream().map(c -> "" + (c.index + 1)).collect(Collectors.joining(","));
    String range = numbers.replaceFirst(",.*,", "-");
    return select(range).equals(chosen) ? range : numbers;
  }

  /** Names the first columns. */
  @Override
  public String toString() {
    int shown = Math.min(columns.size(), 4 * Messages.EXAMPLES);
    return Column.names(columns.subList(0, shown)) + (shown < columns.size() ? " and more" : "");
  }
}
