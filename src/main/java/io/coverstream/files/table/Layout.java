package io.coverstream.files.table;

import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.ListCell;
import io.coverstream.files.text.Messages;
import org.jspecify.annotations.Nullable;

/**
 * How a file is to be read.
 *
 * @param separator what splits a row into cells
 * @param firstLine the first line past any title and header
 * @param transposed whether each row is a node, and what it holds are edges
 * @param columns what a table's columns mean
 */
public record Layout(
    Format format,
    char separator,
    long firstLine,
    boolean transposed,
    @Nullable TableLayout columns) {
  public static Layout of(InputFile input, Format format, char separator, long firstLine) {
    return new Layout(format, separator, firstLine, input.has(Flag.TRANSPOSE), null);
  }

  /** Returns whether each edge is whole when it is read, and not only at the end of the file. */
  public boolean streams() {
    return !transposed && format != Format.PAIRS && format != Format.HIF && format != Format.ORLIB;
  }

  /** Returns whether a header gives the nodes. */
  public boolean declaresNodes() {
    return format == Format.HGR || format == Format.ORLIB_RAIL || format == Format.MATRIX;
  }

  /** Returns whether a flag has any bearing on this layout. */
  public boolean uses(Flag flag) {
    return switch (flag) {
      case EDGE_COLUMN, NODE_COLUMN -> columns != null || format == Format.JSONL;
      case NO_HEADER -> columns != null || format == Format.CSV || format == Format.LINES;
      case LIST_SEPARATOR -> columns != null && columns.lists() != null;
      case COMPOUND_NODES -> format == Format.PAIRS || format == Format.LIST;
      case MARK_COLUMN -> format == Format.PAIRS;
      case MARKS -> columns != null && !columns.marked().isEmpty();
      case MIN_LEVEL ->
          columns != null && columns.marked().stream().anyMatch(c -> c.levels().getCount() > 0);
      case COMMENTS -> format != Format.JSONL && format != Format.HIF;
      default -> true;
    };
  }

  public String describe() {
    return columns == null && format != Format.CSV
        ? format.toString()
        : format + " split by " + Messages.separator(separator);
  }

  /** Says what is an edge and what is a node, with an example of each. */
  public String explain(String edge, String node) {
    String row = format == Format.LINES || format == Format.CSV ? "a line" : "a record";
    String cell = format == Format.LINES ? "a word in it" : "a name in it";
    if (columns != null) {
      String ids = Column.names(columns.ids());
      String place =
          columns.nodes().get(0)
              + (columns.nodes().size() > 1 || (columns.open() && columns.lists() == null)
                  ? " or a later column"
                  : "");
      row =
          format == Format.PAIRS
              ? "a value of " + ids
              : ids.isEmpty() ? "a row" : "a row named by " + ids;
      ListCell lists = columns.lists();
      String split = lists == null ? "" : " split by " + Messages.separator(lists.separator());
      String item = (lists == null ? "a value of " : "an item of ") + place + split;
      cell = format == Format.MATRIX ? "a column" : item;
    } else if (format == Format.ORLIB || format == Format.ORLIB_RAIL) {
      row = "a column";
      cell = "a row";
    }
    return Messages.format(
        "An edge is {}, such as '{}'. A node is {}, such as '{}'.",
        transposed ? cell : row,
        edge,
        transposed ? row : cell,
        node);
  }
}
