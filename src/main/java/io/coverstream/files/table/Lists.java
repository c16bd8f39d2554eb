package io.coverstream.files.table;

import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.ListCell;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.Sample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Works out whether cells hold lists, and what splits them. */
final class Lists {
  /** What may split a list, apart from spaces. */
  static final String SEPARATORS = ";|,\t\n";

  /** Cells are lists if this share of their parts moves about. */
  static final double MOBILE = 0.25;

  private Lists() {}

  /** Returns the separators that occur outside parentheses and quotes. */
  static List<Character> separators(Collection<String> cells) {
    return SEPARATORS
        .chars()
        .mapToObj(c -> (char) c)
        .filter(c -> cells.stream().anyMatch(cell -> splits(c, cell)))
        .toList();
  }

  private static boolean splits(char c, String cell) {
    return cell.indexOf(c) >= 0
        && (cell.endsWith("" + c) || new ListCell(c).split(cell).size() > 1);
  }

  static boolean isPunctuated(Collection<String> cells) {
    return !separators(cells).isEmpty() || cells.stream().anyMatch(ListCell::isBracketed);
  }

  /** Returns whether the cells are lists by their own evidence, whatever their heading. */
  static boolean areLists(Collection<String> cells) {
    boolean numbers =
        Sample.nearlyAll(cells, cell -> cell.matches("[0-9 ]+"))
            && mobility(cells, RowReader.WORDS) > 0
            && Sample.share(cells, cell -> cell.matches("[0-9]{1,2} .*")) > 0.5;
    return numbers
        || Sample.nearlyAll(cells, ListCell::isBracketed)
        || separators(cells).stream().anyMatch(c -> mobility(cells, c) >= MOBILE);
  }

  /**
   * Returns the share of the parts of distinct cells that also stand alone or in another place. The
   * items of a list move about; the parts of a name such as "Li, Bo" or "first aid" do not.
   */
  static double mobility(Collection<String> cells, char separator) {
    Map<String, Set<List<Integer>>> places = new HashMap<>();
    List<String> parts = new ArrayList<>();
    for (String cell : cells) {
      List<String> split = new ListCell(separator).split(cell);
      // Codes such as "7 12" or "n1 n4" make no phrase.
      boolean codes =
          separator == RowReader.WORDS
              && split.stream().allMatch(part -> part.matches("(\\p{L}+[_-]?)?[0-9]+"));
      for (int i = 0; i < split.size(); i++) {
        Set<List<Integer>> seen = places.computeIfAbsent(split.get(i), part -> new HashSet<>());
        seen.add(List.of(i, split.size()));
        seen.addAll(codes && split.size() > 1 ? Set.of(List.of()) : Set.of());
      }
      parts.addAll(split.size() > 1 ? split : List.of());
    }
    return Sample.share(parts, part -> places.getOrDefault(part, Set.of()).size() > 1);
  }

  /** Returns what splits the lists of a column, or refuses if that is in doubt. */
  static ListCell splitter(InputFile input, Table table, Column column) {
    Set<String> cells = column.values();
    Character given = input.options().character(Flag.LIST_SEPARATOR);
    List<Character> seen = given != null ? List.of(given) : separators(cells);
    if (seen.size() == 2 && seen.contains(',')) {
      // Beside another separator, the commas of "Cooking, cleaning;Driving" are prose.
      char other = seen.get(seen.get(0) == ',' ? 1 : 0);
      Set<String> items =
          cells.stream()
              .flatMap(cell -> new ListCell(other).split(cell).stream())
              .collect(Collectors.toSet());
      boolean prose = items.stream().noneMatch(item -> item.replace(", ", "").contains(","));
      seen = prose && mobility(items, ',') == 0 ? List.of(other) : seen;
    }
    if (seen.size() > 1) {
      throw Separators.doubt(
          input, table.line(), "the lists in " + column, seen, Flag.LIST_SEPARATOR);
    }
    char separator =
        !seen.isEmpty() ? seen.get(0) : table.overflows(column) ? table.separator : RowReader.WORDS;
    return new ListCell(
        separator,
        separator == ',' && given == null && !table.overflows(column)
            ? unfinished(column.cells)
            : Set.of());
  }

  /**
   * A form joins the options ticked with commas, and an option may hold one: "Yes, on Monday".
   * Where every answer starts with a capital, a part that small letters always follow is
   * unfinished.
   */
  private static Set<String> unfinished(List<String> cells) {
    Map<String, Boolean> always = new HashMap<>();
    Set<String> evident = new HashSet<>();
    for (String cell : cells) {
      if (!Character.isUpperCase(cell.charAt(0))) {
        return Set.of();
      }
      List<String> parts = new ListCell(',').split(cell);
      for (int i = 0; i < parts.size(); i++) {
        String next = i + 1 < parts.size() ? parts.get(i + 1) : "";
        if (always.containsKey(parts.get(i)) || next.contains(" ")) {
          evident.add(parts.get(i));
        }
        always.merge(
            parts.get(i),
            next.matches("\\p{Ll}{2}.*") && cell.contains(", " + next),
            Boolean::logicalAnd);
      }
    }
    evident.removeIf(part -> !always.getOrDefault(part, false));
    return evident;
  }
}
