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
import java.util.stream.Stream;

/** Doubts that words are nodes, where a file cannot show what else they are. */
final class WordDoubts {
  private WordDoubts() {}

  /** Returns whether it has noted a doubt. */
  static boolean note(InputFile input, Table table, List<Row> rows) {
    List<String> words = rows.stream().flatMap(row -> row.cells().stream()).toList();
    int width = table.columns.size();
    if (input.options().nodes() != null || input.has(Flag.SEPARATOR) || rows.size() < 3) {
      return false;
    } else if (table.separator == RowReader.WORDS
        && Sample.share(rows, row -> row.text().contains(":")) > 0.9) {
      Map<Flag, String> lists = headless("list", Flag.SEPARATOR, ":");
      Map<Flag, String> first = ReadOptions.of(lists).with(listsIn(1)).flags();
      boolean named = Sample.nearlyAll(rows, row -> row.cell(0).contains(":"));
      input.doubt(
          named ? List.of(lists, first) : List.of(first, lists),
          "Took words with colons for nodes, but the colons may split each line into parts.");
    } else if (width == 1) {
      List<Map<Flag, String>> remedies = new ArrayList<>();
      if (words.stream().allMatch(word -> word.matches("[01]+"))) {
        remedies.add(headless("matrix", Flag.SEPARATOR, "each"));
      }
      Stream.of("/", "+", "&", "-", "_", ".")
          .filter(sign -> words.stream().anyMatch(word -> word.indexOf(sign) > 0))
          .forEach(sign -> remedies.add(headless("csv", Flag.SEPARATOR, sign)));
      if (words.stream().anyMatch(word -> word.length() > 1)) {
        remedies.add(headless("csv", Flag.SEPARATOR, "each"));
      }
      input.doubt(
          remedies,
          "Every edge has only one node, so the lines may not have been split as you meant.");
    } else if (table.separator == RowReader.WORDS && width > 2 && isAligned(table, rows)) {
      List<Map<Flag, String>> remedies = new ArrayList<>();
      for (int column = width; column > 0; column--) {
        if (table.columns.get(column - 1).values().size() > 1) {
          remedies.add(listsIn(column));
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

  private static Map<Flag, String> headless(String format, Flag flag, String value) {
    return Map.of(Flag.FORMAT, format, Flag.NO_HEADER, "", flag, value);
  }

  private static Map<Flag, String> listsIn(int column) {
    Map<Flag, String> unnamed = headless("list", Flag.EDGE_COLUMN, Flag.NONE);
    return ReadOptions.of(unnamed).with(Map.of(Flag.NODE_COLUMN, "" + column)).flags();
  }

  /** The columns of a table each have values of their own, and not all are numbers. */
  private static boolean isAligned(Table table, List<Row> rows) {
    return rows.stream().allMatch(row -> row.width() == table.columns.size())
        && Sample.nearlyAll(table.columns, column -> table.shared(column) == 0)
        && !table.columns.stream().allMatch(Column::isNumeric);
  }
}
