package io.coverstream.cli.output;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.coverstream.core.names.Csv;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes rows as CSV that is safe to open in a spreadsheet, or as JSON Lines with exact text. */
public final class RowWriter {
  /** Asking a PrintWriter whether it has failed flushes it, so ask only this often. */
  private static final int CHARS_BETWEEN_CHECKS = 1 << 15;

  private final PrintWriter out;
  private final boolean json;
  private final String[] columns;
  private final StringBuilder line = new StringBuilder();
  private int unchecked;

  /** Starts the output; for CSV, that writes the header. */
  public RowWriter(PrintWriter out, boolean json, String... columns) {
    this.out = out;
    this.json = json;
    this.columns = columns.clone();
    if (!json) {
      row((Object[]) columns);
    }
  }

  /**
   * Writes a string, number, boolean, list or null for each column. In CSV a list is a JSON array
   * in one cell.
   *
   * @throws OutputClosedException if the output takes no more
   */
  public void row(@Nullable Object... values) {
    if (values.length != columns.length) {
      throw new IllegalArgumentException(values.length + " values for " + List.of(columns));
    }
    line.setLength(0);
    for (int i = 0; i < values.length; i++) {
      if (json) {
        line.append(i == 0 ? "{\"" : ",\"").append(columns[i]).append("\":");
        appendJson(line, values[i]);
      } else {
        appendCell(i == 0 ? line : line.append(','), values[i]);
      }
    }
    out.append(line.append(json ? "}\n" : "\n"));
    unchecked += line.length();
    if (unchecked >= CHARS_BETWEEN_CHECKS) {
      flush();
    }
  }

  /**
   * Passes on the rows so far.
   *
   * @throws OutputClosedException if the output takes no more
   */
  public void flush() {
    unchecked = 0;
    if (out.checkError()) {
      throw new OutputClosedException();
    }
  }

  private static void appendJson(StringBuilder to, @Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      to.append(value);
    } else if (value instanceof List<?> list) {
      to.append('[');
      for (int i = 0; i < list.size(); i++) {
        appendJson(i == 0 ? to : to.append(','), list.get(i));
      }
      to.append(']');
    } else {
      JsonStringEncoder.getInstance().quoteAsString(value.toString(), to.append('"'));
      to.append('"');
    }
  }

  private static void appendCell(StringBuilder to, @Nullable Object value) {
    if (value instanceof Number || value instanceof Boolean) {
      to.append(value);
    } else if (value instanceof List) {
      StringBuilder array = new StringBuilder();
      appendJson(array, value);
      Csv.appendCell(to, array.toString());
    } else if (value != null) {
      Csv.appendCell(to, value.toString());
    }
  }
}
