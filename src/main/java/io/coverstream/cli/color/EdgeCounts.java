package io.coverstream.cli.color;

import io.coverstream.core.Assignment;
import io.coverstream.offline.OfflineColoring;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Counts where the edges of one hypergraph went. Each edge is counted in exactly one place. */
final class EdgeCounts {
  /** By unfinished color: how many edges added a node to it. */
  private final Map<Long, Long> members = new HashMap<>();

  private long edges;
  private long inCovers;
  private long spare;
  private long covers;

  void add(Assignment assignment) {
    edges++;
    if (assignment.newNodes() > 0) {
      long size = members.merge(assignment.color(), 1L, Long::sum);
      if (assignment.completesCover()) {
        members.remove(assignment.color());
        inCovers += size;
        covers++;
      }
    } else if (assignment.color() != OfflineColoring.NONE) {
      spare++;
    }
  }

  long covers() {
    return covers;
  }

  /** Returns the counts as sentences. An offline search leaves no color unfinished. */
  String summary(boolean offline) {
    return String.format(
        Locale.ROOT,
        "Edges in covers: %,d. In %s: %,d. Spare edges: %,d of %,d.",
        inCovers,
        offline ? "no cover" : "unfinished colors",
        edges - inCovers - spare,
        spare,
        edges);
  }
}
