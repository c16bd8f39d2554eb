package io.coverstream.files;

import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the nodes' names say about the data. */
final class Advice {
  private static final Set<String> MISSING_VALUES =
      Set.of(
          "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "#REF!", "#VALUE!",
          "#NAME?", "#DIV/0!");

  /** Past this many nodes, a search for lookalikes would double the memory that reading takes. */
  private static final int MAX_COMPARED = 200_000;

  private static final int MAX_LISTED = 12;

  private Advice() {}

  /** Returns a sentence that names every node if they are few, so that a stray one is seen. */
  static Optional<String> listFew(List<NodeDegree> nodes) {
    return Optional.of(nodes)
        .filter(all -> !all.isEmpty() && all.size() <= MAX_LISTED)
        .map(all -> "The nodes are " + Messages.all(all.stream().map(n -> n.name).toList()) + ".");
  }

  /** Notes the names that are kept apart, or kept at all, perhaps against the user's intent. */
  static void onNames(InputFile input, List<NodeDegree> nodes) {
    List<String> missing =
        nodes.stream().map(node -> node.name).filter(MISSING_VALUES::contains).toList();
    if (!missing.isEmpty()) {
      input.note("Read as nodes, though they may stand for empty cells: {}.", missing);
    }
    Map<String, String> byLikeness = new HashMap<>();
    for (NodeDegree node : nodes.subList(0, Math.min(nodes.size(), MAX_COMPARED))) {
      String other = byLikeness.putIfAbsent(Names.likeness(node.name), node.name);
      if (other != null) {
        input.note(
            "Names that look alike are different nodes, such as '{}' and '{}'.", other, node.name);
        return;
      }
    }
  }
}
