package io.coverstream.files.table;

import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.ReadOptions;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Doubts that words are nodes, where a file cannot show what else they are. */
final class WordDoubts {
  private static final Map<Flag, String> BITS =
      Map.of(Flag.SEPARATOR, "each", Flag.FORMAT, "matrix", Flag.NO_HEADER, "");

  private WordDoubts() {}

  /** Returns whether it has noted a doubt. */
  static boolean note(InputFile input, Table table, List<Row> rows) {
    List<String> words = rows.stream().flatMap(row -> row.cells().stream()).toList();
    int width = table.columns.size();
    if (input.options().nodes() != null || input.has(Flag.SEPARATOR) || rows.size() < 3) {
      return false;
    } else if (table.separator == RowReader.WORDS
        && Sample.share(rows, row -> row.text().contains(":")) > 0.9) {
      Map<Flag, String> lists =
          Map.of(Flag.SEPARATOR, ":", Flag.FORMAT, "list", Flag.NO_HEADER, "");
      Map<Flag, String> first =
          ReadOptions.of(lists)
              .with(Map.of(Flag.NODE_COLUMN, "1", Flag.EDGE_COLUMN, Flag.NONE))
              .flags();
      boolean named = Sample.max(rows, row -> row.cell(0).contains(":"));
      input.doubt(
          named ? List.of(lists, first) : List.of(first, lists),
          "Took words with colons for nodes, but the colons may split each line into parts.");
    } else if (width == 1) {
      List<Map<Flag, String>> remedies =
          new ArrayList<>(
              words.stream().allMatch(word -> word.matches("[01]+")) ? List.of(BITS) : List.of());
      "/+&-_."
          .chars()
          .filter(c -> words.stream().anyMatch(word -> word.indexOf(c) > 0))
          .forEach(
              c ->
                  remedies.add(
                      Map.of(
                          Flag.SEPARATOR,
                          Character.toString(c),
                          Flag.FORMAT,
                          "csv",
                          Flag.NO_HEADER,
                          "")));
      if (words.stream().anyMatch(word -> word.length() > 1)) {
        remedies.add(Map.of(Flag.SEPARATOR, "each", Flag.FORMAT, "csv", Flag.NO_HEADER, ""));
      }
      input.doubt(
          remedies,
          "Every edge has only one node, so the lines may not have been split as you meant.");
    } else if (table.separator == RowReader.WORDS && width > 2 && isAligned(table, rows)) {
      List<Map<Flag, String>> remedies = new ArrayList<>();
      for (int column = width; column > 0; column--) {
        if (table.columns.get(column - 1).values().size() > 1) {
          remedies.add(
              Map.of(
                  Flag.FORMAT,
                  "list",
                  Flag.NO_HEADER,
                  "",
                  Flag.EDGE_COLUMN,
                  Flag.NONE,
                  Flag.NODE_COLUMN,
                  "" + column));
        }
      }
      input.doubt(
          remedies,
          "Took every word for a node, but the words stand in columns, as in a table with no header.");
    } else {
      return false;
    }
    return true;
  }

  /** The columns of a table each have values of their own, and not all are numbers. */
  private static boolean isAligned(Table table, List<Row> rows) {
    return rows.stream().allMatch(row -> row.width() == table.columns.size())
        && Sample.max(table.columns, column -> table.shared(column) == 0)
        && !table.columns.stream().allMatch(Column::isNumeric);
  }
}
