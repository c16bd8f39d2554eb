package io.coverstream.files;

import static io.coverstream.files.Layout.NONE;

import io.coverstream.core.names.Text;
import io.coverstream.files.Layout.Columns;
import io.coverstream.files.Sample.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Looks for a table's header, below any title, and works out what its columns mean. */
final class TableDetector {
  private static final int MAX_TITLE_ROWS = 10;

  private final Reading reading;
  private final ReadOptions options;
  private final Sample sample;
  private final @Nullable Character separator;
  private final @Nullable Format format;

  TableDetector(Reading reading, Sample sample, @Nullable Character separator) {
    this.reading = reading;
    this.options = reading.options();
    this.sample = sample;
    this.separator = separator;
    // To most people any table is "csv", so that flag does not hide a header.
    this.format = options.format() == Format.CSV ? null : options.format();
  }

  /** Returns the table's layout, or null if the file is not one. */
  @Nullable Layout detect() {
    Layout known = options.noHeader() ? null : findHeader();
    boolean told = format != null || options.edgeColumn() != null || options.nodeColumn() != null;
    return known == null && told ? byPosition() : known;
  }

  private @Nullable Layout findHeader() {
    List<String> texts = sample.texts();
    String top = String.join("\n", texts.subList(0, Math.min(texts.size(), MAX_TITLE_ROWS + 1)));
    char[] candidates = separator != null ? new char[] {separator} : "\t;,| ".toCharArray();
    for (int index = 0; index <= MAX_TITLE_ROWS; index++) {
      for (char candidate : candidates) {
        if (separator == null && candidate != RowReader.WORDS && top.indexOf(candidate) < 0) {
          continue;
        }
        List<Row> rows = sample.rows(candidate);
        Layout layout =
            index < rows.size()
                ? headedBy(rows.get(index), Sample.after(rows, index), candidate)
                : null;
        if (layout != null && isTitle(rows, index, layout)) {
          BasketDetector.noteTitle(reading, rows.subList(0, index));
          return layout;
        }
      }
    }
    return commentedHeader(candidates);
  }

  /** Returns whether the rows above a would-be header can all be a title. */
  private static boolean isTitle(List<Row> rows, int header, Layout layout) {
    Set<String> below = new HashSet<>();
    Sample.after(rows, header).forEach(row -> below.addAll(row.cells()));
    // Any row can pass for a matrix's header, so a full row above it is the likelier one.
    int full = layout.format() == Format.MATRIX ? rows.get(header).width() : 0;
    return rows.stream()
        .limit(header)
        .noneMatch(
            row ->
                below.containsAll(row.cells())
                    || (row.width() == full && !row.cells().contains("")));
  }

  /** NumPy and others write the header as a comment: "# edge,node". */
  private @Nullable Layout commentedHeader(char[] candidates) {
    String comment = sample.leadingComment().replaceFirst("^[#%]+\\s*", "");
    for (char candidate : candidates) {
      List<String> names = List.of(comment.split(Pattern.quote(String.valueOf(candidate))));
      if (names.size() == 2 && names.stream().allMatch(ColumnNames::isOurOwn)) {
        List<Row> body = sample.rows(candidate);
        long line = body.isEmpty() ? sample.firstLine() : body.get(0).line() - 1;
        return headedBy(new Row(line, comment, names), body, candidate);
      }
    }
    return null;
  }

  private @Nullable Layout headedBy(Row header, List<Row> body, char found) {
    if (found == RowReader.WORDS && header.text().contains(",")) {
      return null;
    }
    boolean mayBeMatrix =
        format == Format.MATRIX || (format == null && options.nodeColumn() == null);
    boolean named = format == null && hasEdgeAndNode(header, body);
    if (mayBeMatrix && !named && new MatrixDetector(header, body).looksLikeMatrix()) {
      return matrix(header, body, found);
    } else if (format == Format.MATRIX) {
      return null;
    }
    Layout wide =
        format == Format.PAIRS || options.nodeColumn() != null ? null : wide(header, body, found);
    return wide != null ? wide : named(header, body, found);
  }

  private static boolean hasEdgeAndNode(Row header, List<Row> body) {
    List<String> names = header.cells();
    boolean edge =
        names.stream().anyMatch(name -> ColumnNames.isEdge(name) || ColumnNames.isId(name));
    return edge
        && IntStream.range(0, header.width())
            .filter(c -> ColumnNames.isNode(names.get(c)) || ColumnNames.isList(names.get(c)))
            .anyMatch(
                c ->
                    header.width() == 2
                        || !Sample.most(body, row -> TableReader.isMark(row.cell(c))));
  }

  private Layout matrix(Row header, List<Row> body, char found) {
    String edgeColumn = options.edgeColumn();
    int edge = edgeColumn == null ? NONE : required(header, edgeColumn);
    Columns columns = new MatrixDetector(header, body).columns(reading, edge);
    return new Layout(Format.MATRIX, found, below(header, body), columns);
  }

  /** "id, item 1, item 2, ...": a cell for each node. */
  private @Nullable Layout wide(Row header, List<Row> body, char found) {
    String corner = header.cell(0);
    String edgeColumn = options.edgeColumn();
    boolean ids =
        edgeColumn != null
            ? column(header, edgeColumn) == 0
            : corner.isEmpty() || ColumnNames.isId(corner) || ColumnNames.isEdge(corner);
    List<String> names = header.cells().subList(ids ? 1 : 0, header.width());
    if (names.size() < 2
        || body.isEmpty()
        || (edgeColumn != null && !ids)
        || !ColumnNames.isNumberedRun(names)
        || sample.rows(found).stream()
            .filter(row -> row.line() != header.line())
            .anyMatch(row -> row.cells().stream().anyMatch(ColumnNames::isNumbered))) {
      return null;
    }
    Columns columns = new Columns(header.cells(), ids ? 0 : NONE, ids ? 1 : 0, NONE);
    return new Layout(Format.LIST, found, below(header, body), columns);
  }

  private @Nullable Layout named(Row header, List<Row> body, char found) {
    List<Integer> nodes =
        matching(
            header,
            options.nodeColumn(),
            name -> ColumnNames.isNode(name) || ColumnNames.isList(name));
    List<Integer> edges = matching(header, options.edgeColumn(), ColumnNames::isEdge);
    if (edges.isEmpty() && options.edgeColumn() == null) {
      edges = matching(header, null, ColumnNames::isId);
    }
    edges.removeAll(nodes.size() == 1 && options.edgeColumn() == null ? nodes : List.of());
    nodes.removeAll(options.nodeColumn() == null ? edges : List.of());
    if (nodes.isEmpty() || (edges.isEmpty() && options.edgeColumn() != null)) {
      return null;
    }
    String name = header.cell(nodes.get(0));
    boolean idAndList = header.width() == 2 && nodes.equals(List.of(1)) && ColumnNames.isList(name);
    if (edges.isEmpty()
        && idAndList
        && Sample.most(body, row -> row.width() == 2)
        && areDistinct(body)) {
      edges.add(0);
    }
    if (options.nodeColumn() == null && options.edgeColumn() == null) {
      boolean ours = ColumnNames.isOurOwn(name);
      boolean prose =
          found == RowReader.WORDS && !header.cells().stream().allMatch(ColumnNames::isOurOwn);
      boolean alone = edges.isEmpty() && !(ours && ColumnNames.isList(name));
      boolean recurs =
          !ours
              && body.stream()
                  .anyMatch(
                      row -> row.cells().contains(name) && !row.cells().equals(header.cells()));
      boolean unsplit =
          header.width() == 1 && found != RowReader.WORDS && separator == null && found != ',';
      if (prose || alone || recurs || unsplit) {
        return null;
      }
    }
    if (edges.size() > 1 || nodes.size() > 1) {
      List<String> rivals = (edges.size() > 1 ? edges : nodes).stream().map(header::cell).toList();
      String flag = edges.size() > 1 ? "--edge-column" : "--node-column";
      throw reading.fault(
          header.line(), "choose among the columns " + Words.some(rivals) + " with " + flag);
    }
    int edge = edges.isEmpty() ? NONE : edges.get(0);
    return new ListDetector(reading, header, body, found)
        .layout(format, edge, nodes.get(0), below(header, body));
  }

  private static boolean areDistinct(List<Row> body) {
    return body.stream().map(row -> row.cell(0)).distinct().count() == body.size();
  }

  /** The user says that it is a table, but none of its first rows has the names looked for. */
  private Layout byPosition() {
    char found = separator != null ? separator : Separators.detect(reading, sample);
    List<Row> rows = sample.rows(found);
    if (rows.isEmpty()) {
      return Layout.of(Format.LINES, sample.firstLine());
    }
    int title = 0;
    while (!options.noHeader()
        && title < Math.min(MAX_TITLE_ROWS, rows.size() - 1)
        && rows.get(title).width() < 2) {
      title++;
    }
    title = rows.get(title).width() < 2 ? 0 : title;
    BasketDetector.noteTitle(reading, rows.subList(0, title));
    Row first = rows.get(title);
    Row header =
        options.noHeader()
            ? new Row(first.line() - 1, "", Collections.nCopies(first.width(), "?"))
            : first;
    List<Row> body = options.noHeader() ? rows : Sample.after(rows, title);
    String edgeColumn = options.edgeColumn();
    String nodeColumn = options.nodeColumn();
    int edge = edgeColumn == null ? NONE : required(header, edgeColumn);
    int node = nodeColumn == null ? NONE : required(header, nodeColumn);
    if (!options.noHeader() && looksLikeData(header, body)) {
      throw reading.fault(
          header.line(),
          Words.some(header.cells())
              + " does not look like a header; if there is none, pass --no-header");
    }
    if (format == Format.MATRIX) {
      return matrix(header, body, found);
    }
    if (node == NONE && header.width() != 2 && !(options.noHeader() && format == Format.LIST)) {
      throw reading.fault(
          first.line(),
          "choose among the columns "
              + Words.some(first.cells())
              + " with --edge-column and --node-column");
    }
    if (node == NONE) {
      edge = Math.max(edge, 0);
      node = edge == 0 ? 1 : 0;
    } else if (edge == NONE && header.width() == 2) {
      edge = 1 - node;
    }
    return new ListDetector(reading, header, body, found)
        .layout(format, edge, node, below(header, body));
  }

  private boolean looksLikeData(Row header, List<Row> body) {
    if (format == Format.MATRIX) {
      return MatrixDetector.isMarks(header);
    }
    boolean numbered =
        header.width() == 2 && header.cells().stream().anyMatch(name -> name.matches(".*[0-9]"));
    return numbered
        || IntStream.range(0, header.width())
            .anyMatch(c -> !header.cell(c).isEmpty() && recurs(header, c, body));
  }

  /** Returns whether a column's name is also a value in it, other than in a repeated header. */
  private static boolean recurs(Row header, int column, List<Row> body) {
    return body.stream()
        .anyMatch(
            row ->
                row.cell(column).equals(header.cell(column))
                    && !row.cells().equals(header.cells()));
  }

  /** Returns the first line past the header, which may itself run over several. */
  private static long below(Row header, List<Row> body) {
    long breaks =
        header.cells().stream().flatMapToInt(String::chars).filter(c -> c == '\n').count();
    return breaks > 0 && !body.isEmpty() ? body.get(0).line() : header.line() + 1;
  }

  private static List<Integer> matching(
      Row header, @Nullable String given, Predicate<String> usual) {
    List<Integer> found = new ArrayList<>();
    for (int c = 0; c < header.width(); c++) {
      if (given == null ? usual.test(header.cell(c)) : sameName(header.cell(c), given)) {
        found.add(c);
      }
    }
    return found;
  }

  private static boolean sameName(String name, String given) {
    String key = ColumnNames.key(given);
    return key.isEmpty()
        ? name.equals(given)
        : !Names.isDigits(given) && ColumnNames.key(name).equals(key);
  }

  /** Returns the column with this name, or with this number from 1, or {@code NONE}. */
  private static int column(Row header, String given) {
    if (given.matches("[1-9][0-9]{0,5}") && Integer.parseInt(given) <= header.width()) {
      return Integer.parseInt(given) - 1;
    }
    List<Integer> found = matching(header, given, name -> false);
    return found.size() == 1 ? found.get(0) : NONE;
  }

  private int required(Row header, String given) {
    int column = column(header, given);
    if (column == NONE && options.noHeader()) {
      throw reading.fault(
          header.line() + 1,
          "with --no-header, a column is a number from 1 to "
              + header.width()
              + ", not "
              + Text.quote(given));
    } else if (column == NONE) {
      throw reading.fault(
          header.line(),
          "there is no column " + Text.quote(given) + " among " + Words.some(header.cells()));
    }
    return column;
  }
}
