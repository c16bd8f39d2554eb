package io.coverstream.files.table;

import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.ListCell;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a table's columns mean, and which of its cells count.
 *
 * @param ids the columns that name a row
 * @param nodes the columns that hold nodes, or in a matrix are nodes
 * @param open whether the nodes go on to the end of a row that is wider than the header
 * @param lists what splits a cell; null where a cell is one node
 * @param marked the columns of marks: a matrix's nodes, or the one that says whether a pair counts
 */
public record TableLayout(
    Table table,
    List<Column> ids,
    List<Column> nodes,
    boolean open,
    @Nullable ListCell lists,
    List<Column> marked,
    Marks marks) {

  /** Completes a reading, and notes what it leaves out. */
  static TableLayout of(InputFile input, Table table, Candidate reading) {
    Format format = reading.format();
    List<Column> nodes = reading.nodes();
    Column node = nodes.get(nodes.size() - 1);
    ListCell lists = null;
    boolean compound = input.has(Flag.COMPOUND_NODES);
    if (format == Format.LIST && compound) {
      Column listing =
          nodes.stream().filter(c -> Lists.isPunctuated(c.values())).findFirst().orElse(null);
      lists =
          listing == null && !input.has(Flag.LIST_SEPARATOR)
              ? new ListCell(',')
              : Lists.splitter(input, table, Objects.requireNonNullElse(listing, node));
    } else if (format == Format.LIST && (nodes.size() == 1 || input.has(Flag.LIST_SEPARATOR))) {
      lists = Lists.splitter(input, table, node);
    }
    int width = table.header == null ? table.columns.size() : table.header.width();
    boolean open =
        format == Format.LIST
            && !compound
            && node.index >= width - 1
            && (lists == null || lists.separator() == table.separator);
    List<Column> marked =
        format == Format.MATRIX
            ? nodes
            : format == Format.PAIRS ? condition(input, table, reading) : List.of();
    Marks marks = Marks.check(input, table, marked, format == Format.MATRIX);
    Set<Column> used =
        Stream.of(reading.ids(), nodes, marked).flatMap(List::stream).collect(Collectors.toSet());
    List<Column> unused =
        table.where(
            c ->
                !used.contains(c)
                    && (!c.name.isEmpty() || (!c.isBlank() && !(open && c.index > node.index))));
    if (!unused.isEmpty()) {
      input.note("Columns that are not used: {}.", Column.names(unused));
    }
    // Pairs are turned round by exchanging their columns, which keeps their order.
    boolean swap = format == Format.PAIRS && input.has(Flag.TRANSPOSE);
    List<Column> ids = swap ? nodes : reading.ids();
    return new TableLayout(table, ids, swap ? reading.ids() : nodes, open, lists, marked, marks);
  }

  /** Returns the column that says whether a pair counts: one named so, or the only one that can. */
  private static List<Column> condition(InputFile input, Table table, Candidate pairs) {
    List<Column> given = table.given(input, Flag.MARK_COLUMN);
    if (given != null) {
      return given;
    }
    boolean asked = Marks.areGiven(input);
    Predicate<Column> saysNo =
        c ->
            c.isBinary()
                ? c.hasOff()
                : (c.isFull() || c.isNumeric())
                    && c.values().stream().anyMatch(Marks.of(input, c.values())::isOff);
    List<Column> able =
        table.where(
            c ->
                !pairs.ids().contains(c)
                    && !pairs.nodes().contains(c)
                    && !c.isBlank()
                    && !c.is(ColumnName.NOTES)
                    && !(c.index == 0 && c.isSerial())
                    && (c.isNumeric() || saysNo.test(c)));
    if (able.stream().anyMatch(c -> c.is(ColumnName.LEVEL))) {
      able = able.stream().filter(c -> c.is(ColumnName.LEVEL)).toList();
    }
    for (Column column : able.stream().filter(c -> asked || saysNo.test(c)).toList()) {
      // A column with one value for each id describes the edge, and not the pair.
      boolean varies = table.varies(List.of(column), pairs.ids());
      if (able.size() == 1
          && (asked || column.is(ColumnName.LEVEL) || (varies && !column.is(ColumnName.WEIGHT)))) {
        return able;
      } else if (asked || varies || column.isBinary()) {
        input.doubt(
            List.of(Map.of(Flag.MARK_COLUMN, table.spell(List.of(column)))),
            "Every pair counts, whatever {} says of it.",
            column);
      }
    }
    return List.of();
  }
}
