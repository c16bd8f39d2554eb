package io.coverstream.files;

import io.coverstream.core.names.Text;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a file is to be read.
 *
 * @param separator what splits a row into cells
 * @param firstLine the first line past any title and header
 * @param columns what a table's columns mean
 */
record Layout(Format format, char separator, long firstLine, @Nullable Columns columns) {
  /** For an edge column or a list separator that the table does not have. */
  static final int NONE = -1;

  /**
   * What a table's columns mean.
   *
   * @param header their names; empty if there is no header
   * @param edge the column of ids, or {@link #NONE}
   * @param node the column of nodes, or the first of them
   * @param listSeparator what splits a list; {@link #NONE} where each node has a cell of its own
   * @param rowsAreNodes whether a matrix has a row for each node and a column for each edge
   * @param ignored the columns of a matrix that hold other things than marks
   */
  record Columns(
      List<String> header,
      int edge,
      int node,
      int listSeparator,
      boolean rowsAreNodes,
      Set<Integer> ignored) {
    Columns(List<String> header, int edge, int node, int listSeparator) {
      this(header, edge, node, listSeparator, false, Set.of());
    }
  }

  static Layout of(Format format, long firstLine) {
    return new Layout(format, RowReader.WORDS, firstLine, null);
  }

  /** Returns whether each edge is whole when it is read, and not only at the end of the file. */
  boolean streams() {
    return switch (format) {
      case PAIRS, HIF, ORLIB -> false;
      default -> columns == null || !columns.rowsAreNodes();
    };
  }

  /** Returns whether a header gives the nodes. */
  boolean declaresNodes() {
    return format == Format.HGR || format == Format.ORLIB_RAIL || format == Format.MATRIX;
  }

  /** Says all that was assumed, for the user to check. */
  String describe() {
    if (columns == null) {
      return format == Format.CSV
          ? "csv split by " + Words.separator(separator)
          : format.toString();
    }
    String text = format + " split by " + Words.separator(separator);
    if (columns.rowsAreNodes()) {
      return text + ", a row for each node";
    }
    if (columns.edge() != NONE) {
      text += ", ids in " + column(columns, columns.edge());
    }
    if (format == Format.PAIRS) {
      return text + ", nodes in " + column(columns, columns.node());
    } else if (columns.listSeparator() == NONE) {
      return text + ", nodes from " + column(columns, columns.node()) + " on";
    }
    String inner = Words.separator((char) columns.listSeparator());
    return text + ", nodes in " + column(columns, columns.node()) + " split by " + inner;
  }

  private static String column(Columns columns, int index) {
    boolean named = index < columns.header().size() && !columns.header().get(index).isEmpty();
    return named ? Text.quote(columns.header().get(index)) : "column " + (index + 1);
  }
}
