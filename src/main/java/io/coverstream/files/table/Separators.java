package io.coverstream.files.table;

import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.ReadOptions;
import io.coverstream.files.text.Row;
import io.coverstream.files.text.Sample;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** Works out what splits the rows. */
final class Separators {
  private Separators() {}

  /** Returns the likely separators, the one that splits the rows most evenly first. */
  static List<Character> likely(Sample sample) {
    Map<Character, List<Row>> split = new LinkedHashMap<>();
    for (char candidate : "\t;,|".toCharArray()) {
      List<Row> rows = sample.text().indexOf(candidate) < 0 ? List.of() : sample.rows(candidate);
      split.put(
          candidate,
          rows.stream()
              .filter(row -> row.padded() > 1 && withoutComment(row.text()).indexOf(candidate) >= 0)
              .toList());
    }
    ToIntFunction<Character> count = c -> split.getOrDefault(c, List.of()).size();
    // Beside tabs or semicolons, "Smith, Ann" is a name.
    if (count.applyAsInt('\t') + count.applyAsInt(';') >= count.applyAsInt(',')
        && split.getOrDefault(',', List.of()).stream()
            .noneMatch(row -> row.text().replace(", ", "").contains(","))) {
      split.remove(',');
    }
    int max = split.keySet().stream().mapToInt(count).max().orElse(0);
    split.values().removeIf(rows -> rows.size() * 4 <= max);
    return split.keySet().stream()
        .sorted(Comparator.comparing(c -> -evenRows(split.getOrDefault(c, List.of()))))
        .toList();
  }

  /** Returns the fault for lines or lists that hold several separators. */
  static InputException doubt(
      InputFile input, long line, String what, List<Character> seen, Flag flag) {
    String kinds = seen.stream().map(Messages::separator).collect(Collectors.joining(" and "));
    return input
        .fault(line, "{} hold {}", what, kinds)
        .or(flag, seen.stream().map(ReadOptions::spell).toArray());
  }

  private static long evenRows(List<Row> rows) {
    return Collections.max(
        rows.stream().collect(Collectors.groupingBy(Row::padded, Collectors.counting())).values());
  }

  static String withoutComment(String line) {
    int comment = line.indexOf(" # ");
    return comment < 0 || line.contains("\"") ? line : line.substring(0, comment);
  }
}
