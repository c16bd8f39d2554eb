package io.coverstream.files.text;

import io.coverstream.core.names.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Splits a cell such as {@code a;b}, {@code a b} or Python's {@code ['a', 'b']} into names. A
 * separator inside parentheses, as in a form's option "Kitchen (cooking, washing)", splits nothing.
 *
 * @param unfinished the first parts of options that hold the separator with no parentheses
 */
public record ListCell(char separator, Set<String> unfinished) {
  private static final Pattern BRACKETED = Pattern.compile("(?s)\\[.*]|\\{.*}|\\([^)]*\\)");

  public ListCell(char separator) {
    this(separator, Set.of());
  }

  public static boolean isBracketed(String cell) {
    return !cell.isEmpty()
        && "[{(".indexOf(cell.charAt(0)) >= 0
        && BRACKETED.matcher(cell).matches();
  }

  /** Returns the names, checked as nodes. */
  public List<String> nodes(InputFile input, String cell, long line) {
    List<String> nodes = split(cell);
    input.checkEdgeSize(nodes.size(), line);
    for (int i = 0; i < nodes.size(); i++) {
      if (nodes.get(i).startsWith("\"") || (nodes.get(i).startsWith("'") && isBracketed(cell))) {
        throw input.fault(line, "cannot make out the quotes in the list '{}'", cell);
      }
      nodes.set(i, input.node(nodes.get(i), line));
    }
    return nodes;
  }

  /** Returns the names, up to one more than an edge may hold. One with bad quotes keeps them. */
  public List<String> split(String cell) {
    boolean bracketed = isBracketed(cell);
    String list = bracketed ? cell.substring(1, cell.length() - 1) : cell;
    List<String> names = new ArrayList<>();
    for (int at = 0; at < list.length() && names.size() <= Limits.NODES_PER_EDGE; at++) {
      char first = list.charAt(at);
      if (first == separator || Names.isSpace(first)) {
        continue;
      }
      int end = first == '"' || (bracketed && first == '\'') ? list.indexOf(first, at + 1) + 1 : 0;
      if (end > 0 && !list.substring(at, end).contains("\\") && endsName(list, end)) {
        names.add(list.substring(at + 1, end - 1));
      } else {
        end = end(list, at);
        names.add(Names.trim(list.substring(at, end)));
      }
      at = end;
    }
    return names;
  }

  private int end(String list, int start) {
    int part = start;
    int closing = -1;
    for (int at = start; at < list.length(); at++) {
      char c = list.charAt(at);
      if (c == '(' && separator != RowReader.WORDS && closing < at) {
        closing =
            at + list.substring(at, Math.min(list.length(), at + Limits.NAME_BYTES)).indexOf(')');
      } else if (at > closing
          && (c == separator || (separator == RowReader.WORDS && Names.isSpace(c)))) {
        if (unfinished.isEmpty() || !unfinished.contains(Names.trim(list.substring(part, at)))) {
          return at;
        }
        part = at + 1;
      }
    }
    return list.length();
  }

  private boolean endsName(String list, int at) {
    return at == list.length() || list.charAt(at) == separator || Names.isSpace(list.charAt(at));
  }
}
