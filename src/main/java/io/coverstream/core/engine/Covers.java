package io.coverstream.core.engine;

import io.coverstream.core.engine.Vacancies.Standing;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Which colors are covers, and what the others lack. The nodes and the {@link ColorTable} have what
 * the edges brought; this sets withdrawals and amendments against that.
 */
final class Covers {
  private static final int[] NOTHING = {};

  private final NodeTable nodes;
  private final ColorTable table;
  private final @Nullable Phases phases;

  /** Null unless the hypergraph takes withdrawals. */
  final @Nullable Vacancies vacancies;

  /** Null until the first amendment. */
  @Nullable AmendmentState amendments;

  private int[] tolerated = NOTHING;

  /** What the cover that broke last lacked then. */
  int[] lastBreak = NOTHING;

  Covers(Requirements requirements, NodeTable nodes, ColorTable table, @Nullable Phases phases) {
    this.nodes = nodes;
    this.table = table;
    this.phases = phases;
    vacancies = requirements.withdrawals() ? new Vacancies(nodes) : null;
  }

  long count() {
    return table.coverCount() - brokenCount();
  }

  long brokenCount() {
    return vacancies == null ? 0 : vacancies.brokenOrStalled;
  }

  long unfinishedCount() {
    return table.unfinishedCount() + brokenCount();
  }

  int tolerance() {
    return table.tolerance();
  }

  int places() {
    return table.places();
  }

  /** Returns how many places a color lacks, which is 0 for a cover. */
  int missingPlaces(long color) {
    return table.missingNodes(color) + (vacancies == null ? 0 : vacancies.total(color));
  }

  int missingPlaces(int node, long color) {
    return nodes.need(node)
        - nodes.placesIn(node, color)
        + (vacancies == null ? 0 : vacancies.of(color, node));
  }

  /** As {@link ChangeEffects#colorsVacated}. */
  long colorsVacated(int index) {
    Node node = nodes.peek(index);
    if (vacancies == null || node == null) {
      return 0;
    }
    long[] count = {0};
    for (Standing standing : Standing.values()) {
      vacancies
          .colorsLacking(index, standing)
          .forEach(color -> count[0] += node.held.contains(color) ? 1 : 0);
    }
    return count[0];
  }

  /** Returns a node for each place that a color lacks, ascending. */
  int[] missing(long color) {
    IntStream.Builder places = IntStream.builder();
    for (int node = 0; node < nodes.size(); node++) {
      for (int left = missingPlaces(node, color); left > 0; left--) {
        places.add(node);
      }
    }
    return places.build().toArray();
  }

  /** Returns what the color that became a cover last lacked then. */
  int[] tolerated() {
    return tolerated;
  }

  /** Finishes a color that has gained places, if it lacks few enough, and returns what it lacks. */
  int review(long color, int missingInTable) {
    if (missingInTable > tolerance()) {
      return missingInTable + (vacancies == null ? 0 : vacancies.total(color));
    }
    int missing = missingPlaces(color);
    boolean isCover = missing <= tolerance();
    int[] lacking = missing == 0 ? NOTHING : missing(color);
    if (!table.covers().contains(color)) {
      if (missingInTable > 0) {
        giveToAll(color, lacking);
      }
      table.finish(color);
    }
    if (vacancies != null) {
      vacancies.reset(color, isCover ? Standing.ORDINARY : Standing.STALLED);
      for (int node : isCover ? NOTHING : lacking) {
        vacancies.put(color, node, vacancies.of(color, node) + 1);
      }
    }
    tolerated = isCover ? lacking : tolerated;
    return isCover ? 0 : missing;
  }

  /** As {@link Engine#vacanciesWithout}. */
  SortedMap<Integer, Integer> vacanciesWithout(long color, int[] edge, IntUnaryOperator holders) {
    SortedMap<Integer, Integer> open = unheld(color, Arrays.stream(edge), holders);
    if (tolerance() == 0 || open.isEmpty() || missingPlaces(color) > 0) {
      return open;
    }
    // A cover keeps no list of the places that the tolerance let it go without.
    open = unheld(color, IntStream.range(0, nodes.size()), holders);
    return open.values().stream().mapToInt(count -> count).sum() <= tolerance()
        ? Collections.emptySortedMap()
        : open;
  }

  void withdraw(long color, int[] edge, SortedMap<Integer, Integer> open) {
    open(color, open);
    Arrays.stream(edge).filter(node -> nodes.need(node) > 0).forEach(nodes::lowerDegree);
  }

  /** As {@link Engine#reopen}. */
  void reopen(long color) {
    Objects.requireNonNull(amendments)
        .additions
        .values()
        .forEach(all -> all.exempt().remove(color));
    open(color, unheld(color, IntStream.range(0, nodes.size()), node -> 0));
  }

  void amend(Amendment change, long edges) {
    AmendmentState all = amendments == null ? new AmendmentState() : amendments;
    amendments = all;
    int places =
        table.places()
            - change.retired().stream().mapToInt(nodes::need).sum()
            + change.addedNeeds().stream().mapToInt(need -> need).sum();
    table.amend(
        places,
        color -> change.retired().stream().mapToInt(node -> nodes.placesIn(node, color)).sum());
    change.retired().forEach(node -> retire(node, all));
    if (!change.addedNeeds().isEmpty()) {
      add(change.addedNeeds(), edges, all);
    }
    nodes.findMinDegree();
    unfinished()
        .filter(
            color ->
                missingPlaces(color) <= tolerance()
                    || (table.missingNodes(color) <= tolerance()
                        && !table.covers().contains(color)))
        .forEach(all.due::add);
  }

  /** Returns the colors that are used and are no covers, ascending. */
  LongStream unfinished() {
    if (vacancies == null) {
      return table.unfinishedColors();
    }
    LongStream.Builder broken = LongStream.builder();
    vacancies.forEachBroken(broken);
    return LongStream.concat(table.unfinishedColors(), broken.build()).sorted();
  }

  /**
   * Returns each node's degree, with the places that covers from before its addition go without.
   */
  long[] supplies() {
    long[] supplies = new long[nodes.size()];
    for (int index = 0; index < supplies.length; index++) {
      Node node = nodes.peek(index);
      AmendmentState.Addition addition = amendments == null ? null : amendments.additionOf(index);
      supplies[index] =
          node == null ? 0 : node.degree + (addition == null ? 0 : addition.covers() * node.need);
    }
    return supplies;
  }

  long changedBytes() {
    return (vacancies == null ? 0 : vacancies.storedBytes(nodes.changedBlocks()))
        + (amendments == null ? 0 : amendments.storedBytes());
  }

  long heapBytes() {
    return (vacancies == null ? 0 : vacancies.heapBytes())
        + (amendments == null ? 0 : 8 * amendments.storedBytes());
  }

  /** That never raises Φ, and it stops a rare node from chasing a color that is done. */
  private void giveToAll(long color, int[] lacking) {
    for (int index : lacking) {
      Node node = nodes.touch(index);
      int before = node.capacity();
      boolean filled = node.fill(color);
      if (phases != null) {
        phases.receive(node, color, filled);
      }
      nodes.resized(node.capacity() - before);
    }
  }

  private void retire(int index, AmendmentState all) {
    Node node = nodes.peek(index);
    if (phases != null && node != null) {
      phases.restart(node);
    }
    if (vacancies != null) {
      vacancies.retire(index);
    }
    nodes.retire(index);
    all.retired.add(index);
  }

  private void add(List<Integer> needs, long edges, AmendmentState all) {
    int first = nodes.size();
    ColorSet exempt = table.covers().copy();
    nodes.extend(needs);
    for (int index = first; index < nodes.size(); index++) {
      Node node = Node.of(table.covers().copy(), nodes.need(index));
      node.colorsHeld = table.coverCount();
      nodes.put(index, node);
      nodes.touch(index);
      if (phases != null) {
        phases.admit(node);
      }
    }
    if (vacancies != null) {
      vacancies.forEachBroken(exempt::remove);
      vacancies.add(first);
    }
    all.add(first, new AmendmentState.Addition(needs, exempt, count(), edges));
  }

  /** Sets the open places of some nodes, which breaks a cover. */
  private void open(long color, SortedMap<Integer, Integer> open) {
    Vacancies all = Objects.requireNonNull(vacancies);
    if (missingPlaces(color) == 0 && !open.isEmpty()) {
      all.reset(color, Standing.BROKEN);
      IntStream.Builder places = IntStream.builder();
      open.forEach((node, count) -> Collections.nCopies(count, node).forEach(places::add));
      lastBreak = places.build().toArray();
    }
    open.forEach((node, count) -> all.put(color, node, count));
  }

  private SortedMap<Integer, Integer> unheld(long color, IntStream some, IntUnaryOperator holders) {
    SortedMap<Integer, Integer> open = new TreeMap<>();
    some.forEach(
        node -> {
          int unheld = nodes.placesIn(node, color) - holders.applyAsInt(node);
          if (unheld > 0 && !isExempt(node, color)) {
            open.put(node, unheld);
          }
        });
    return open;
  }

  private boolean isExempt(int node, long color) {
    AmendmentState.Addition addition = amendments == null ? null : amendments.additionOf(node);
    return addition != null && addition.exempt().contains(color);
  }
}
