package io.coverstream.core.engine;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The places that the nodes and the {@link ColorTable} count as filled, and that really are open
 * because their edges were withdrawn. Keeping them apart leaves the potential as if no edge had
 * ever left.
 *
 * <p>A color that the table has finished, and that lacks too many places all the same, is
 * <em>broken</em>. Its entry here lists all that it lacks. When it is a cover again the entry goes.
 */
final class Vacancies {
  /** Bounds the broken colors that one edge looks at. */
  private static final int CANDIDATES = 64;

  /** Where a color stands. Edges mend in this order. */
  enum Standing {
    /** It was a cover, and those who were told so wait for it. */
    BROKEN,
    /** The table has finished it, but withdrawals kept it from ever being a cover. */
    STALLED,
    /** The table has yet to finish it, or it is a cover. */
    ORDINARY
  }

  private record Candidate(Standing standing, long color) {
    static final Comparator<Candidate> ORDER =
        Comparator.comparing(Candidate::standing).thenComparingLong(Candidate::color);
  }

  private static final class Color {
    final SortedMap<Integer, Integer> byNode = new TreeMap<>();
    int total;
  }

  private final Map<Long, Color> colors = new HashMap<>();
  private final SortedMap<Long, Standing> broken = new TreeMap<>();
  private final Map<Integer, SortedSet<Candidate>> colorsByNode = new HashMap<>();
  private final Set<Long> changed = new TreeSet<>();
  private long entries;

  /** The edges that went to a broken color, and so did not count toward their nodes' phases. */
  long mendingEdges;

  /** Returns the colors that are not {@link Standing#ORDINARY}, ascending. */
  Set<Long> broken() {
    return broken.keySet();
  }

  Standing standing(long color) {
    return broken.getOrDefault(color, Standing.ORDINARY);
  }

  int total(long color) {
    Color found = colors.get(color);
    return found == null ? 0 : found.total;
  }

  /** Returns a color's open places by node. Do not change the map. */
  SortedMap<Integer, Integer> of(long color) {
    Color found = colors.get(color);
    return found == null ? Collections.emptySortedMap() : found.byNode;
  }

  /** Replaces a color's entry. */
  void set(long color, Map<Integer, Integer> places, Standing standing) {
    List.copyOf(of(color).keySet()).forEach(node -> put(color, node, 0));
    if (standing != standing(color)) {
      changed.add(color);
      broken.compute(color, (key, was) -> standing == Standing.ORDINARY ? null : standing);
    }
    places.forEach((node, count) -> put(color, node, count));
  }

  /** Fills one open place of a node, and returns whether there was one. */
  boolean fill(long color, int node) {
    int open = of(color).getOrDefault(node, 0);
    if (open > 0) {
      put(color, node, open - 1);
    }
    return open > 0;
  }

  void retire(int node) {
    List.copyOf(colors.keySet()).forEach(color -> put(color, node, 0));
  }

  /**
   * Returns the color of the first standing that the edge leaves nearest to a cover, or 0 if it can
   * mend none.
   */
  long bestToMend(CurrentEdge edge) {
    if (broken.isEmpty()) {
      return 0;
    }
    NavigableSet<Candidate> candidates = new TreeSet<>(Candidate.ORDER);
    for (int i = 0; i < edge.size(); i++) {
      for (Candidate next :
          colorsByNode.getOrDefault(edge.index(i), Collections.emptySortedSet())) {
        if (next.standing() == Standing.ORDINARY
            || (candidates.size() == CANDIDATES
                && Candidate.ORDER.compare(next, candidates.last()) >= 0)) {
          break;
        } else if (candidates.add(next) && candidates.size() > CANDIDATES) {
          candidates.pollLast();
        }
      }
    }
    long best = 0;
    int minLeft = Integer.MAX_VALUE;
    for (Candidate candidate : candidates) {
      if (candidate.standing() != candidates.first().standing()) {
        break;
      }
      long color = candidate.color();
      int left = total(color);
      Map<Integer, Integer> open = of(color);
      for (int i = 0; i < edge.size(); i++) {
        left -= open.containsKey(edge.index(i)) ? 1 : 0;
      }
      if (left < minLeft) {
        minLeft = left;
        best = color;
      }
    }
    return best;
  }

  /**
   * Returns the lowest unfinished color in which the edge would refill a place, or the proposal if
   * that is lower. The proposer takes such places for filled. Only for an edge that mends nothing.
   */
  long lowestToRefill(CurrentEdge edge, long proposal) {
    long lowest = proposal;
    for (int i = 0; i < edge.size(); i++) {
      SortedSet<Candidate> open = colorsByNode.get(edge.index(i));
      lowest = open == null ? lowest : Math.min(lowest, open.first().color());
    }
    return lowest;
  }

  /** Sets how many of a node's places in a color are open. */
  void put(long color, int node, int count) {
    int before = of(color).getOrDefault(node, 0);
    if (before == count) {
      return;
    }
    changed.add(color);
    Color entry = colors.computeIfAbsent(color, first -> new Color());
    entry.total += count - before;
    entries += Integer.signum(count) - Integer.signum(before);
    if (count > 0) {
      entry.byNode.put(node, count);
      colorsByNode
          .computeIfAbsent(node, first -> new TreeSet<>(Candidate.ORDER))
          .add(new Candidate(standing(color), color));
      return;
    }
    entry.byNode.remove(node);
    colorsByNode.computeIfPresent(
        node,
        (key, set) ->
            set.remove(new Candidate(standing(color), color)) && set.isEmpty() ? null : set);
    if (entry.total == 0) {
      colors.remove(color);
    }
  }

  /** Returns the colors whose entries have changed since the last call. */
  List<Long> takeChanged() {
    List<Long> taken = List.copyOf(changed);
    changed.clear();
    return taken;
  }

  long changedBytes() {
    return 32L * changed.size();
  }

  long heapBytes() {
    return 300 + 200L * colors.size() + 130 * entries + 56L * changed.size();
  }
}
