package io.coverstream.files;

import io.coverstream.core.names.Limits;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a list of nodes: one name a line, or all on one line, or rows of numbers. */
public final class NodeList {
  private NodeList() {}

  /**
   * Returns the distinct names, normalized as in an edge file.
   *
   * @throws InputException if the file cannot be read or lists none
   */
  public static List<String> read(String file, @Nullable Charset encoding) {
    return read(file, ByteInput.openFile(file), encoding);
  }

  /** Reads the list from a stream, and closes it. */
  public static List<String> read(String name, InputStream in, @Nullable Charset encoding) {
    // Alone on a line, "#tag" is a name; "# text" is picked out below.
    ReadOptions options =
        new ReadOptions(null, encoding, null, null, null, null, false, 0, "", null, 0);
    Reading reading = new Reading(name, options);
    try (ByteInput bytes = new ByteInput(in, read -> {})) {
      return read(reading, new LineReader(reading, new TextInput(reading, bytes), 1));
    } catch (OutOfMemoryError e) {
      throw InputException.outOfMemory(name);
    }
  }

  private static List<String> read(Reading reading, LineReader lines) {
    Set<String> nodes = new LinkedHashSet<>();
    String line = next(lines);
    if (line != null && isHeader(line)) {
      line = next(lines);
    }
    for (boolean first = true; line != null; first = false) {
      long number = lines.number();
      String following = next(lines);
      for (String name : names(reading, line, first && following == null, number)) {
        if (nodes.add(name) && nodes.size() > Limits.NODES) {
          throw reading.tooManyNodes(number);
        }
      }
      line = following;
    }
    if (nodes.isEmpty()) {
      throw reading.fault("lists no nodes");
    }
    return List.copyOf(nodes);
  }

  private static boolean isHeader(String line) {
    return ColumnNames.isOurOwn(line) || ColumnNames.key(line).equals("name");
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

  private static List<String> names(Reading reading, String line, boolean only, long number) {
    boolean numbers = line.chars().allMatch(c -> Character.isDigit(c) || " \t,;".indexOf(c) >= 0);
    if (numbers) {
      return ListCell.split(reading, line.replaceAll("[,;]", " "), RowReader.WORDS, number);
    } else if (only) {
      int separator =
          "\t;,".chars().filter(c -> line.indexOf(c) >= 0).findFirst().orElse(RowReader.WORDS);
      return ListCell.split(reading, line, (char) separator, number);
    }
    int end = line.length();
    while (end > 0 && ",;".indexOf(line.charAt(end - 1)) >= 0) {
      end--;
    }
    String name = line.substring(0, end);
    if (name.length() > 1 && name.startsWith("\"") && name.endsWith("\"")) {
      name = name.substring(1, name.length() - 1).replace("\"\"", "\"");
    }
    return List.of(reading.node(name, number));
  }
}
