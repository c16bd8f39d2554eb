package io.coverstream.audit;

import io.coverstream.audit.AuditReport.Gap;
import io.coverstream.audit.ScratchStore.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;
import org.roaringbitmap.longlong.Roaring64NavigableMap;

/**
 * Counts the nodes of each color of one generation, from the edges themselves.
 *
 * <p>Where an edge or the definition is gone, it falls back on whether the assignments' own numbers
 * add up. A color that begins after the lost stretch is recounted in full again.
 */
final class ColorRecount {
  private static final class Color {
    final long firstSequence;

    /** Whether we have seen every assignment that added to it. */
    final boolean whole;

    int missing;

    /** Null once an edge of the color is unknown. */
    @Nullable RoaringBitmap nodes;

    Color(long firstSequence, int missing, boolean whole) {
      this.firstSequence = firstSequence;
      this.missing = missing;
      this.whole = whole;
      nodes = whole ? new RoaringBitmap() : null;
    }
  }

  private final Generation generation;
  private final ScratchStore scratch;
  private final AuditReport report;
  private final CoverAudit covers;
  private final Map<Long, Color> unfinished = new HashMap<>();
  private final Roaring64NavigableMap finished = new Roaring64NavigableMap();
  private int nodeCount;
  private boolean fromTheStart = true;
  private long @Nullable [] degrees;

  /** A {@code nodeCount} of 0 means that the definition is gone. */
  ColorRecount(
      Generation generation,
      int nodeCount,
      ScratchStore scratch,
      AuditReport report,
      CoverAudit covers) {
    this.generation = generation;
    this.nodeCount = nodeCount;
    this.scratch = scratch;
    this.report = report;
    this.covers = covers;
    degrees = new long[nodeCount];
  }

  /** Some assignments are missing, so nothing is known of the unfinished colors any more. */
  void loseTrack() {
    unfinished.clear();
    fromTheStart = false;
    degrees = null;
  }

  void add(AssignmentRow answer, @Nullable RoaringBitmap edge) {
    countDegrees(edge);
    if (finished.contains(answer.color())) {
      expect(answer, 0, 0);
      return;
    }
    Color color = unfinished.computeIfAbsent(answer.color(), first -> begin(answer));
    int added;
    if (edge != null && color.nodes != null) {
      added = RoaringBitmap.andNotCardinality(edge, color.nodes);
      color.nodes.or(edge);
    } else {
      added = Math.max(0, Math.min(answer.newNodes(), color.missing));
      color.nodes = null;
      report.skip(Gap.RECOUNTS, 1);
    }
    color.missing -= added;
    expect(answer, added, color.missing);
    ScratchRow members = generation.key(Table.MEMBER).number(color.firstSequence);
    if (added > 0) {
      scratch.put(
          new ScratchRow().append(members).number(answer.sequence()),
          new ScratchRow().text(answer.edgeId()));
    }
    if (color.missing == 0) {
      unfinished.remove(answer.color());
      finished.addLong(answer.color());
      if (added > 0) {
        covers.completed(answer, members, color.whole, minDegree());
      }
    }
  }

  private Color begin(AssignmentRow answer) {
    int claimed = answer.newNodes() + answer.missingNodes();
    if (nodeCount == 0 && fromTheStart) {
      nodeCount = claimed;
    }
    boolean whole = fromTheStart || (nodeCount > 0 && claimed == nodeCount);
    return new Color(answer.sequence(), whole ? nodeCount : claimed, whole);
  }

  private void countDegrees(@Nullable RoaringBitmap edge) {
    long[] counts = degrees;
    if (edge == null) {
      degrees = null;
    } else if (counts != null) {
      edge.forEach((int node) -> counts[node]++);
    }
  }

  /** A cover's edges hold n nodes or more, so this scan costs no more than reading them did. */
  private long minDegree() {
    return degrees == null ? CoverAudit.UNKNOWN : Arrays.stream(degrees).min().orElseThrow();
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
