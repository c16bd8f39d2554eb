package io.coverstream.files.text;

import io.coverstream.core.engine.Requirements;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. The rest is worked out from the file itself.
 *
 * @param flags the flags' values as they were typed, and "" for a flag that takes none
 * @param nodes the hypergraph's nodes; others in the file are left out
 * @param minDegree nodes in fewer edges than this are left out
 * @param requirements says what a cover of given nodes must hold
 * @param command writes the user's command with more flags, ready to paste
 */
public record ReadOptions(
    Map<Flag, String> flags,
    @Nullable List<String> nodes,
    long minDegree,
    Function<List<String>, Requirements> requirements,
    Function<Map<Flag, String>, String> command) {

  /** Returns options that are only flags. */
  public static ReadOptions of(Map<Flag, String> flags) {
    return new ReadOptions(flags, null, 0, all -> Requirements.plain(all.size()), Object::toString);
  }

  /** Adds flags. One that the user gave keeps its value, since a command cannot have it twice. */
  public ReadOptions with(Map<Flag, String> more) {
    Map<Flag, String> all = new HashMap<>(more);
    all.putAll(flags);
    return new ReadOptions(all, nodes, minDegree, requirements, command);
  }

  /** Returns the character that a separator's flag names, or null if it was not given. */
  public @Nullable Character character(Flag flag) {
    String value = flags.get(flag);
    return value == null
        ? null
        : switch (value) {
          case "tab", "\\t" -> '\t';
          case "space" -> ' ';
          case "each" -> RowReader.EACH;
          default -> value.charAt(0);
        };
  }

  /** Returns a separator as a flag's value. */
  public static String spell(char separator) {
    return separator == '\t' ? "tab" : separator == ' ' ? "space" : String.valueOf(separator);
  }
}
