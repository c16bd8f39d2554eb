package io.coverstream.files;

import io.coverstream.core.names.Text;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Phrases for messages. */
final class Words {
  /** How many examples a message gives. */
  static final int EXAMPLES = 5;

  private Words() {}

  /** Returns "1 node" or "1,000 nodes". */
  static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Quotes the first few of {@code names}, which are some of {@code total} in all. */
  static String some(Collection<String> names, long total) {
    String shown =
        names.stream().limit(EXAMPLES).map(Text::quote).collect(Collectors.joining(", "));
    return total > Math.min(EXAMPLES, names.size()) ? shown + " and more" : shown;
  }

  static String some(Collection<String> names) {
    return some(names, names.size());
  }

  static String separator(char separator) {
    return switch (separator) {
      case ' ' -> "spaces";
      case '\t' -> "tabs";
      case ',' -> "commas";
      case ';' -> "semicolons";
      default -> Text.quote(String.valueOf(separator));
    };
  }
}
