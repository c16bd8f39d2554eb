package io.coverstream.audit;

import io.coverstream.audit.AuditReport.Gap;
import io.coverstream.audit.ScratchStore.Table;
import io.coverstream.avro.Change;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;
import org.roaringbitmap.longlong.Roaring64NavigableMap;

/**
 * Counts the places of each color of one generation, from the edges and changes themselves.
 *
 * <p>Where an edge or the definition is gone, it falls back on whether the assignments' own numbers
 * add up. A color that begins after the lost stretch is recounted in full again. A change can touch
 * any color, so one that comes after a loss ends the recount.
 */
final class ColorRecount {
  private static final class Color {
    /** What the rows of its members are filed under. */
    final long key;

    /** Whether we have seen every assignment that added to it. */
    final boolean whole;

    int missing;

    /** Null once an edge of the color is unknown. */
    @Nullable ColorContents contents;

    Color(long key, int missing, boolean whole) {
      this.key = key;
      this.missing = missing;
      this.whole = whole;
      contents = whole ? new ColorContents() : null;
    }
  }

  private final Generation generation;
  private final @Nullable DeclaredNodes nodes;
  private final ScratchStore scratch;
  private final AuditReport report;
  private final CoverAudit covers;
  private final SortedMap<Long, Color> unfinished = new TreeMap<>();
  private final Roaring64NavigableMap finished = new Roaring64NavigableMap();

  /** By added node: the covers of that moment, which do without it. */
  private final Map<Integer, Roaring64NavigableMap> exempt = new HashMap<>();

  private int places;
  private boolean fromTheStart = true;
  private boolean givenUp;

  /** Null once an edge is unknown. */
  private long @Nullable [] degrees;

  /** Takes null for the nodes if the definition is gone. */
  ColorRecount(
      Generation generation,
      @Nullable DeclaredNodes nodes,
      ScratchStore scratch,
      AuditReport report,
      CoverAudit covers) {
    this.generation = generation;
    this.nodes = nodes;
    this.scratch = scratch;
    this.report = report;
    this.covers = covers;
    places = nodes == null ? 0 : nodes.places();
    degrees = nodes == null ? null : new long[nodes.count()];
  }

  /** Some assignments are missing, so nothing is known of the unfinished colors any more. */
  void loseTrack(long sequence) {
    unfinished.clear();
    fromTheStart = false;
    degrees = null;
    if (takesWithdrawals()) {
      giveUp(sequence);
    }
  }

  /** Checks no color from this sequence number on. */
  void giveUp(long sequence) {
    if (!givenUp) {
      givenUp = true;
      report.skip(Gap.CHANGES, 1);
      covers.skip(sequence, Long.MAX_VALUE);
    }
  }

  boolean hasGivenUp() {
    return givenUp;
  }

  void add(AssignmentRow answer, @Nullable RoaringBitmap edge) {
    if (edge == null && takesWithdrawals()) {
      giveUp(answer.sequence());
    }
    if (givenUp) {
      return;
    }
    countDegrees(edge, 1);
    if (edge != null && takesWithdrawals()) {
      ScratchRow member = new ScratchRow().text(answer.edgeId()).number(edge.getCardinality());
      edge.forEach((int node) -> member.number(node));
      scratch.put(members(answer.color()).number(answer.sequence()), member);
    }
    if (finished.contains(answer.color())) {
      expect(answer, 0, 0);
      return;
    }
    Color color = unfinished.computeIfAbsent(answer.color(), first -> begin(answer));
    int added;
    int tolerance = nodes == null ? 0 : nodes.tolerance;
    if (edge != null && color.contents != null) {
      added = color.contents.add(edge, node -> needIn(answer.color(), node));
    } else {
      added = Math.max(0, Math.min(answer.newNodes(), color.missing));
      color.contents = null;
      tolerance =
          nodes == null && answer.missingNodes() == 0 ? covers.announcedMissing(answer) : tolerance;
      report.skip(Gap.RECOUNTS, 1);
    }
    color.missing -= added;

    expect(answer, added, color.missing <= tolerance ? 0 : color.missing);
    if (added > 0 && !takesWithdrawals()) {
      scratch.put(
          members(color.key).number(answer.sequence()), new ScratchRow().text(answer.edgeId()));
    }
    if (color.missing <= tolerance) {
      finish(answer.color());
      if (added > 0) {
        covers.completed(answer, describe(answer.color(), color));
      }
    }
  }

  void withdraw(AssignmentRow answer, CoverAudit.Moment moment) {
    DeclaredNodes all = nodesForChange(moment);
    if (all == null) {
      return;
    }
    ScratchRow key = members(answer.color()).number(answer.sequence());
    ScratchRow.Reader member = all.withdrawals ? scratch.get(key) : null;
    if (member == null || !member.text().equals(answer.edgeId())) {
      report.add(
          Violation.WRONG_WITHDRAWAL,
          "%s: %s is withdrawn from color %d, which it is not in"
              .formatted(generation, answer, answer.color()));
      return;
    }
    countDegrees(nodesOf(member), -1);
    scratch.delete(key);
    Color color = new Color(answer.color(), 0, true);
    ColorContents contents = Objects.requireNonNull(color.contents);
    scratch.scan(
        members(answer.color()),
        other -> {
          other.text();
          contents.add(nodesOf(other), node -> needIn(answer.color(), node));
        });
    color.missing =
        IntStream.range(0, all.count())
            .map(node -> contents.lacking(node, needIn(answer.color(), node)))
            .sum();
    reopenIfEmpty(answer.color(), color, all);
    expect(answer, 0, color.missing <= all.tolerance ? 0 : color.missing);
    if (color.missing > all.tolerance) {
      unfinished.put(answer.color(), color);
      if (finished.contains(answer.color())) {
        finished.removeLong(answer.color());
        covers.changed(moment, describe(answer.color(), color), true, false);
      }
    }
  }

  /** Takes {@code mayBeUnderWay} to mean that the job may not have announced all its covers yet. */
  void amend(Change amendment, CoverAudit.Moment moment, boolean mayBeUnderWay) {
    DeclaredNodes all = nodesForChange(moment);
    if (all == null) {
      return;
    }
    for (CharSequence name : amendment.getRetire()) {
      int node = all.indexOf(name.toString());
      if (node >= 0) {
        unfinished.forEach((number, color) -> color.missing -= lacking(number, color, node));
        all.setNeed(node, 0);
      }
    }
    Map<String, Integer> needs = new HashMap<>();
    amendment.getNeeds().forEach((name, need) -> needs.put(name.toString(), need));
    Roaring64NavigableMap coversNow = new Roaring64NavigableMap();
    coversNow.or(finished);
    for (CharSequence name : amendment.getAdd()) {
      int had = all.indexOf(name.toString());
      if (had < 0 || all.need(had) == 0) {
        int need = needs.getOrDefault(name.toString(), 1);
        exempt.put(all.add(name.toString(), need), coversNow);
        unfinished.values().forEach(color -> color.missing += need);
      }
    }
    places = all.places();
    degrees = Arrays.copyOf(Objects.requireNonNull(degrees), all.count());
    for (Map.Entry<Long, Color> each : new TreeMap<>(unfinished).entrySet()) {
      reopenIfEmpty(each.getKey(), each.getValue(), all);
      if (each.getValue().missing <= all.tolerance) {
        finish(each.getKey());
        covers.changed(moment, describe(each.getKey(), each.getValue()), false, mayBeUnderWay);
      }
    }
  }

  /** A color with no members is no cover: it comes to need the nodes that it did without. */
  private void reopenIfEmpty(long number, Color color, DeclaredNodes all) {
    if (color.missing <= all.tolerance && color.contents != null && color.contents.isEmpty()) {
      exempt.values().forEach(colors -> colors.removeLong(number));
      color.missing = all.places();
    }
  }

  private @Nullable DeclaredNodes nodesForChange(CoverAudit.Moment moment) {
    if (degrees == null) {
      giveUp(moment.sequence());
    }
    return givenUp ? null : nodes;
  }

  private boolean takesWithdrawals() {
    return nodes != null && nodes.withdrawals;
  }

  private int needIn(long color, int node) {
    Roaring64NavigableMap covers = exempt.isEmpty() ? null : exempt.get(node);
    return covers != null && covers.contains(color) ? 0 : Objects.requireNonNull(nodes).need(node);
  }

  private int lacking(long number, Color color, int node) {
    return Objects.requireNonNull(color.contents).lacking(node, needIn(number, node));
  }

  private Color begin(AssignmentRow answer) {
    int claimed =
        answer.newNodes()
            + (answer.missingNodes() == 0 && answer.newNodes() > 0
                ? covers.announcedMissing(answer)
                : answer.missingNodes());
    if (places == 0 && fromTheStart) {
      places = claimed;
    }
    boolean whole = fromTheStart || (places > 0 && claimed == places);
    return new Color(
        takesWithdrawals() ? answer.color() : answer.sequence(), whole ? places : claimed, whole);
  }

  private void finish(long color) {
    unfinished.remove(color);
    finished.addLong(color);
  }

  /**
   * A cover's edges and what it lacks come to N places, so these scans cost no more than they did.
   */
  private CoverAudit.Recounted describe(long number, Color color) {
    List<String> missing = color.contents == null ? null : new ArrayList<>();
    for (int node = 0;
        missing != null && color.missing > 0 && nodes != null && node < nodes.count();
        node++) {
      missing.addAll(Collections.nCopies(lacking(number, color, node), nodes.name(node)));
    }
    long minDegree =
        degrees == null || nodes == null ? CoverAudit.UNKNOWN : minDegree(degrees, nodes);
    return new CoverAudit.Recounted(number, members(color.key), color.whole, missing, minDegree);
  }

  private static long minDegree(long[] degrees, DeclaredNodes nodes) {
    return IntStream.range(0, degrees.length)
        .filter(node -> nodes.need(node) > 0)
        .mapToLong(node -> degrees[node])
        .min()
        .orElse(0);
  }

  private ScratchRow members(long key) {
    return generation.key(Table.MEMBER).number(key);
  }

  private static RoaringBitmap nodesOf(ScratchRow.Reader member) {
    RoaringBitmap edge = new RoaringBitmap();
    for (int left = member.integer(); left > 0; left--) {
      edge.add(member.integer());
    }
    return edge;
  }

  private void countDegrees(@Nullable RoaringBitmap edge, int step) {
    long[] counts = degrees;
    if (edge == null) {
      degrees = null;
    } else if (counts != null) {
      edge.forEach((int node) -> counts[node] += step);
    }
  }

  private void expect(AssignmentRow answer, int newNodes, int missingNodes) {
    if (answer.newNodes() != newNodes || answer.missingNodes() != missingNodes) {
      report.add(
          Violation.WRONG_COUNT,
          "%s: %s says that it adds %d nodes to color %d and leaves %d missing; a recount gives %d and %d"
              .formatted(
                  generation,
                  answer,
                  answer.newNodes(),
                  answer.color(),
                  answer.missingNodes(),
                  newNodes,
                  missingNodes));
    }
  }
}
