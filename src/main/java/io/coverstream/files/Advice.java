package io.coverstream.files;

import io.coverstream.files.text.InputFile;
import io.coverstream.files.text.Messages;
import io.coverstream.files.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What the nodes' names and degrees say about the data. */
final class Advice {
  private static final Set<String> MISSING_VALUES =
      Set.of(
          "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "#REF!", "#VALUE!",
          "#NAME?", "#DIV/0!");

  /** Past this many nodes, a search for lookalikes would double the memory that reading takes. */
  private static final int MAX_COMPARED = 200_000;

  private Advice() {}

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

  /** Returns whether a few nodes allow far fewer covers than the typical one would. */
  static boolean isHeldBack(List<NodeDegree> nodes) {
    long[] degrees = sortedDegrees(nodes);
    if (degrees.length == 0) {
      return false;
    }
    long least = degrees[0];
    return least == 0
        || (least == 1 && degrees[degrees.length - 1] > 1)
        || least * 4 <= degrees[degrees.length / 2];
  }

  /** Names the scarcest nodes and the flags that leave them out; nothing if all are alike. */
  static List<String> onScarcity(List<NodeDegree> nodes) {
    long[] degrees = sortedDegrees(nodes);
    List<String> lines = new ArrayList<>();
    List<String> absent =
        nodes.stream().filter(node -> node.degree == 0).map(node -> node.name).sorted().toList();
    if (!absent.isEmpty()) {
      lines.add(
          Messages.format(
              "No cover is possible: {declared node} never {}: {}.",
              absent.size(),
              absent.size() == 1 ? "occurs" : "occur",
              absent));
    }
    if (degrees.length == 0 || degrees[0] == degrees[degrees.length - 1]) {
      return lines;
    }
    if (absent.isEmpty()) {
      String scarcest =
          nodes.stream()
              .filter(node -> node.degree < degrees[degrees.length - 1])
              .sorted(
                  Comparator.<NodeDegree>comparingLong(node -> node.degree)
                      .thenComparing(node -> node.name))
              .limit(Messages.EXAMPLES)
              .map(node -> Messages.format("'{}' ({edge})", node.name, node.degree))
              .collect(Collectors.joining(", "));
      lines.add(
          Messages.format("The scarcest nodes allow {cover} at most: {}.", degrees[0], scarcest));
    }
    long threshold = threshold(degrees);
    String kept =
        String.format(
            Locale.ROOT, "%,d", Arrays.stream(degrees).filter(d -> d >= threshold).count());
    lines.add(
        Messages.format(
            "To leave out rare nodes, pass --min-degree {} (keeps {} of {node}), or list those that matter with --nodes FILE.",
            threshold,
            kept,
            degrees.length));
    return lines;
  }

  /** Returns a round degree that keeps half of the nodes or more, if any that raises δ does. */
  private static long threshold(long[] degrees) {
    long median = degrees[degrees.length / 2];
    long unit = 1;
    while (unit * 10 <= median) {
      unit *= 10;
    }
    long round = median / unit * unit;
    return round > degrees[0]
        ? round
        : Arrays.stream(degrees).filter(d -> d > degrees[0]).min().orElseThrow();
  }

  private static long[] sortedDegrees(List<NodeDegree> nodes) {
    return nodes.stream().mapToLong(node -> node.degree).sorted().toArray();
  }
}
