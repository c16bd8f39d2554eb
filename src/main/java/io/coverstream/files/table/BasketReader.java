package io.coverstream.files.table;

import io.coverstream.files.sink.EdgeSink;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.LineReader;
import io.coverstream.files.text.Names;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.RowReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads one edge a line: {@code lines} and {@code csv}. */
public final class BasketReader {
  private static final int MATRIX_WIDTH = 20;

  private final InputFile input;
  private final Layout layout;
  private final LineReader lines;
  private boolean sawSpaces;
  private boolean sawCommas;

  public BasketReader(InputFile input, Layout layout, LineReader lines) {
    this.input = input;
    this.layout = layout;
    this.lines = lines;
  }

  public void read(EdgeSink sink) {
    boolean guessed = !input.has(Flag.FORMAT) && !input.has(Flag.SEPARATOR);
    boolean words = layout.separator() == RowReader.WORDS;
    if (!words) {
      lines.doubtCommentsWith(layout.separator(), false);
    }
    RowReader rows = new RowReader(input, lines, layout.separator());
    Set<Character> markers = new HashSet<>();
    for (Row row = rows.next(); row != null; row = rows.next()) {
      List<String> nodes = new ArrayList<>(row.width());
      for (String cell : row.cells()) {
        if (!cell.isEmpty()) {
          nodes.add(input.node(cell, row.line()));
          if (cell.charAt(0) == '#' || cell.charAt(0) == '%') {
            markers.add(cell.charAt(0));
          }
        }
      }
      if (words && guessed && !row.isNumbers()) {
        checkStillWords(row, nodes);
      }
      // A matrix so wide that the sample saw none of its rows is only found out here.
      if (guessed
          && nodes.size() >= MATRIX_WIDTH
          && nodes.contains("0")
          && nodes.stream().allMatch(node -> node.equals("0") || node.equals("1"))) {
        throw input
            .fault(row.line(), "this looks like a row of a 0/1 matrix")
            .or(Flag.FORMAT, Format.MATRIX, Format.LINES);
      }
      sink.edge(null, nodes, row.line());
    }
    markers.forEach(lines::checkNamesMayStartWith);
  }

  /** The format was chosen from the first lines, so a later line may prove it wrong. */
  private void checkStillWords(Row row, List<String> nodes) {
    String text = Separators.withoutComment(row.text());
    if (text.indexOf('"') >= 0 || nodes.stream().allMatch(input::isListed)) {
      return;
    }
    sawCommas |= text.indexOf(',') >= 0 || Names.trim(text).indexOf('\t') >= 0;
    sawSpaces |= nodes.size() > text.chars().filter(c -> c == ',' || c == '\t').count() + 1;
    if (text.indexOf(';') >= 0 || text.indexOf('|') >= 0 || (sawCommas && sawSpaces)) {
      String other =
          text.contains(";") ? ";" : text.contains("|") ? "|" : text.contains("\t") ? "tab" : ",";
      throw input
          .fault(row.line(), "'{}' is not split like the lines above it", text)
          .or(Flag.SEPARATOR, other)
          .or(Flag.FORMAT, Format.LINES);
    }
  }
}
