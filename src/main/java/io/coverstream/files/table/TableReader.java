package io.coverstream.files.table;

import io.coverstream.files.sink.EdgeSink;
import io.coverstream.files.sink.Incidences;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.LineReader;
import io.coverstream.files.text.ListCell;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.ReadOptions;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.Sample;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the rows below a header as its {@link Layout} says: pairs, lists or a matrix. */
public final class TableReader {
  private final InputFile input;
  private final Layout layout;
  private final TableLayout columns;
  private final Table table;
  private final RowReader rows;
  private final int width;
  private final List<String> totals = new ArrayList<>();
  private final Totals sums = new Totals();
  private long repeatedHeaders;

  public TableReader(InputFile input, Layout layout, LineReader lines) {
    this.input = input;
    this.layout = layout;
    this.columns = Objects.requireNonNull(layout.columns());
    this.table = columns.table();
    this.rows = new RowReader(input, lines, layout.separator());
    this.width = table.header == null ? table.body.get(0).padded() : table.header.padded();
    lines.doubtCommentsWith(layout.separator(), true);
  }

  public void read(EdgeSink sink) {
    if (layout.format() == Format.PAIRS) {
      pairs(sink);
    } else {
      List<String> names = layout.format() == Format.MATRIX ? declare(sink) : List.of();
      for (Row row = next(); row != null; row = next()) {
        List<String> nodes = layout.format() == Format.MATRIX ? marked(row, names) : listed(row);
        String id = id(row, !nodes.isEmpty());
        if (id != null || columns.ids().isEmpty()) {
          sink.edge(id, nodes, row.line());
        }
      }
    }
    if (repeatedHeaders > 0) {
      input.note("Skipped {repeat} of the header.", repeatedHeaders);
    }
    if (!totals.isEmpty()) {
      input.note("Skipped as totals: {}.", totals);
    }
  }

  private void pairs(EdgeSink sink) {
    long withoutNode = 0;
    try (Incidences incidences = new Incidences(input)) {
      for (Row row = next(); row != null; row = next()) {
        List<String> nodes = listed(row);
        String id = id(row, !nodes.isEmpty());
        long edge = id == null ? 0 : incidences.edge(id, row.line());
        withoutNode += nodes.isEmpty() ? 1 : 0;
        boolean counts = true;
        for (Column condition : columns.marked()) {
          counts &= counts(row, condition);
        }
        for (String node : nodes) {
          if (counts) {
            incidences.add(edge, node, row.line());
          } else {
            sink.declare(node, row.line());
          }
        }
      }
      incidences.sendTo(sink);
    }
    if (withoutNode > 0) {
      input.note("The node's cell is empty in {row}.", withoutNode);
    }
  }

  /** A pair's node is its cells together, and a list's is a heading with one of its items. */
  private List<String> compounds(Row row) {
    ListCell lists = columns.lists();
    List<String> nodes = new ArrayList<>();
    for (Column column : columns.nodes()) {
      if (lists != null) {
        String heading = table.header == null ? "" + (column.index + 1) : column.name;
        for (String item : lists.nodes(input, row.cell(column.index), row.line())) {
          nodes.add(input.node(heading + " " + item, row.line()));
        }
      } else if (!cell(row, column).isEmpty()) {
        nodes.add(cell(row, column));
      }
    }
    if (lists == null && !nodes.isEmpty() && nodes.size() < columns.nodes().size()) {
      throw input.fault(row.line(), "'{}' has only some of the cells that make a node", row.text());
    }
    return lists != null || nodes.isEmpty()
        ? nodes
        : List.of(input.node(String.join(" ", nodes), row.line()));
  }

  private List<String> listed(Row row) {
    if (input.has(Flag.COMPOUND_NODES)) {
      return compounds(row);
    }
    List<String> cells = new ArrayList<>();
    columns
        .nodes()
        .forEach(column -> cells.add(columns.open() ? row.cell(column.index) : cell(row, column)));
    if (columns.open()) {
      cells.addAll(
          Sample.after(row.cells(), columns.nodes().get(columns.nodes().size() - 1).index));
    }
    ListCell lists = columns.lists();
    if (lists == null) {
      return cells.stream()
          .filter(cell -> !cell.isEmpty())
          .map(cell -> input.node(cell, row.line()))
          .toList();
    }
    String list = String.join("" + lists.separator(), cells);
    List<String> nodes = lists.nodes(input, list, row.line());
    // The separator was chosen from the first rows, so a later row may prove it wrong.
    if (lists.separator() == RowReader.WORDS
        && !input.has(Flag.LIST_SEPARATOR)
        && list.indexOf('"') < 0) {
      for (char other : Lists.SEPARATORS.toCharArray()) {
        if (list.indexOf(other) >= 0 && !ListCell.isBracketed(list)) {
          throw input
              .fault(row.line(), "earlier lists were split by spaces, but here is '{}'", list)
              .or(Flag.LIST_SEPARATOR, ReadOptions.spell(other));
        }
      }
    }
    return nodes;
  }

  /** Declares the columns of a matrix as nodes, and returns their names. */
  private List<String> declare(EdgeSink sink) {
    Set<String> names = new LinkedHashSet<>();
    for (Column column : columns.nodes()) {
      String name =
          table.header == null ? "" + (names.size() + 1) : input.node(column.name, table.line());
      if (!names.add(name)) {
        Set<String> seen = new HashSet<>();
        throw input
            .fault(
                table.line(),
                "two columns are named '{}', so one must be renamed or left out",
                name)
            .or(
                Flag.NODE_COLUMN,
                table.spell(columns.nodes().stream().filter(c -> seen.add(c.name)).toList()));
      }
      sink.declare(name, table.line());
    }
    return List.copyOf(names);
  }

  private List<String> marked(Row row, List<String> names) {
    List<String> marked = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (counts(row, columns.nodes().get(i))) {
        marked.add(names.get(i));
      }
    }
    return marked;
  }

  private boolean counts(Row row, Column column) {
    // Only where a no is an empty cell may a row end early.
    if (column.isFull() && row.width() > 1) {
      cell(row, column);
    }
    return columns.marks().require(input, row, column, column.values());
  }

  private @Nullable Row next() {
    for (Row row = rows.next(); row != null; row = rows.next()) {
      // Exports that were joined end to end repeat their header.
      if (table.header != null && row.cells().equals(table.header.cells())) {
        repeatedHeaders++;
      } else if ((layout.format() == Format.MATRIX && row.line() == table.totalLine)
          || (!columns.ids().isEmpty() && sums.isNext(row))) {
        totals.addAll(
            totals.size() > Messages.EXAMPLES ? List.of() : List.of(String.join(",", row.cells())));
      } else if (row.width() > width && !columns.open()) {
        throw wrongWidth(row, row.width(), "; put quotes round a cell that holds a separator");
      } else {
        return row;
      }
    }
    return null;
  }

  private String cell(Row row, Column column) {
    if (column.index >= row.padded()) {
      throw wrongWidth(row, row.padded(), "");
    }
    return row.cell(column.index);
  }

  private InputException wrongWidth(Row row, int cells, String remedy) {
    return input.fault(
        row.line(),
        "'{}' has {cell}, but the table has {column}{}",
        row.text(),
        cells,
        width,
        remedy);
  }

  /** Returns the row's id, or null if it has none, which a row with nodes must. */
  private @Nullable String id(Row row, boolean hasNodes) {
    String id = "";
    for (Column column : columns.ids()) {
      id = id.isEmpty() ? cell(row, column) : id + " " + cell(row, column);
    }
    if (id.isEmpty() && hasNodes && !columns.ids().isEmpty()) {
      InputException fault = input.fault(row.line(), "the id in {} is empty", columns.ids().get(0));
      throw layout.format() == Format.PAIRS ? fault : fault.or(Flag.EDGE_COLUMN, Flag.NONE);
    }
    return id.isEmpty() ? null : input.id(id.replace('\n', ' '), row.line());
  }
}
