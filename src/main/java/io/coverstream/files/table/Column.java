package io.coverstream.files.table;

import io.coverstream.core.names.Text;
import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Row;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The profile of one column of the sample. */
final class Column {
  final int index;

  /** Its heading, on one line; empty if it has none. */
  final String name;

  /** Its cells that are not empty. */
  final List<String> cells;

  /** How often each of those occurs, in the order of their first rows. */
  private final Map<String, Integer> counts = new LinkedHashMap<>();

  private final int rows;
  private final Set<ColumnName> kinds;
  private final Map<CellType, Integer> types = new EnumMap<>(CellType.class);

  Column(int index, @Nullable Row header, List<Row> body) {
    this.index = index;
    this.name = header == null ? "" : header.cell(index).replaceAll("\\s*\n\\s*", " ");
    this.cells = body.stream().map(row -> row.cell(index)).filter(cell -> !cell.isEmpty()).toList();
    this.rows = body.size();
    this.kinds = ColumnName.of(name);
    cells.forEach(cell -> counts.merge(cell, 1, Integer::sum));
    counts.forEach((cell, count) -> types.merge(CellType.of(cell), count, Integer::sum));
  }

  boolean is(ColumnName... any) {
    return Arrays.stream(any).anyMatch(kinds::contains);
  }

  Set<String> values() {
    return counts.keySet();
  }

  boolean isBlank() {
    return cells.isEmpty();
  }

  /** Returns whether nearly every row fills it. */
  boolean isFull() {
    return !isBlank() && cells.size() * 4 >= rows * 3;
  }

  boolean isUnique() {
    return isFull() && counts.size() == cells.size();
  }

  /** Returns the share of the filled cells that have one of these types. */
  double share(Predicate<CellType> test) {
    return types.entrySet().stream()
            .filter(type -> test.test(type.getKey()))
            .mapToInt(Map.Entry::getValue)
            .sum()
        / Math.max(1.0, cells.size());
  }

  boolean isNumeric() {
    return share(CellType::isNumeric) == 1;
  }

  boolean isDates() {
    return share(CellType.DATE::equals) == 1;
  }

  boolean isTimestamps() {
    return isDates() && cells.get(0).contains(":") && novelty() > 0.6;
  }

  boolean isList() {
    return Lists.areLists(values());
  }

  /** Returns whether it holds only 0, 1, and words for yes and no. */
  boolean isBinary() {
    return share(type -> type == CellType.BIT || type == CellType.MARK) == 1;
  }

  DoubleSummaryStatistics levels() {
    return counts.keySet().stream()
        .mapToDouble(CellType::level)
        .filter(level -> !Double.isNaN(level))
        .summaryStatistics();
  }

  /** Returns whether some cell says no or zero. */
  boolean saysNo() {
    return values().stream().anyMatch(cell -> Marks.weight(cell) <= 0);
  }

  boolean hasOff() {
    return cells.size() < rows || saysNo();
  }

  /** Returns whether it numbers the rows, one by one. */
  boolean isSerial() {
    return rows >= 3
        && isUnique()
        && isNumeric()
        && IntStream.range(0, cells.size())
            .allMatch(i -> CellType.level(cells.get(i)) == CellType.level(cells.get(0)) + i);
  }

  /** Estimates the chance that a cell holds a value that no other does. */
  double novelty() {
    return (Collections.frequency(counts.values(), 1) + 0.5) / (cells.size() + 1);
  }

  static String names(List<Column> columns) {
    return columns.stream().map(Column::toString).collect(Collectors.joining(", "));
  }

  /** Returns the column as a message names it. */
  @Override
  public String toString() {
    return name.isEmpty() ? "column " + (index + 1) : Text.quote(name);
  }
}
