package io.coverstream.files;

import io.coverstream.files.text.ByteInput;
import io.coverstream.files.text.ColumnName;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.LineReader;
import io.coverstream.files.text.ListCell;
import io.coverstream.files.text.Names;
import io.coverstream.files.text.ReadOptions;
import io.coverstream.files.text.RowReader;
import io.coverstream.files.text.TextInput;
import java.io.InputStream;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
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
  public static List<String> read(String file, @Nullable String encoding) {
    return read(file, ByteInput.openFile(file), encoding);
  }

  /** Reads the list from a stream, and closes it. */
  public static List<String> read(String name, InputStream in, @Nullable String encoding) {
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

  private static List<String> read(InputFile input, LineReader lines) {
    Set<String> nodes = new LinkedHashSet<>();
    String line = next(lines);
    if (line != null && isHeader(line)) {
      line = next(lines);
    }
    for (boolean first = true; line != null; first = false) {
      long number = lines.number();
      String following = next(lines);
      for (String name : names(input, line, first && following == null, number)) {
        nodes.add(name);
        input.checkNodeCount(nodes.size(), number);
      }
      line = following;
    }
    if (nodes.isEmpty()) {
      throw input.fault("lists no nodes");
    }
    return List.copyOf(nodes);
  }

  private static boolean isHeader(String line) {
    return ColumnName.OWN.matches(line) || ColumnName.key(line).equals("name");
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
    boolean numbers = line.chars().allMatch(c -> Character.isDigit(c) || " \t,;".indexOf(c) >= 0);
    if (numbers) {
      return new ListCell(RowReader.WORDS).nodes(input, line.replaceAll("[,;]", " "), number);
    } else if (only) {
      int separator =
          "\t;,".chars().filter(c -> line.indexOf(c) >= 0).findFirst().orElse(RowReader.WORDS);
      return new ListCell((char) separator).nodes(input, line, number);
    }
    int end = line.length();
    while (end > 0 && ",;".indexOf(line.charAt(end - 1)) >= 0) {
      end--;
    }
    String name = line.substring(0, end);
    if (name.length() > 1 && name.startsWith("\"") && name.endsWith("\"")) {
      name = name.substring(1, name.length() - 1).replace("\"\"", "\"");
    }
    return List.of(input.node(name, number));
  }
}
