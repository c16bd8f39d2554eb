package io.coverstream.files.table;

import io.coverstream.files.text.Names;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a cell holds, judged by itself. */
enum CellType {
  /** 0 or 1. */
  BIT,
  /** Any other number, or a level such as "3 - Expert". */
  NUMBER,
  /** A word or sign for yes or no. */
  MARK,
  /** A date or a time of day. */
  DATE,
  /** Text with a digit or an at sign in it. */
  CODE,
  TEXT;

  private static final Pattern LEVEL =
      Pattern.compile(
          "([+-]?[0-9]+(?:[.,][0-9]*)?(?:[eE][+-]?[0-9]{1,3})?)(?: ?%| ?[-–=:(] ?\\p{L}.*)?");
  private static final Pattern MOMENT =
      Pattern.compile(
          "(?:[0-9]{1,4}([-/.])[0-9]{1,2}\\1[0-9]{1,4}|[0-9]{1,2}:[0-9]{2})(?:[ T:].*)?");

  static CellType of(String cell) {
    double level = level(cell);
    if (!Double.isNaN(level)) {
      return level == 0 || level == 1 ? BIT : NUMBER;
    } else if (Marks.isWord(cell)) {
      return MARK;
    } else if (cell.chars().noneMatch(c -> Character.isDigit(c) || c == '@')) {
      return TEXT;
    }
    return MOMENT.matcher(cell).matches() ? DATE : CODE;
  }

  /** Returns the number in a cell, or NaN. */
  static double level(String cell) {
    if (cell.isEmpty() || cell.charAt(0) > '9') {
      return Double.NaN;
    } else if (cell.length() == 1 && Names.isDigits(cell)) {
      return cell.charAt(0) - '0';
    }
    Matcher level = LEVEL.matcher(cell);
    return level.matches() ? Double.parseDouble(level.group(1).replace(',', '.')) : Double.NaN;
  }

  boolean isNumeric() {
    return this == BIT || this == NUMBER;
  }

  /** Returns whether a cell of this type says by itself whether it counts. */
  boolean isMark() {
    return isNumeric() || this == MARK;
  }
}
