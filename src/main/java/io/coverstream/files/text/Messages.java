package io.coverstream.files.text;

import io.coverstream.core.names.Text;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes messages in which users' text is safe to show. */
public final class Messages {
  /** How many examples a message gives. */
  public static final int EXAMPLES = 5;

  private static final Pattern SLOT = Pattern.compile("'\\{}'|\\{([a-z ]*)}");

  private Messages() {}

  /**
   * Fills the slots of a template in order. {@code '{}'} quotes a user's text, {@code {node}} gives
   * "1 node" or "1,000 nodes", and {@code {}} gives the first few of a collection, quoted, or any
   * other value as it is.
   */
  public static String format(String template, Object... values) {
    Iterator<Object> rest = Arrays.asList(values).iterator();
    return SLOT.matcher(template)
        .replaceAll(slot -> Matcher.quoteReplacement(fill(slot.group(1), rest.next())));
  }

  private static String fill(@Nullable String noun, Object value) {
    if (noun == null) {
      return Text.quote(value.toString());
    } else if (value instanceof Collection<?> names) {
      String shown = all(names.stream().limit(EXAMPLES).toList());
      return names.size() > EXAMPLES ? shown + " and more" : shown;
    } else if (value instanceof Number count && !noun.isEmpty()) {
      return String.format(Locale.ROOT, "%,d %s%s", count, noun, count.longValue() == 1 ? "" : "s");
    }
    return value.toString();
  }

  public static String all(List<?> names) {
    return names.stream().map(n -> Text.quote(n.toString())).collect(Collectors.joining(", "));
  }

  public static String separator(char separator) {
    return switch (separator) {
      case ' ' -> "spaces";
      case '\t' -> "tabs";
      case '\n' -> "line breaks";
      case ',' -> "commas";
      case RowReader.EACH -> "characters";
      case ';' -> "semicolons";
      default -> Text.quote(String.valueOf(separator));
    };
  }

  public static String cause(Exception e) {
    return Text.printable(Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName()));
  }
}
