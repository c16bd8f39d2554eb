package io.coverstream.files;

import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import java.util.ArrayList;
import java.util.List;

/** Splits a cell such as {@code a;b}, {@code a b} or Python's {@code ['a', 'b']} into nodes. */
final class ListCell {
  private ListCell() {}

  static boolean isBracketed(String cell) {
    int kind = cell.length() < 2 ? -1 : "[{(".indexOf(cell.charAt(0));
    return kind >= 0
        && cell.indexOf("]})".charAt(kind)) >= 0
        && (kind == 2
            ? cell.indexOf(')') == cell.length() - 1
            : cell.endsWith("]})".substring(kind, kind + 1)));
  }

  static List<String> split(Reading reading, String cell, char separator, long line) {
    boolean bracketed = isBracketed(cell);
    String list = bracketed ? cell.substring(1, cell.length() - 1) : cell;
    List<String> nodes = new ArrayList<>();
    int at = 0;
    while (at < list.length()) {
      char first = list.charAt(at);
      int end = at;
      if (first == separator || Names.isSpace(first)) {
        at++;
        continue;
      } else if (first == '"' || (bracketed && first == '\'')) {
        end = list.indexOf(first, at + 1) + 1;
        if (end == 0 || list.substring(at, end).contains("\\") || !endsName(list, end, separator)) {
          throw reading.fault(line, "cannot make out the quotes in the list " + Text.quote(cell));
        }
        nodes.add(reading.node(list.substring(at + 1, end - 1), line));
      } else {
        while (end < list.length() && !splits(list.charAt(end), separator)) {
          end++;
        }
        nodes.add(reading.node(checked(reading, list.substring(at, end), separator, line), line));
      }
      if (nodes.size() > Limits.NODES_PER_EDGE) {
        throw reading.edgeTooLarge(line);
      }
      at = end;
    }
    return nodes;
  }

  private static boolean splits(char c, char separator) {
    return c == separator || (separator == RowReader.WORDS && Names.isSpace(c));
  }

  private static boolean endsName(String list, int at, char separator) {
    return at == list.length() || list.charAt(at) == separator || Names.isSpace(list.charAt(at));
  }

  /** The separator was chosen from the first rows, so a later row may prove it wrong. */
  private static String checked(Reading reading, String name, char separator, long line) {
    if (separator == RowReader.WORDS && reading.options().listSeparator() == null) {
      for (int i = 0; i < name.length(); i++) {
        if (ListDetector.SEPARATORS.indexOf(name.charAt(i)) >= 0) {
          throw reading.fault(
              line,
              "earlier lists were split by spaces, but here is "
                  + Text.quote(name)
                  + "; say what splits a list with --list-separator");
        }
      }
    }
    return name;
  }
}
