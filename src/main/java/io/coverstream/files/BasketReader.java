package io.coverstream.files;

import io.coverstream.core.names.Text;
import java.util.ArrayList;
import java.util.List;

/** Reads one edge a line: {@code lines} and {@code csv}. */
final class BasketReader {
  private static final int MATRIX_WIDTH = 20;

  private final Reading reading;
  private final Layout layout;
  private final LineReader lines;
  private final boolean guessed;
  private long spacedLine;
  private long commaLine;

  BasketReader(Reading reading, Layout layout, LineReader lines) {
    this.reading = reading;
    this.layout = layout;
    this.lines = lines;
    this.guessed = reading.options().format() == null && reading.options().separator() == null;
  }

  void read(EdgeSink sink) {
    boolean words = layout.separator() == RowReader.WORDS;
    if (!words) {
      lines.doubtCommentsWith(layout.separator(), false);
    }
    RowReader rows = new RowReader(reading, lines, layout.separator());
    boolean hashNames = false;
    boolean percentNames = false;
    for (List<String> cells = rows.next(); cells != null; cells = rows.next()) {
      List<String> nodes = new ArrayList<>(cells.size());
      for (String cell : cells) {
        if (!cell.isEmpty()) {
          nodes.add(reading.node(cell, rows.number()));
          hashNames |= cell.charAt(0) == '#';
          percentNames |= cell.charAt(0) == '%';
        }
      }
      if (words && guessed) {
        checkStillWords(rows, nodes);
      }
      if (guessed && nodes.size() >= MATRIX_WIDTH) {
        checkNotMarks(nodes, rows.number());
      }
      sink.edge(null, nodes, rows.number());
    }
    if (hashNames) {
      lines.checkNamesMayStartWith('#');
    }
    if (percentNames) {
      lines.checkNamesMayStartWith('%');
    }
  }

  /** A matrix so wide that the sample saw none of its rows is only found out here. */
  private void checkNotMarks(List<String> nodes, long line) {
    if (nodes.stream().allMatch(node -> node.equals("0") || node.equals("1"))
        && nodes.contains("0")) {
      throw reading.fault(
          line,
          "this looks like a row of a 0/1 matrix; pass --format matrix, or --format lines if 0 and 1 are nodes");
    }
  }

  private static boolean allDigits(List<String> nodes) {
    for (String node : nodes) {
      if (!Names.isDigits(node)) {
        return false;
      }
    }
    return true;
  }

  /** The format was chosen from the first lines, so a later line may prove it wrong. */
  private void checkStillWords(RowReader rows, List<String> nodes) {
    String text = Separators.withoutComment(rows.text());
    if (text.indexOf('"') >= 0 || allDigits(nodes) || nodes.stream().allMatch(reading::isListed)) {
      return;
    }
    if (text.indexOf(',') >= 0 || Names.trim(text).indexOf('\t') >= 0) {
      commaLine = rows.number();
    }
    if (nodes.size() > text.chars().filter(c -> c == ',' || c == '\t').count() + 1) {
      spacedLine = rows.number();
    }
    if (text.indexOf(';') >= 0 || text.indexOf('|') >= 0 || (commaLine > 0 && spacedLine > 0)) {
      throw reading.fault(
          rows.number(),
          Text.quote(text)
              + " is not split like the lines above it; pass --format lines if spaces and commas"
              + " split the names, or else --separator");
    }
  }
}
