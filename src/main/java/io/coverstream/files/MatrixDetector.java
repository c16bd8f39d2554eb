package io.coverstream.files;

import static io.coverstream.files.Layout.NONE;

import io.coverstream.files.Layout.Columns;
import io.coverstream.files.Sample.Row;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Works out whether a row heads a 0/1 matrix, and which of its columns are not nodes. */
final class MatrixDetector {
  private final Row header;
  private final List<Row> body;
  private final boolean digits;

  MatrixDetector(Row header, List<Row> body) {
    this.header = header;
    this.body = body;
    this.digits = body.stream().anyMatch(row -> Sample.after(row.cells(), 0).contains("1"));
  }

  /** Returns whether a row is mostly 0 and 1, and so is no header. */
  static boolean isMarks(Row row) {
    long marks = row.cells().stream().filter(cell -> cell.matches("[01]")).count();
    return marks * 2 > row.width() && (row.hasRepeats() || marks == row.width());
  }

  boolean looksLikeMatrix() {
    int width = header.width();
    if (width < 2
        || body.isEmpty()
        || isMarks(header)
        || Sample.after(header.cells(), 0).contains("")
        || !fewFail(row -> row.width() <= width)) {
      return false;
    }
    int[] binary = IntStream.range(0, width).filter(this::isBinary).toArray();
    if (binary.length * 2 <= width && !(width == 2 && isBinary(1))) {
      return false;
    }
    // Baskets would not hold "1" twice, nor nothing but 0 and 1 below a row of words.
    boolean words =
        Arrays.stream(binary).noneMatch(c -> header.cell(c).matches("[-0-9.]+"))
            || header.cell(0).isEmpty()
            || ColumnNames.isKnown(header.cell(0));
    boolean filled =
        Sample.most(
            body,
            row ->
                Arrays.stream(binary)
                    .allMatch(c -> row.cell(c).length() > 1 || Names.isDigits(row.cell(c))));
    boolean repeats =
        body.stream().filter(row -> repeatsAMark(row, binary)).count() * 4 >= body.size();
    return (words && filled) || (repeats && (words || width >= 3));
  }

  private static boolean repeatsAMark(Row row, int[] columns) {
    List<String> marks =
        Arrays.stream(columns)
            .mapToObj(row::cell)
            .filter(cell -> !cell.isEmpty() && TableReader.isMark(cell))
            .toList();
    return new HashSet<>(marks).size() < marks.size();
  }

  private boolean isBinary(int column) {
    return fewFail(row -> isMark(row.cell(column)));
  }

  /** Among 0 and 1, a lone "x" or "y" is a name. */
  private boolean isMark(String cell) {
    return TableReader.isMark(cell)
        && !(digits && cell.length() == 1 && Character.isLetter(cell.charAt(0)));
  }

  /** A bad row is no reason to read the rest as baskets: the reader will name it. */
  private boolean fewFail(Predicate<Row> test) {
    long allowed = Math.max(body.size() >= 4 ? 1 : 0, body.size() / 10);
    return body.stream().filter(test.negate()).limit(allowed + 1).count() <= allowed;
  }

  /** Returns what the columns mean; {@code givenEdge} is the user's choice, or {@code NONE}. */
  Columns columns(Reading reading, int givenEdge) {
    int edge = givenEdge == NONE ? idColumn() : givenEdge;
    Set<Integer> ignored = new TreeSet<>();
    for (int c = 0; c < header.width() && !header.text().isEmpty(); c++) {
      if (c != edge && (header.cell(c).isEmpty() || holdsOnlyText(c))) {
        ignored.add(c);
      }
    }
    if (!ignored.isEmpty()) {
      reading.note(
          "Not nodes, as they hold no 0 or 1: the columns "
              + Words.some(ignored.stream().map(header::cell).toList())
              + ".");
    }
    boolean rowsAreNodes = givenEdge == NONE && edge == 0 && ColumnNames.isNode(header.cell(0));
    int first =
        IntStream.iterate(0, c -> c + 1)
            .filter(c -> c != edge && !ignored.contains(c))
            .findFirst()
            .orElseThrow();
    List<String> names = header.text().isEmpty() ? List.of() : header.cells();
    return new Columns(names, edge, first, NONE, rowsAreNodes, ignored);
  }

  private int idColumn() {
    for (int c = 0; c < header.width(); c++) {
      String name = header.cell(c);
      if (ColumnNames.isId(name) || (ColumnNames.isEdge(name) && (c == 0 || !isBinary(c)))) {
        return c;
      }
    }
    boolean marks = body.stream().filter(row -> isMark(row.cell(0))).count() * 2 > body.size();
    // Rows numbered 0, 1, 2 start out like marks.
    boolean counted =
        body.size() >= 3 && body.stream().map(row -> row.cell(0)).distinct().count() == body.size();
    return header.cell(0).isEmpty() || counted || (!marks && !body.isEmpty()) ? 0 : NONE;
  }

  private boolean holdsOnlyText(int column) {
    List<String> cells =
        body.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
    return cells.size() > 1
        && cells.stream()
            .noneMatch(
                cell -> TableReader.isMark(cell) || cell.matches("-?[0-9]{1,4}([.,][0-9]+)?"));
  }
}
