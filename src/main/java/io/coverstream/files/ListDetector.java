package io.coverstream.files;

import static io.coverstream.files.Layout.NONE;

import io.coverstream.core.names.Text;
import io.coverstream.files.Layout.Columns;
import io.coverstream.files.Sample.Row;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Works out whether a table's node column holds one node or a list, and what splits the list. */
final class ListDetector {
  /** What may split a list, apart from spaces. */
  static final String SEPARATORS = ";|,\t\n";

  private final Reading reading;
  private final Row header;
  private final List<Row> body;
  private final char separator;

  /** A {@code header} with no text stands in for one that the file lacks. */
  ListDetector(Reading reading, Row header, List<Row> body, char separator) {
    this.reading = reading;
    this.header = header;
    this.body = body;
    this.separator = separator;
  }

  Layout layout(@Nullable Format given, int edge, int node, long firstLine) {
    Format format = given != null ? given : format(edge, node);
    if (edge == node || (format == Format.PAIRS && edge == NONE)) {
      throw reading.fault(
          Math.max(1, header.line()),
          "say which other column holds the edge's id with --edge-column");
    }
    List<String> names = header.text().isEmpty() ? List.of() : header.cells();
    int inner = format == Format.LIST ? listSeparator(node) : NONE;
    return new Layout(format, separator, firstLine, new Columns(names, edge, node, inner));
  }

  private Format format(int edge, int node) {
    if (reading.options().listSeparator() != null) {
      return Format.LIST;
    }
    long ids = edge == NONE ? 0 : body.stream().map(row -> row.cell(edge)).distinct().count();
    boolean plural = ColumnNames.isList(header.cell(node));
    boolean told = reading.options().nodeColumn() != null;
    boolean marked = hasAny(node, SEPARATORS);
    if (edge == NONE) {
      return plural || marked ? Format.LIST : Format.PAIRS;
    }
    // A list table may repeat a row, but only pairs give one id different nodes.
    boolean regrouped =
        body.stream().map(row -> List.of(row.cell(edge), row.cell(node))).distinct().count() > ids;
    if (plural && !(regrouped && !marked && !hasAny(node, " ") && !overflows(node))) {
      return Format.LIST;
    } else if (regrouped || body.size() < 2) {
      return Format.PAIRS;
    } else if (marked && told) {
      return Format.LIST;
    } else if (marked || hasAny(node, " ")) {
      throw reading.fault(
          header.line(),
          "the column "
              + Text.quote(header.cell(node))
              + " may hold lists or single nodes; pass --format list or --format pairs");
    } else if (header.width() > 2
        && ColumnNames.isId(header.cell(edge))
        && reading.options().edgeColumn() == null) {
      throw reading.fault(
          header.line(),
          "no two rows share their "
              + Text.quote(header.cell(edge))
              + ", so it may only number the rows; name the edges' column with --edge-column");
    }
    return Format.PAIRS;
  }

  private boolean hasAny(int column, String characters) {
    return body.stream()
        .anyMatch(row -> row.cell(column).chars().anyMatch(c -> characters.indexOf(c) >= 0));
  }

  private boolean overflows(int node) {
    boolean last = node == header.width() - 1 || header.text().isEmpty();
    return last && body.stream().anyMatch(row -> row.width() > node + 1);
  }

  private int listSeparator(int node) {
    Character given = reading.options().listSeparator();
    if (given != null) {
      return given;
    }
    boolean bracketed = body.stream().anyMatch(row -> ListCell.isBracketed(row.cell(node)));
    List<Character> seen =
        SEPARATORS.chars().mapToObj(c -> (char) c).filter(c -> hasAny(node, c.toString())).toList();
    if (overflows(node) && seen.stream().allMatch(c -> c == separator)) {
      return seen.isEmpty() && !bracketed ? NONE : separator;
    } else if (seen.size() > 1) {
      String kinds = seen.stream().map(Words::separator).collect(Collectors.joining(" and "));
      throw reading.fault(
          Math.max(1, header.line()),
          "the lists hold " + kinds + "; say which of them splits a list with --list-separator");
    }
    return seen.isEmpty() ? RowReader.WORDS : seen.get(0);
  }
}
