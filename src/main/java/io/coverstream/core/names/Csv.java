package io.coverstream.core.names;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes users' text into CSV that is safe to open in a spreadsheet. */
public final class Csv {
  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-[0-9]+(\\.[0-9]+)?");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\t\r\n]]");

  private Csv() {}

  /**
   * Appends one cell. Text that a spreadsheet would take for a formula gets an apostrophe first.
   */
  public static void appendCell(StringBuilder to, String text) {
    boolean plain = true;
    for (int i = 0; i < text.length() && plain; i++) {
      plain = Character.isLetterOrDigit(text.charAt(i));
    }
    if (plain) {
      to.append(text);
      return;
    }
    // Tabs and line ends are safe within quotes; other control characters would reach a terminal.
    String cell =
        CONTROL.matcher(text).replaceAll(c -> Matcher.quoteReplacement(Text.printable(c.group())));
    if (isFormula(cell.stripLeading()) || "\t\r\n".indexOf(cell.charAt(0)) >= 0) {
      cell = "'" + cell;
    }
    // A spreadsheet set up for semicolons would start a new cell, and so a formula, after one.
    if (cell.chars().anyMatch(c -> ",;\"\t\r\n".indexOf(c) >= 0)) {
      cell = '"' + cell.replace("\"", "\"\"") + '"';
    }
    to.append(cell);
  }

  private static boolean isFormula(String cell) {
    return !cell.isEmpty()
        && "=+-@＝＋－＠".indexOf(cell.charAt(0)) >= 0
        && !NEGATIVE_NUMBER.matcher(cell).matches();
  }
}
