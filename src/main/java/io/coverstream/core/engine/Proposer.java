package io.coverstream.core.engine;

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

  /** What a color of the present palette is worth beside one of a later palette. */
  private static final float PRESENT_PALETTE = 1.25f;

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

  private static final double[] NO_WEIGHTS = {};
  private static final int[] NO_HOLDERS = new int[Long.SIZE];
  private static final ThreadLocal<MissingNodeWeights> SCRATCH =
      ThreadLocal.withInitial(MissingNodeWeights::new);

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
    // With color 1 for every node's first edge, there is a cover as soon as there can be one.
    if (first == 1 || first > colorTable.highestUsed()) {
      return first;
    }
    long limit = first <= targetCovers ? targetCovers : Long.MAX_VALUE - 1;
    // A node that only ever comes with scarcer ones would otherwise never get a color of its own.
    if (starved <= limit) {
      return starved;
    }
    long last =
        ColorSet.colorAt(ColorSet.wordOf(first) + MissingNodeWeights.MAX_WORDS - 1, Long.SIZE - 1);
    boolean aimed = limit <= last;
    last = Math.min(Math.min(last, limit) - 1, colorTable.highestUsed()) + 1;
    return bestColor(weighMissingNodes(edge, first, last), first, last, edge.size(), aimed);
  }

  /** Returns, for each color up to {@code last}, the nodes that the edge would add. */
  private MissingNodeWeights weighMissingNodes(CurrentEdge edge, long first, long last) {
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
      weights[i] = node.firstMissing <= last ? near * near * near * near * Math.sqrt(used) : 0;
      total += weights[i];
      heaviest = Math.max(heaviest, weights[i]);
    }
    double units = Math.max(MIN_UNITS / heaviest, MissingNodeWeights.MAX_WEIGHT / total);
    MissingNodeWeights missingWeights = SCRATCH.get();
    missingWeights.start(
        ColorSet.wordOf(first), (int) (ColorSet.wordOf(last) - ColorSet.wordOf(first)) + 1);
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      if (node.firstMissing <= last) {
        double weight = units * weights[i];
        double overdue = OVERDUE * (node.colorsHeld + 2 - node.firstMissing) / (scale * scale);
        missingWeights.add(node.held, (int) weight);
        // With a tolerance, a color can be finished with the gap still in it.
        missingWeights.addAt(node.firstMissing, tolerance() > 0 ? 0 : (float) (weight * overdue));
      }
    }
    missingWeights.finish();
    return missingWeights;
  }

  /** With the target in view, the edge is {@code aimed}: all colors up to it are due together. */
  private long bestColor(
      MissingNodeWeights missingWeights, long first, long last, int edgeSize, boolean aimed) {
    float[] prices = UrgencyTable.table(aimed ? MIN_URGENCY : urgency(edgeSize, first));
    float fade = aimed ? 0 : 1 / (REACH * (first + MIN_SCALE));
    boolean hurried = !aimed && (first <= FIRST_PALETTES_END || colorTable.coverCount() > 0);
    long paletteEnd = hurried ? Phases.lastColor(Phases.paletteOf(first)) : last;
    int placesToFill = colorTable.placesToFill();
    // Under a tolerance the last places can be any of many, and so are less dear.
    int choice = tolerance() / 4;
    long best = first;
    float bestScore = 0;
    for (long word = ColorSet.wordOf(first); word <= ColorSet.wordOf(last); word++) {
      // Colors with no page are unused, or they are covers and no node of the edge lacks them.
      ColorTable.Page page = colorTable.page(word);
      int[] holders = page == null ? NO_HOLDERS : page.holders;
      long base = ColorSet.colorAt(word, 0);
      int offset = missingWeights.positionOf(base);
      int end = (int) Math.min(Long.SIZE - 1, last - base);
      for (int bit = (int) Math.max(0, first - base); bit <= end; bit++) {
        int missing =
            Math.max(0, placesToFill - holders[bit] - missingWeights.countAt(offset + bit));
        float fit =
            missingWeights.weightAt(offset + bit) * prices[UrgencyTable.level(missing + choice)];
        // The last factor is at most 1, so few colors need it worked out.
        if (fit > bestScore) {
          long color = base + bit;
          float delay = (1 + fade * (color - first)) * (color > paletteEnd ? PRESENT_PALETTE : 1);
          if (fit / delay > bestScore) {
            bestScore = fit / delay;
            best = color;
          }
        }
      }
    }
    return best;
  }

  private int tolerance() {
    return colorTable.places() - colorTable.placesToFill();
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
