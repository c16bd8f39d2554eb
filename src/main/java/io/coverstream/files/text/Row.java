package io.coverstream.files.text;

import java.util.HashSet;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A row of trimmed cells.
 *
 * @param line the line on which it begins
 * @param text that line
 * @param cells its cells, without the empty ones at the end
 * @param padded the number of its cells, with those
 */
public record Row(long line, String text, List<String> cells, int padded) {
  private static final Pattern NUMBERS = Pattern.compile("[0-9 \t,]*+(?:# .*)?");

  public int width() {
    return cells.size();
  }

  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  public List<String> filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }

  public boolean isNumbers() {
    return NUMBERS.matcher(text).matches();
  }

  public Row from(int column) {
    return new Row(line, text, Sample.after(cells, column - 1), padded - column);
  }

  public boolean hasGapsOrRepeats() {
    return cells.contains("") || hasRepeats();
  }

  public boolean hasRepeats() {
    List<String> filled = filled();
    return new HashSet<>(filled).size() < filled.size();
  }
}
