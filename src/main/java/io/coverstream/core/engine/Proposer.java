package io.coverstream.core.engine;

import org.jspecify.annotations.Nullable;

/**
 * Suggests the color that does the most good, for {@code guarded}. Nothing here bears on the
 * guarantee, which is the {@link Veto}'s, nor on stored state, so it can change in any release.
 *
 * <p>The stream may end at any δ, and a lost cover counts as a share of δ. So every distance is
 * measured against the <em>scale</em>: the lowest color that a node of the edge lacks, plus a few.
 * Up to 256 colors from there are scored, by three factors.
 *
 * <ul>
 *   <li>The weight of the nodes that the edge would add. A node weighs less the further ahead its
 *       own lowest gap is, and the more edges it has had for each color, since it can then afford
 *       to waste one. That lowest gap weighs more for each color that the node holds beyond it, and
 *       most while the scale is small, when one gap can cost a large share of the covers.
 *   <li>How near to a cover the color would then be. The last nodes of a color take the most edges,
 *       so a chance to add them is worth the most.
 *   <li>How soon the color is due. Far colors count for less, and so do those past the present
 *       palette, so that unfinished colors do not pile up.
 * </ul>
 *
 * <p>Below a target no color is much better than another, so a node that lags needs no low color.
 * Then every color up to the target is scored, and all nodes weigh the same.
 *
 * <p>docs/quality.md says on which data the constants were chosen.
 */
final class Proposer implements ColorChooser {
  /** Keeps the scale from being tiny for the first few colors. */
  private static final int MIN_SCALE = 3;

  /** A node that leads by this many times √scale weighs 1/16. Degrees scatter by their root. */
  private static final double LEAD = 30;

  /** Over scale², what a node's lowest gap gains for each color that the node holds beyond it. */
  private static final double OVERDUE = 6.4;

  /** A color that is this many scales ahead is worth half. */
  private static final float REACH = 3;

  /**
   * Until there is a cover, some node is still to come, so only palettes up to here are hurried.
   */
  private static final int FIRST_PALETTES_END = 15;

  /**
   * The urgency when the edge's size squared is the scale times the nodes, in steps of {@link
   * UrgencyTable}.
   */
  private static final int BASE_URGENCY = 30;

  private static final int MIN_URGENCY = 12;

  /** The heaviest node's weight is no coarser than this many units. */
  private static final double MIN_UNITS = 12;

  /** Until there are so many covers, one more is worth any nodes that the edge wastes on it. */
  private static final int FIRST_COVERS = 4;

  /** A target is in view within so many colors, which bounds the work for an edge. */
  private static final int TARGET_VIEW = 960;

  // Lower values of these two make a few more covers when a target is right, and far fewer when it
  // is too high.
  private static final int TARGET_URGENCY = 24;
  private static final float TARGET_FADE = 0.25f;

  // A shortlist is for colors from here on, and for edges that hold one node in SPARSE at most.
  private static final int SHORTLIST_FROM = 512;

  private static final int SPARSE = 16;

  private static final double[] NO_WEIGHTS = {};

  private static final ThreadLocal<MissingNodeWeights> SCRATCH =
      ThreadLocal.withInitial(MissingNodeWeights::new);

  private static final ThreadLocal<Shortlist> SHORTLIST = ThreadLocal.withInitial(Shortlist::new);

  private final NodeTable nodes;
  private final Phases phases;
  private final ColorTable colorTable;
  private final long targetCovers;
  private double[] weights = NO_WEIGHTS;

  Proposer(NodeTable nodes, Phases phases, ColorTable colorTable, long targetCovers) {
    this.nodes = nodes;
    this.phases = phases;
    this.colorTable = colorTable;
    this.targetCovers = targetCovers;
  }

  @Override
  public long choose(CurrentEdge edge) {
    // A node is starved when it has had more edges than this, about h² / 2, for each place filled.
    long maxEdgesPerPlace = Math.max(4, phases.window() * phases.window() / 2);
    long first = Long.MAX_VALUE;
    long starved = Long.MAX_VALUE;
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      first = Math.min(first, node.firstMissing);
      if (node.degree > maxEdgesPerPlace * node.need * (node.progress() + 1)) {
        starved = Math.min(starved, node.firstMissing);
      }
    }
    if (first > colorTable.highestUsed()) {
      return first;
    }
    long limit = first <= targetCovers ? targetCovers : Long.MAX_VALUE - 1;
    Node bottleneck = bottleneckOf(edge);
    if (first > 1
        && bottleneck != null
        && bottleneck.firstMissing <= limit
        && holdsAllThatIsLacked(edge, bottleneck.firstMissing)) {
      return bottleneck.firstMissing;
    } else if (starved <= limit && first > 1) {
      // A node that only ever comes with scarcer ones would otherwise never get a color of its own.
      return starved;
    }
    long last = Math.min(limit - 1, colorTable.highestUsed()) + 1;
    if (limit - first < TARGET_VIEW) {
      return scoreForTarget(edge, first, last).best();
    }
    ColorScores scores = score(edge, bottleneck, first, Math.min(last, lastInReach(first)));
    // With color 1 for each node's first edge, the first cover comes as early as it can.
    return first == 1
        ? scores.completedOr(1)
        : colorTable.coverCount() < FIRST_COVERS
            ? scores.completedOr(scores.best())
            : scores.best();
  }

  /** Returns the edge's node with the fewest edges for its need, if that need is above 1. */
  private @Nullable Node bottleneckOf(CurrentEdge edge) {
    if (!nodes.hasNeeds()) {
      return null;
    }
    Node scarcest = edge.node(0);
    for (int i = 1; i < edge.size(); i++) {
      Node node = edge.node(i);
      scarcest =
          (node.degree + 1) * scarcest.need < (scarcest.degree + 1) * node.need ? node : scarcest;
    }
    return scarcest.need > 1 ? scarcest : null;
  }

  /** Returns whether edges like this one would finish a color that has been begun. */
  private boolean holdsAllThatIsLacked(CurrentEdge edge, long color) {
    int others = colorTable.missingNodes(color);
    for (int i = 0; i < edge.size(); i++) {
      others -= edge.node(i).need - edge.node(i).placesIn(color);
    }
    return others == 0 && colorTable.missingNodes(color) < colorTable.places();
  }

  private static long lastInReach(long first) {
    return ColorSet.colorAt(
        ColorSet.wordOf(first) + MissingNodeWeights.MAX_WORDS - 1, Long.SIZE - 1);
  }

  private ColorScores scoreForTarget(CurrentEdge edge, long first, long last) {
    ColorScores scores =
        new ColorScores(colorTable, first, TARGET_URGENCY, TARGET_FADE / targetCovers, 0, last);
    MissingNodeWeights counts = SCRATCH.get();
    for (long from = first; from <= last; from = lastInReach(from) + 1) {
      long to = Math.min(last, lastInReach(from));
      counts.start(from, to);
      for (int i = 0; i < edge.size(); i++) {
        if (edge.node(i).firstMissing <= to) {
          counts.add(edge.node(i).held, 1);
        }
      }
      counts.finish();
      scores.scan(counts, from, to);
    }
    return scores;
  }

  private ColorScores score(CurrentEdge edge, @Nullable Node bottleneck, long first, long last) {
    boolean hurried = first <= FIRST_PALETTES_END || colorTable.coverCount() > 0;
    long paletteEnd = hurried ? Phases.lastColor(Phases.paletteOf(first)) : last;
    float fade = 1 / (REACH * (first + MIN_SCALE));
    ColorScores scores =
        new ColorScores(colorTable, first, urgency(edge.size(), first), fade, first, paletteEnd);
    if (suitsShortlist(edge, first, last)) {
      SHORTLIST.get().score(edge, first, last, scores);
    } else {
      // Only an edge that holds most nodes shows which of them is scarce.
      scores.scan(
          weighMissingNodes(edge, 2 * edge.size() >= nodes.size() ? bottleneck : null, first, last),
          first,
          last);
    }
    return scores;
  }

  /**
   * A shortlist loses nothing on a long stream of sparse edges, whose nodes would weigh about the
   * same.
   */
  private boolean suitsShortlist(CurrentEdge edge, long first, long last) {
    if (first < SHORTLIST_FROM
        || last - first < Long.SIZE
        || edge.size() > Math.min(Shortlist.MAX_NODES, nodes.size() / SPARSE)) {
      return false;
    }
    long min = Long.MAX_VALUE;
    long max = 0;
    long furthest = first;
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      min = Math.min(min, node.degree);
      max = Math.max(max, node.degree * node.need);
      furthest = Math.max(furthest, node.firstMissing);
    }
    return 4 * max <= 5 * min && 4 * (furthest - first) <= LEAD * Math.sqrt((double) first);
  }

  /** Returns, for each color up to {@code last}, the nodes that the edge would add. */
  private MissingNodeWeights weighMissingNodes(
      CurrentEdge edge, @Nullable Node bottleneck, long first, long last) {
    if (weights.length < edge.size()) {
      weights = new double[Math.min(2 * edge.size(), nodes.size())];
    }
    double scale = (double) first + MIN_SCALE;
    double lead = LEAD * Math.sqrt(scale);
    double total = 0;
    double heaviest = 0;

    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      double near = lead / (lead + (node.firstMissing - first));
      double used =
          (node.progress() + MIN_SCALE + 1) / ((double) node.degree / node.need + MIN_SCALE + 1);
      double weight = node.firstMissing <= last ? near * near * near * near * Math.sqrt(used) : 0;
      if (bottleneck != null) {
        double scarcity =
            (bottleneck.degree + 1.0) * node.need / ((node.degree + 1.0) * bottleneck.need);
        weight *= scarcity * scarcity;
      }
      weights[i] = weight;
      total += weight;
      heaviest = weight > heaviest ? weight : heaviest;
    }
    double units = Math.max(MIN_UNITS / heaviest, MissingNodeWeights.MAX_WEIGHT / total);
    MissingNodeWeights missingWeights = SCRATCH.get();
    missingWeights.start(first, last);
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      if (node.firstMissing <= last) {
        double weight = units * weights[i];
        double overdue = OVERDUE * (node.colorsHeld + 2 - node.firstMissing) / (scale * scale);
        missingWeights.add(node.held, (int) weight);
        // With a tolerance, a color can be finished with the gap still in it.
        missingWeights.addAt(
            node.firstMissing, colorTable.tolerance() > 0 ? 0 : (float) (weight * overdue));
      }
    }
    missingWeights.finish();
    return missingWeights;
  }

  /**
   * Returns how strongly to prefer colors that are nearly covers. It rises with the edge's size,
   * since a large edge adds many more nodes to an empty color than to a full one. It falls by a
   * step when the scale doubles, since more unfinished colors are then no greater a share.
   */
  private int urgency(int edgeSize, long first) {
    int doublings =
        Math.getExponent(((double) first + MIN_SCALE) * nodes.size() / edgeSize / edgeSize);
    return Math.max(MIN_URGENCY, Math.min(UrgencyTable.STEPS, BASE_URGENCY - doublings));
  }
}
