package io.coverstream.files.table;

import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.ListCell;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.Names;
import io.coverstream.files.text.Row;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which cells of a matrix, or of a third column beside pairs, count.
 *
 * @param yes the cells that count, folded
 * @param no the cells that do not; null if that is every other
 * @param minLevel the least number that counts; NaN if none does
 */
record Marks(Set<String> yes, @Nullable Set<String> no, double minLevel) {
  /** The value of --marks by which every cell counts that is not empty, zero or a no. */
  private static final String FILLED = "filled";

  private static final Set<String> TICKS = words("✓ ✔ ☑ ✅ √ 🗸 ● • ○ ◯ 〇 ◎");
  private static final Set<String> YES =
      words(
          "true t yes y x × * + ok available ja oui si sí sì sim tak da да ano evet vrai wahr verdadero 是 有 はい");
  private static final Set<String> NO =
      words(
          "false f no n - – — ✗ ✘ ❌ ☐ none off busy absent unavailable nein nee nej nei non não nao nie ne нет hayır faux falsch falso 否 无 無 いいえ");
  private static final Pattern NEGATION =
      Pattern.compile("(un|in|no[nt]?|nicht|niet|não|pas|nie|не|不)[ -]?");

  private static Set<String> words(String words) {
    return Set.of(words.split(" "));
  }

  /** Returns a cell without its case, the selector that makes a sign an emoji, or a final ".0". */
  static String fold(String cell) {
    String word = cell.replace("\uFE0F", "").toLowerCase(Locale.ROOT);
    return Double.isNaN(CellType.level(cell)) ? Names.normalize(word) : Names.likeness(word);
  }

  static boolean isWord(String cell) {
    String word = fold(cell);
    return TICKS.contains(word) || YES.contains(word) || NO.contains(word);
  }

  /** Returns what a cell adds to a total: its number, 0 if it is empty or says no, or else 1. */
  static double weight(String cell) {
    double level = CellType.level(cell);
    return !Double.isNaN(level) ? level : cell.isEmpty() || NO.contains(fold(cell)) ? 0 : 1;
  }

  static boolean areGiven(InputFile input) {
    return input.has(Flag.MARKS) || input.has(Flag.MIN_LEVEL);
  }

  /** Returns the marks that the flags give, or else those that the {@code cells} show. */
  static Marks of(InputFile input, Collection<String> cells) {
    String given = input.get(Flag.MARKS);
    String min = input.get(Flag.MIN_LEVEL);
    double minLevel =
        min != null ? Double.parseDouble(min) : given != null ? Double.NaN : Double.MIN_VALUE;
    Set<String> yes = new HashSet<>();
    if (given != null) {
      new ListCell(',').split(given).forEach(mark -> yes.add(fold(mark)));
      return new Marks(yes, null, minLevel);
    }
    Set<String> seen = cells.stream().map(Marks::fold).collect(Collectors.toSet());
    Set<String> no = new HashSet<>(NO);
    yes.addAll(YES);
    yes.addAll(TICKS);
    if (!Collections.disjoint(seen, TICKS)) {
      // Beside ticks, a cross is a no, and an x may mean either.
      yes.removeAll(Set.of("x", "×"));
      no.add("×");
    }
    for (String word : seen) {
      Matcher negation = NEGATION.matcher(word);
      boolean sign = seen.size() == 1 && word.matches("[\\p{So}\\p{Sm}]");
      if (negation.lookingAt() && seen.contains(word.substring(negation.end()))) {
        no.add(word);
        yes.add(word.substring(negation.end()));
      } else if (sign && !NO.contains(word)) {
        yes.add(word);
      }
    }
    return new Marks(yes, min == null ? no : null, minLevel);
  }

  /** Returns which cells of these columns count and says so, or refuses if that is in doubt. */
  static Marks check(InputFile input, Table table, List<Column> columns, boolean matrix) {
    List<String> cells =
        columns.stream().flatMap(c -> c.values().stream()).distinct().sorted().toList();
    Marks marks = of(input, cells);
    table.body.forEach(row -> columns.forEach(column -> marks.require(input, row, column, cells)));
    if (matrix
        && marks.no != null
        && table.body.size() > 1
        && columns.stream().noneMatch(Column::hasOff)
        && columns.stream().anyMatch(c -> c.share(CellType.NUMBER::equals) > 0)) {
      throw marks.offer(
          input.fault(
              table.line(), "no level is zero or empty, so every row would hold every column"),
          cells);
    } else if (!columns.isEmpty()) {
      List<String> off = cells.stream().filter(marks::isOff).toList();
      String place = matrix ? "Cells" : "Cells of " + Column.names(columns);
      input.note(
          "{} that count: {}. Those that do not: {}{}empty ones.",
          place,
          cells.stream().filter(cell -> !marks.isOff(cell)).toList(),
          off,
          off.isEmpty() ? "" : ", and ");
      Set<String> absent = new TreeSet<>(input.has(Flag.MARKS) ? marks.yes : Set.of());
      absent.remove(FILLED);
      cells.forEach(cell -> absent.remove(fold(cell)));
      if (!absent.isEmpty()) {
        input.note(
            "Warning: --marks lists {}, which the first {row} do not hold.",
            absent,
            table.body.size());
      }
    }
    return marks;
  }

  /**
   * Returns whether a cell counts, or refuses with the flags that would sort it and {@code others}.
   */
  boolean require(InputFile input, Row row, Column column, Collection<String> others) {
    String cell = row.cell(column.index);
    Boolean counts = counts(cell);
    if (counts == null) {
      InputException fault =
          input.fault(
              row.line(), "the column {} holds '{}', which may or may not count", column, cell);
      fault = offer(fault, Stream.concat(others.stream(), Stream.of(cell)).distinct().toList());
      throw fault.or(Flag.MARK_COLUMN, Flag.NONE);
    }
    return counts;
  }

  /** Returns whether a cell counts, or null if that is not known. */
  private @Nullable Boolean counts(String cell) {
    double level = CellType.level(cell);
    if (cell.isEmpty() || (no != null && !Double.isNaN(level))) {
      return level >= minLevel;
    }
    if (level >= minLevel || (yes.contains(FILLED) ? weight(cell) > 0 : yes.contains(fold(cell)))) {
      return true;
    }
    return (no == null || no.contains(fold(cell))) ? false : null;
  }

  /** Returns whether a cell is known not to count. */
  boolean isOff(String cell) {
    return Objects.equals(counts(cell), false);
  }

  /** Adds to a fault the flags that could say which of the distinct {@code cells} count. */
  private InputException offer(InputException fault, List<String> cells) {
    List<String> open = cells.stream().filter(cell -> counts(cell) == null).toList();
    List<String> sure = cells.stream().filter(cell -> Objects.equals(counts(cell), true)).toList();
    Object[] levels =
        sure.stream()
            .map(CellType::level)
            .filter(level -> level > 0)
            .sorted()
            .distinct()
            .limit(Messages.EXAMPLES)
            .map(level -> fold(level.toString()))
            .toArray();
    // None of the cells in doubt, all of them, or one.
    Object[] marks =
        Stream.concat(Stream.of(List.<String>of(), open), open.stream().map(List::of))
            .limit(open.size() > Messages.EXAMPLES ? 1 : Long.MAX_VALUE)
            .map(
                more ->
                    Stream.concat(sure.stream(), more.stream())
                        .map(cell -> cell.contains(",") ? '"' + cell + '"' : cell)
                        .collect(Collectors.joining(",")))
            .filter(choice -> !choice.isEmpty())
            .toArray();
    return fault.or(Flag.MIN_LEVEL, levels).or(Flag.MARKS, marks).or(Flag.MARKS, FILLED);
  }
}
