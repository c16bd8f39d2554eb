package io.coverstream.files;

import static io.coverstream.files.Layout.NONE;

import io.coverstream.core.names.Text;
import io.coverstream.files.Layout.Columns;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the rows below a header: {@code pairs}, {@code list} and {@code matrix}. */
final class TableReader {
  private static final Set<String> YES = Set.of("1", "true", "t", "yes", "y", "x");
  private static final Set<String> NO = Set.of("0", "false", "f", "no", "n", "");

  private static final Pattern DECIMAL_MARK = Pattern.compile("[01](?:[.,]0*)?(?:[eE][+-]?0+)?");

  private final Reading reading;
  private final Layout layout;
  private final Columns columns;
  private final RowReader rows;
  private final EdgeSink sink;

  private int width;
  private long repeatedHeaders;
  private boolean notedTotal;

  TableReader(Reading reading, Layout layout, LineReader lines, EdgeSink sink) {
    this.reading = reading;
    this.layout = layout;
    this.columns = Objects.requireNonNull(layout.columns());
    this.rows = new RowReader(reading, lines, layout.separator());
    this.sink = sink;
    this.width = columns.header().size();

    lines.doubtCommentsWith(layout.separator(), true);
  }

  static boolean isMark(String cell) {
    String mark = mark(cell);
    return YES.contains(mark) || NO.contains(mark);
  }

  /** Turns "1.00" and "1e0" into "1", and "TRUE" into "true". */
  private static String mark(String cell) {
    boolean decimal = cell.length() > 1 && DECIMAL_MARK.matcher(cell).matches();
    return decimal ? cell.substring(0, 1) : cell.toLowerCase(Locale.ROOT);
  }

  void read() {
    switch (layout.format()) {
      case PAIRS -> pairs();
      case LIST -> list();
      default -> matrix();
    }
    if (repeatedHeaders > 0) {
      reading.note("Skipped " + Words.count(repeatedHeaders, "repeat") + " of the header.");
    }
  }

  private void pairs() {
    long withoutNode = 0;
    try (Incidences incidences = new Incidences(reading)) {
      for (List<String> row = next(false); row != null; row = next(false)) {
        long edge = incidences.edge(id(row), rows.number());
        String node = cell(row, columns.node());
        if (node.isEmpty()) {
          withoutNode++;
        } else {
          incidences.add(edge, reading.node(node, rows.number()), rows.number());
        }
      }
      incidences.sendTo(sink);
    }
    if (withoutNode > 0) {
      reading.note("The node's cell is empty in " + Words.count(withoutNode, "row") + ".");
    }
  }

  private void list() {
    int inner = columns.listSeparator();
    boolean last = columns.header().isEmpty() || columns.node() == width - 1;
    boolean spreads = inner == NONE || (inner == layout.separator() && last);
    for (List<String> row = next(spreads); row != null; row = next(spreads)) {
      List<String> rest = row.subList(Math.min(columns.node(), row.size()), row.size());
      List<String> nodes;
      if (inner == NONE) {
        nodes =
            rest.stream()
                .filter(c -> !c.isEmpty())
                .map(c -> reading.node(c, rows.number()))
                .toList();
      } else {
        String list =
            spreads
                ? String.join(Character.toString(inner), rest.subList(0, RowReader.width(rest)))
                : cell(row, columns.node());
        nodes = ListCell.split(reading, list, (char) inner, rows.number());
      }
      sink.edge(columns.edge() == NONE ? null : id(row), nodes, rows.number());
    }
  }

  private void matrix() {
    long headerLine = Math.max(1, layout.firstLine() - 1);
    List<String> names = columns.header().isEmpty() ? null : columnNames(headerLine);
    if (columns.rowsAreNodes()) {
      transposed(Objects.requireNonNull(names), headerLine);
      return;
    }
    for (List<String> row = next(false); row != null; row = next(false)) {
      names = names == null ? columnNames(rows.number()) : names;
      sink.edge(columns.edge() == NONE ? null : id(row), marked(row, names), rows.number());
    }
  }

  private void transposed(List<String> ids, long headerLine) {
    try (Incidences incidences = new Incidences(reading)) {
      ids.stream().filter(id -> !id.isEmpty()).forEach(id -> incidences.edge(id, headerLine));
      for (List<String> row = next(false); row != null; row = next(false)) {
        String node = reading.node(id(row), rows.number());
        sink.declare(node, rows.number());
        for (String id : marked(row, ids)) {
          incidences.add(incidences.edge(id, headerLine), node, rows.number());
        }
      }
      incidences.sendTo(sink);
    }
  }

  /** Returns each column's name, or "" if it holds no marks, and declares those that are nodes. */
  private List<String> columnNames(long line) {
    List<String> names = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (int c = 0; c < width; c++) {
      if (c == columns.edge() || columns.ignored().contains(c)) {
        names.add("");
        continue;
      }
      String name =
          columns.header().isEmpty()
              ? Integer.toString(seen.size() + 1)
              : reading.node(columns.header().get(c), line);
      if (!seen.add(name)) {
        throw reading.fault(line, "two columns are named " + Text.quote(name));
      }
      names.add(name);
      if (!columns.rowsAreNodes()) {
        sink.declare(name, line);
      }
    }
    return names;
  }

  private List<String> marked(List<String> row, List<String> names) {
    List<String> marked = new ArrayList<>();
    for (int c = 0; c < width; c++) {
      String mark = names.get(c).isEmpty() ? "" : mark(cell(row, c));
      if (NO.contains(mark)) {
        continue;
      } else if (!YES.contains(mark)) {
        throw reading.fault(
            rows.number(),
            "the column "
                + Text.quote(names.get(c))
                + " holds "
                + Text.quote(row.get(c))
                + ", not 0 or 1");
      }
      marked.add(names.get(c));
    }
    return marked;
  }

  /** Returns the next row, which may be wider than the header only if its nodes {@code spread}. */
  private @Nullable List<String> next(boolean spread) {
    for (List<String> row = rows.next(); row != null; row = rows.next()) {
      int filled = RowReader.width(row);
      width = width == 0 ? filled : width;
      if (filled > width && !spread) {
        throw wrongWidth(filled, "; put quotes round a cell that holds a separator");
      }
      // Exports that were joined end to end repeat their header.
      if (!row.subList(0, filled).equals(columns.header())) {
        return row;
      }
      repeatedHeaders++;
    }
    return null;
  }

  private String cell(List<String> row, int column) {
    if (column >= row.size()) {
      throw wrongWidth(row.size(), "");
    }
    return row.get(column);
  }

  private InputException wrongWidth(int cells, String remedy) {
    return reading.fault(
        rows.number(),
        Text.quote(rows.text())
            + " has "
            + Words.count(cells, "cell")
            + ", but the table has "
            + Words.count(width, "column")
            + remedy);
  }

  private String id(List<String> row) {
    String id = cell(row, columns.edge());
    if (id.isEmpty()) {
      throw reading.fault(rows.number(), "the id in column " + (columns.edge() + 1) + " is empty");
    } else if (id.equalsIgnoreCase("total") || id.equalsIgnoreCase("grand total")) {
      noteTotal(id);
    }
    return reading.name(id, rows.number());
  }

  private void noteTotal(String id) {
    if (!notedTotal) {
      notedTotal = true;
      reading.note(
          "Line "
              + rows.number()
              + " has the id "
              + Text.quote(id)
              + ", and was read as data. If it is a sum, remove it.");
    }
  }
}
