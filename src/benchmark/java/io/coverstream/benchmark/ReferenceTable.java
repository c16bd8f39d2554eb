package io.coverstream.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Reads the {@code reference.csv} of a folder of cases. */
final class ReferenceTable {
  private ReferenceTable() {}

  /** Makes a case of each row, from its cells in the order of {@code columns}. */
  static <T> List<T> read(Path folder, List<String> columns, Function<List<String>, T> toCase)
      throws IOException {
    Path table = folder.resolve("reference.csv");
    List<String> rows = Files.readAllLines(table);
    List<String> header = rows.isEmpty() ? List.of() : List.of(rows.get(0).split(",", -1));
    if (rows.size() < 2 || !header.containsAll(columns)) {
      throw new IOException(table + " needs a case, and the columns " + columns);
    }
    List<T> cases = new ArrayList<>();
    for (int line = 1; line < rows.size(); line++) {
      String[] row = rows.get(line).split(",", -1);
      try {
        cases.add(toCase.apply(columns.stream().map(name -> row[header.indexOf(name)]).toList()));
      } catch (IllegalArgumentException | ArrayIndexOutOfBoundsException e) {
        throw new IOException(table + ", line " + (line + 1) + ": a cell is missing or invalid", e);
      }
    }
    return cases;
  }
}
