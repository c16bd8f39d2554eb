package io.coverstream.files;

import io.coverstream.core.names.Limits;
import io.coverstream.files.text.ByteInput;
import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.LineReader;
import io.coverstream.files.text.ListCell;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.Names;
import io.coverstream.files.text.ReadOptions;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.TextInput;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A list of nodes: one name a line, perhaps with its need, or all on one line, or rows of numbers.
 *
 * @param names distinct, and normalized as in an edge file
 * @param needs by name, where the list gives one
 */
public record NodeList(List<String> names, Map<String, Integer> needs) {
  /** A space does not set a need apart, since many names end in a number. */
  private static final Pattern COUNTED =
      Pattern.compile("(?s)(.*[^,;\\t])[,;\\t] *(-?[0-9]{1,9})[,;]*");

  private static final Pattern HEADER =
      Pattern.compile("(?i)(.*?)(?:[,;\\t] *\"?(?:needs?|count)\"?)?");

  private record Line(String text, long number) {}

  /**
   * Reads a file.
   *
   * @throws InputException if the file cannot be read or lists none
   */
  public static NodeList read(String file, @Nullable String encoding) {
    return read(file, ByteInput.openFile(file), encoding);
  }

  /** Reads the list from a stream, and closes it. */
  public static NodeList read(String name, InputStream in, @Nullable String encoding) {
    // Alone on a line, "#tag" is a name; "# text" is picked out below.
    Map<Flag, String> flags = new HashMap<>(Map.of(Flag.COMMENTS, Flag.NONE));
    flags.computeIfAbsent(Flag.ENCODING, flag -> encoding);
    InputFile input = new InputFile(name, ReadOptions.of(flags));
    try (ByteInput bytes = new ByteInput(in, read -> {})) {
      return read(input, new LineReader(input, new TextInput(input, bytes), 1));
    } catch (OutOfMemoryError e) {
      throw InputException.outOfMemory(name);
    }
  }

  /** Returns a warning if a name looks like a node and its need. */
  public Optional<String> doubt() {
    Map<String, List<String>> byStem =
        names.stream()
            .filter(name -> name.matches("(?s).*\\D [2-9]"))
            .collect(
                Collectors.groupingBy(
                    name -> name.substring(0, name.length() - 2),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return byStem.values().stream()
        .filter(alike -> alike.size() == 1)
        .findFirst()
        .map(
            alike ->
                Messages.format(
                    "Warning: '{}' is a node's name. To give a need, put a comma or a tab before the number.",
                    alike.get(0)));
  }

  private static NodeList read(InputFile input, LineReader reader) {
    List<Line> lines = new ArrayList<>();
    for (String line = next(reader); line != null; line = next(reader)) {
      lines.add(new Line(line, reader.number()));
    }
    Matcher first = HEADER.matcher(lines.isEmpty() ? "" : lines.get(0).text());
    boolean hasHeader =
        !lines.isEmpty()
            && first.matches()
            && (ColumnName.OWN.matches(first.group(1))
                || ColumnName.key(first.group(1)).equals("name"));
    boolean headsNeeds = hasHeader && first.end(1) < first.end() && lines.size() > 1;
    lines.subList(0, headsNeeds || (hasHeader && first.end(1) == first.end()) ? 1 : 0).clear();
    boolean counted = headsNeeds || givesNeeds(lines);
    Set<String> nodes = new LinkedHashSet<>();
    Map<String, Integer> needs = new HashMap<>();
    for (Line line : lines) {
      Matcher parts = COUNTED.matcher(line.text());
      if (counted && parts.matches()) {
        String name = name(input, Names.trim(parts.group(1)), line.number());
        int need = Integer.parseInt(parts.group(2));
        if (need < 1 || need > Limits.NEED) {
          throw input.fault(
              line.number(),
              "the need of '{}' must be from 1 to {}, not {}",
              name,
              Limits.NEED,
              need);
        } else if (needs.merge(name, need, (before, again) -> before) != need) {
          throw input.fault(line.number(), "'{}' has another need above", name);
        }
        nodes.add(name);
      } else {
        nodes.addAll(names(input, line.text(), lines.size() == 1 && !counted, line.number()));
      }
      input.checkNodeCount(nodes.size(), line.number());
    }
    if (nodes.isEmpty()) {
      throw input.fault("lists no nodes");
    }
    return new NodeList(List.copyOf(nodes), needs);
  }

  /**
   * With no header, the numbers are needs if the names differ without them and are not all numbers.
   */
  private static boolean givesNeeds(List<Line> lines) {
    return lines.size() > 1
        && !lines.stream().allMatch(line -> isNumbers(line.text()))
        && lines.stream().map(NodeList::withoutCount).distinct().count()
            == lines.stream().map(Line::text).distinct().count();
  }

  private static String withoutCount(Line line) {
    Matcher parts = COUNTED.matcher(line.text());
    return parts.matches() ? parts.group(1) : line.text();
  }

  private static boolean isNumbers(String line) {
    return line.chars().allMatch(c -> Character.isDigit(c) || " \t,;".indexOf(c) >= 0);
  }

  private static @Nullable String next(LineReader lines) {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = Names.trim(line);
      if (!text.matches("(?s)(?:#+|%+|//)(?:\\s.*)?")) {
        return text;
      }
    }
    return null;
  }

  private static List<String> names(InputFile input, String line, boolean only, long number) {
    if (isNumbers(line)) {
      return new ListCell(RowReader.WORDS).nodes(input, line.replaceAll("[,;]", " "), number);
    } else if (only) {
      int separator =
          "\t;,".chars().filter(c -> line.indexOf(c) >= 0).findFirst().orElse(RowReader.WORDS);
      return new ListCell((char) separator).nodes(input, line, number);
    }
    return List.of(name(input, line, number));
  }

  private static String name(InputFile input, String line, long number) {
    int end = line.length();
    while (end > 0 && ",;".indexOf(line.charAt(end - 1)) >= 0) {
      end--;
    }
    String name = line.substring(0, end);
    if (name.length() > 1 && name.startsWith("\"") && name.endsWith("\"")) {
      name = name.substring(1, name.length() - 1).replace("\"\"", "\"");
    }
    return input.node(name, number);
  }
}
