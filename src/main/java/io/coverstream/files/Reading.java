package io.coverstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One reading of one file: its name, what the user said about it, and what to tell them. */
final class Reading {
  private final String file;
  private final ReadOptions options;
  private final List<String> notes = new ArrayList<>();
  private @Nullable Set<String> listed;

  Reading(String file, ReadOptions options) {
    this.file = file;
    this.options = options;
  }

  String file() {
    return file;
  }

  ReadOptions options() {
    return options;
  }

  /** Returns whether the user has listed a node of this name. */
  boolean isListed(String name) {
    List<String> nodes = options.nodes();
    if (nodes == null) {
      return false;
    }
    listed = listed == null ? new HashSet<>(nodes) : listed;
    return listed.contains(name);
  }

  /** Returns a reading for a trial run, whose notes nobody sees. */
  Reading trial() {
    return new Reading(file, options);
  }

  /** Records something that the user should know, but that does not stop the reading. */
  void note(String note) {
    notes.add(note);
  }

  /** Returns the notes made since the last call. */
  List<String> takeNotes() {
    List<String> taken = List.copyOf(notes);
    notes.clear();
    return taken;
  }

  InputException fault(long line, String problem) {
    return new InputException(file, line, problem);
  }

  InputException fault(String problem) {
    return new InputException(file, problem);
  }

  /** Returns a node's name from a text format, where a control character means a bad split. */
  String node(String raw, long line) {
    if (Names.isPlain(raw)) {
      return raw;
    }
    String name = name(raw, line);
    if (name.chars().anyMatch(Character::isISOControl)) {
      throw fault(
          line,
          "the node "
              + Text.quote(name)
              + " holds a line break or control character; check the quotes and --separator");
    }
    return name;
  }

  /** Returns a name or id, trimmed and with its accents composed. */
  String name(String raw, long line) {
    return Names.isPlain(raw) ? raw : exact(Names.normalize(raw), line);
  }

  /** Returns {@code name} as it is, if Kafka could carry it. */
  String exact(String name, long line) {
    if (name.isEmpty()) {
      throw fault(line, "a name or id is empty");
    }
    if (name.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
      throw fault(line, Text.quote(name) + " holds half of a surrogate pair");
    }
    if (name.getBytes(UTF_8).length > Limits.NAME_BYTES) {
      throw fault(line, Text.quote(name) + " is longer than " + Limits.NAME_BYTES + " bytes");
    }
    return name;
  }

  InputException edgeTooLarge(long line) {
    return fault(line, "an edge lists more than " + Words.count(Limits.NODES_PER_EDGE, "node"));
  }

  InputException tooManyNodes(long line) {
    return fault(line, "there are more than " + Words.count(Limits.NODES, "node"));
  }
}
