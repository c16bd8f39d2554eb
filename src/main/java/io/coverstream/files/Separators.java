package io.coverstream.files;

import io.coverstream.files.Sample.Row;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Chooses the separator of a file that has no header to show it. */
final class Separators {
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");

  private Separators() {}

  /** Returns the separator that the lines show, or {@link RowReader#WORDS} if they show none. */
  static char detect(Reading reading, Sample sample) {
    List<String> lines =
        sample.texts().stream()
            .map(line -> withoutComment(QUOTED.matcher(line).replaceAll("q")))
            .toList();
    Map<Character, Long> counts = new LinkedHashMap<>();
    for (char candidate : new char[] {'\t', ';', ',', '|'}) {
      long count = lines.stream().filter(line -> line.indexOf(candidate) >= 0).count();
      if (count > 0) {
        counts.put(candidate, count);
      }
    }
    if (counts.isEmpty()) {
      return RowReader.WORDS;
    }
    // Beside tabs or semicolons, "Smith, Ann" is a name.
    boolean proseCommas = lines.stream().noneMatch(line -> line.replace(", ", "").contains(","));
    long commas = counts.getOrDefault(',', 0L);
    if (proseCommas
        && counts.getOrDefault('\t', 0L) + counts.getOrDefault(';', 0L) >= commas
        && counts.size() > 1) {
      counts.remove(',');
    }
    long most = Collections.max(counts.values());
    List<Character> likely =
        counts.keySet().stream().filter(c -> counts.getOrDefault(c, 0L) * 4 > most).toList();
    if (likely.size() > 1) {
      String kinds = likely.stream().map(Words::separator).collect(Collectors.joining(" and "));
      throw reading.fault(
          firstLineWith(sample, likely.get(0)),
          "the lines hold " + kinds + "; say which of them splits a row with --separator");
    }
    return likely.get(0);
  }

  static String withoutComment(String line) {
    int comment = line.indexOf(" # ");
    return comment < 0 ? line : line.substring(0, comment);
  }

  private static long firstLineWith(Sample sample, char separator) {
    return sample.rows(separator).stream()
        .filter(row -> row.width() > 1)
        .mapToLong(Row::line)
        .findFirst()
        .orElse(sample.firstLine());
  }
}
