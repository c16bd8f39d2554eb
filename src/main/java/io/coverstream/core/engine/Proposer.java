package io.coverstream.core.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Suggests the color that does the most good, for {@code guarded}. Nothing here bears on the
 * guarantee, which is the {@link Veto}'s, nor on stored state, so it can change in any release.
 *
 * <p>It looks at up to 256 colors, from the lowest that a node of the edge lacks. A color that
 * lacks m nodes, of which those in the edge weigh W, scores W · m^(−u) · (1 + W / m).
 *
 * <ul>
 *   <li>Scarce nodes weigh most: an edge is cheap to waste for a node that has many.
 *   <li>The urgency u trades two losses. When it is high, colors are finished one by one, with
 *       edges that add little. When it is low, edges fit well, but many colors are unfinished if
 *       the stream ends. A long stream can afford more of those, so u falls as colors add up, and
 *       rises again when the nodes run ahead of their gaps.
 *   <li>The first few colors are worth more. Far colors are worth a little less, and so are those
 *       past the present palette when all nodes keep pace. That is where {@code det} is strongest.
 * </ul>
 *
 * <p>The constants come from a search over public and generated streams; see docs/quality.md.
 */
final class Proposer implements ColorChooser {
  /** The reach is this many times the square root of how far the stream has come. */
  private static final double REACH = 24;

  /** How much the mean degree counts toward that, beside the lowest color lacked. */
  private static final double MEAN_DEGREE_SHARE = 0.2;

  /** The share of its score that a color loses at the end of the reach. */
  private static final double FADE = 0.3;

  private static final double PALETTE_BONUS = 0.2;

  /** The bounds of the urgency, in steps of 1/40. */
  private static final int LEAST_URGENCY = 12;

  private static final int MOST_URGENCY = 34;

  /** Weights are rounded down to no fewer than this many levels. */
  private static final double LEAST_UNIT = 12;

  /** A factor 1 + (2 / color)² for the first word, since δ may never pass a handful. */
  private static final float[] FIRST_COLORS = new float[Long.SIZE];

  private static final float[] LATER_COLORS = new float[Long.SIZE];
  private static final double[] NO_WEIGHTS = {};
  private static final ThreadLocal<GapWeights> SCRATCH = ThreadLocal.withInitial(GapWeights::new);

  static {
    for (int color = 1; color <= Long.SIZE; color++) {
      FIRST_COLORS[color - 1] = 1 + 4f / (color * color);
      LATER_COLORS[color - 1] = 1;
    }
  }

  private final NodeTable nodes;
  private final ColorTable colorTable;
  private final long targetCovers;
  private char @Nullable [] unusedLevels;

  // The rest describes the present edge.
  private double[] weights = NO_WEIGHTS;
  private long first;
  private long last;
  private int urgency;
  private boolean aimed;
  private float unit;
  private float fade;
  private float bonus;
  private long base;
  private long best;
  private float bestScore;

  Proposer(NodeTable nodes, ColorTable colorTable, long targetCovers) {
    this.nodes = nodes;
    this.colorTable = colorTable;
    this.targetCovers = targetCovers;
  }

  @Override
  public long choose(CurrentEdge edge) {
    double reach = plan(edge);
    // With color 1 for every node's first edge, there is a cover as soon as there can be one.
    return first == 1 || first == last ? first : bestColor(weighGaps(edge, reach));
  }

  /** Settles which colors to try and how to score them, and returns the reach. */
  private double plan(CurrentEdge edge) {
    long lowestGap = Long.MAX_VALUE;
    long leastDegree = Long.MAX_VALUE;
    long mostDegree = 0;
    long leastHeld = Long.MAX_VALUE;
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      lowestGap = Math.min(lowestGap, node.firstMissing);
      leastDegree = Math.min(leastDegree, node.degree);
      mostDegree = Math.max(mostDegree, node.degree);
      leastHeld = Math.min(leastHeld, node.colorsHeld);
    }
    first = lowestGap;
    double meanDegree = nodes.meanDegree();
    double evenness =
        (Math.min((double) leastDegree, meanDegree) + 1)
            / (Math.max((double) mostDegree, meanDegree) + 1);
    double reach = REACH * Math.sqrt(first + MEAN_DEGREE_SHARE * meanDegree);
    if (nodes.minDegree() == 0) {
      // No color can be finished yet, so there is less to lose by looking ahead.
      reach *= 2 - evenness;
    }
    last = ColorSet.colorAt(ColorSet.wordOf(first) + GapWeights.MAX_WORDS - 1, Long.SIZE - 1);
    aimed = first <= targetCovers && targetCovers <= last;
    if (aimed) {
      // With the horizon in view, all colors up to it count alike, and only the fit matters.
      last = targetCovers;
      urgency = LEAST_URGENCY;
      fade = 0;
      bonus = 0;
    } else {
      last = Math.min(last, first + (long) reach);
      urgency = urgency(leastHeld - (first - 1), edge.size());
      fade = (float) (FADE / reach);
      bonus = (float) (PALETTE_BONUS * evenness * evenness);
    }
    last =
        first > colorTable.highestUsed() ? first : Math.min(last - 1, colorTable.highestUsed()) + 1;
    return reach;
  }

  /** Returns 40u = 40 + log₂((ahead + 4)³ · size² / (first + 257)⁴), within its bounds. */
  private int urgency(long ahead, int size) {
    int levels =
        3 * GapPrices.level(ahead + 3)
            + 2 * GapPrices.level(size - 1)
            - 4 * GapPrices.level(first + 256);
    int steps = GapPrices.STEPS + Math.floorDiv(levels + GapPrices.OCTAVE / 2, GapPrices.OCTAVE);
    return Math.max(LEAST_URGENCY, Math.min(MOST_URGENCY, steps));
  }

  /**
   * Returns each color's W, in units. A node's standing is the mean of its degree and the colors it
   * holds; one that is a whole reach ahead of the scarcest weighs a quarter as much.
   */
  private GapWeights weighGaps(CurrentEdge edge, double reach) {
    if (weights.length < edge.size()) {
      weights = new double[Math.min(2 * edge.size(), nodes.size())];
    }
    long scarcest = Long.MAX_VALUE;
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      if (node.firstMissing <= last) {
        scarcest = Math.min(scarcest, node.degree + node.colorsHeld);
      }
    }
    double total = 0;
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      double share = 2 * reach / (2 * reach + (node.degree + node.colorsHeld - scarcest));
      weights[i] = node.firstMissing <= last ? share * share : 0;
      total += weights[i];
    }
    double exactUnit = Math.max(LEAST_UNIT, GapWeights.MAX_WEIGHT / total);
    unit = (float) exactUnit;
    GapWeights gaps = SCRATCH.get();
    gaps.start(ColorSet.wordOf(first), (int) (ColorSet.wordOf(last) - ColorSet.wordOf(first)) + 1);
    for (int i = 0; i < edge.size(); i++) {
      int weight = (int) (exactUnit * weights[i]);
      if (weight > 0) {
        gaps.add(edge.node(i).held, weight);
      }
    }
    gaps.finish();
    return gaps;
  }

  private long bestColor(GapWeights gaps) {
    base = ColorSet.colorAt(ColorSet.wordOf(first), 0);
    best = first;
    bestScore = 0;
    long paletteEnd = Phases.lastColor(Phases.paletteOf(first));
    // Worth falls in a straight line, so this is where it would be at the base.
    float offset = fade * (int) (first - base);
    for (long start = first; ; ) {
      long end = Math.min(last, ColorSet.colorAt(ColorSet.wordOf(start), Long.SIZE - 1));
      if (start <= paletteEnd) {
        end = Math.min(end, paletteEnd);
      }
      score(gaps, start, end, (start <= paletteEnd ? 1 + bonus : 1) + offset);
      if (end == last) {
        return best;
      }
      start = end + 1;
    }
  }

  /** Tries some colors of one word. Their worth only falls, so few need it worked out. */
  private void score(GapWeights gaps, long start, long end, float worthAtBase) {
    ColorTable.Page page = colorTable.page(ColorSet.wordOf(start));
    char[] levels = page == null ? unusedLevels() : page.levels;
    float[] prices = GapPrices.table(urgency);
    float[] inverses = GapPrices.table(GapPrices.STEPS);
    float[] factors = start <= Long.SIZE && !aimed ? FIRST_COLORS : LATER_COLORS;
    int wordStart = (int) (start - base) - ColorSet.bitOf(start);
    int firstBit = ColorSet.bitOf(start);
    int endBit = ColorSet.bitOf(end) + 1;
    float mostWorth = factors[firstBit] * (worthAtBase - fade * (wordStart + firstBit));
    float one = unit;
    float toBeat = bestScore;
    for (int bit = firstBit; bit < endBit; bit++) {
      int level = levels[bit];
      float weight = gaps.weightAt(wordStart + bit);
      float fit = weight * prices[level] * (one + weight * inverses[level]);
      if (fit * mostWorth > toBeat) {
        float score = fit * (factors[bit] * (worthAtBase - fade * (wordStart + bit)));
        if (score > toBeat) {
          toBeat = score;
          best = base + wordStart + bit;
        }
      }
    }
    bestScore = toBeat;
  }

  /** Stands in for a missing page. If its colors are covers instead, they weigh nothing anyway. */
  private char[] unusedLevels() {
    if (unusedLevels == null || unusedLevels[0] != colorTable.levelOf(0)) {
      unusedLevels = new char[Long.SIZE];
      Arrays.fill(unusedLevels, colorTable.levelOf(0));
    }
    return unusedLevels;
  }
}
