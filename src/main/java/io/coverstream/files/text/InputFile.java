package io.coverstream.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The file that is being read: its name, what the user said about it, and what to tell them.
 * Messages are templates for {@link Messages#format}.
 */
public final class InputFile {
  private final String name;
  private final ReadOptions options;
  private final Set<String> listed;
  private final List<Note> notes = new ArrayList<>();
  private @Nullable String sheet;

  public InputFile(String name, ReadOptions options) {
    this.name = name;
    this.options = options;
    this.listed = options.nodes() == null ? Set.of() : new HashSet<>(options.nodes());
  }

  /** Returns the same file with more flags, for a trial whose notes nobody sees. */
  public InputFile trial(Map<Flag, String> more) {
    InputFile trial = new InputFile(name, options.with(more));
    trial.sheet = more.getOrDefault(Flag.SHEET, sheet);
    return trial;
  }

  public String name() {
    return name;
  }

  public ReadOptions options() {
    return options;
  }

  public boolean has(Flag flag) {
    return options.flags().containsKey(flag);
  }

  public @Nullable String get(Flag flag) {
    return options.flags().get(flag);
  }

  /** Returns the format that the user gave, if any. */
  public @Nullable Format format() {
    String given = get(Flag.FORMAT);
    return given == null ? null : Format.named(given);
  }

  /** Returns whether the user gave one of the formats of tables. */
  public boolean hasTableFormat() {
    Format format = format();
    return format != null && format.isTable();
  }

  /** Returns whether the user has said that this is a table, by its format or by a column. */
  public boolean isCalledTable() {
    return hasTableFormat() || has(Flag.EDGE_COLUMN) || has(Flag.NODE_COLUMN);
  }

  /** Returns the sheet that is read, if the file is a workbook. */
  public @Nullable String sheet() {
    return sheet;
  }

  void setSheet(String sheet) {
    this.sheet = sheet;
  }

  public boolean hasExtension(String pattern) {
    return name.matches("(?is).*\\.(" + pattern + ")(\\.gz)?");
  }

  /** Returns whether the user has listed a node of this name. */
  public boolean isListed(String node) {
    return listed.contains(node);
  }

  /** Records something that the user should know, but that does not stop the reading. */
  public void note(String template, Object... values) {
    doubt(List.of(), template, values);
  }

  /** Records a doubt, with sets of flags that read the file another way, the likeliest first. */
  public void doubt(List<Map<Flag, String>> remedies, String template, Object... values) {
    notes.add(new Note(Messages.format(template, values), remedies));
  }

  /** Returns the notes made since the last call. */
  public List<Note> takeNotes() {
    List<Note> taken = List.copyOf(notes);
    notes.clear();
    return taken;
  }

  public InputException fault(long line, String template, Object... values) {
    String place = Text.printable(name) + (sheet == null ? ", line " : ", row ") + line + ": ";
    return new InputException(line, new Note(place + Messages.format(template, values), List.of()));
  }

  public InputException fault(String template, Object... values) {
    return new InputException(name, Messages.format(template, values));
  }

  /** Returns a node's name from a text format, where a control character means a bad split. */
  public String node(String raw, long line) {
    if (Names.isPlain(raw)) {
      return raw;
    }
    String node = id(raw, line);
    if (node.chars().anyMatch(Character::isISOControl)) {
      throw fault(
          line, "the node '{}' holds a line break or control character; check the quotes", node);
    }
    return node;
  }

  /** Returns a name or id, trimmed and with its accents composed. */
  public String id(String raw, long line) {
    return Names.isPlain(raw) ? raw : exact(Names.normalize(raw), line);
  }

  /** Returns {@code text} as it is, if Kafka could carry it as a name. */
  public String exact(String text, long line) {
    if (text.isEmpty()) {
      throw fault(line, "a name or id is empty");
    } else if (text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
      throw fault(line, "'{}' holds half of a surrogate pair", text);
    } else if (text.getBytes(UTF_8).length > Limits.NAME_BYTES) {
      throw fault(line, "'{}' is longer than {byte}", text, Limits.NAME_BYTES);
    }
    return text;
  }

  /** Refuses an edge that has grown past the limit. */
  public void checkEdgeSize(int nodes, long line) {
    if (nodes > Limits.NODES_PER_EDGE) {
      throw fault(line, "an edge lists more than {node}", Limits.NODES_PER_EDGE);
    }
  }

  /** Refuses a hypergraph that has grown past the limit. */
  public void checkNodeCount(int nodes, long line) {
    if (nodes > Limits.NODES) {
      throw fault(line, "there are more than {node}", Limits.NODES);
    }
  }
}
