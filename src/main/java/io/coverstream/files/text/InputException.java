package io.coverstream.files.text;

import io.coverstream.core.names.Text;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A file cannot be read as it is. The message names the file, the line and, if any, the remedy. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final long line;
  private final transient Note note;

  /** Reports a fault of the file as a whole. */
  public InputException(String file, String problem) {
    this(0, new Note(Text.printable(file) + ": " + problem, List.of()));
  }

  /** Reports a fault on a line, counted from 1, whose text already names the place. */
  public InputException(long line, Note note) {
    super(note.text());
    this.line = line;
    this.note = note;
  }

  /** Reports that the heap cannot hold what the file describes. */
  public static InputException outOfMemory(String file) {
    long megabytes = Runtime.getRuntime().maxMemory() >> 20;
    return new InputException(
        file, "needs more than a heap of " + megabytes + " MB; give Java more with -Xmx");
  }

  /** Returns the same fault, with more sets of flags that may mend it. */
  public InputException or(List<Map<Flag, String>> remedies) {
    List<Map<Flag, String>> all =
        Stream.concat(note.remedies().stream(), remedies.stream()).toList();
    return new InputException(line, new Note(note.text(), all));
  }

  /** Returns the same fault, with values of a flag that may each mend it. */
  public InputException or(Flag flag, Object... values) {
    return or(Stream.of(values).map(value -> Map.of(flag, value.toString())).toList());
  }

  public long line() {
    return line;
  }

  public Note note() {
    return note;
  }
}
