package io.coverstream.core.engine;

import io.coverstream.core.names.Limits;

/**
 * The paper's phases, palettes and potential Φ: steps 1 and 3 of every edge, for any choice of
 * color.
 *
 * <p>Palette k has b = 2^(k−1) colors, numbered b to 2b − 1. Under the paper's rules a node is
 * credited only with colors that it receives during the phase, and its exponent runs on for ever.
 * Under the guarded rules it is credited with all that it holds, and each phase restarts its
 * exponent and adds 1 to the budget.
 *
 * <p>A node that needs k edges has B = k · b places in a palette. B stands for b in its formulas,
 * its credits count places, and the sum N of the needs stands for n.
 */
final class Phases {
  /** The palette that ends at {@link Long#MAX_VALUE}. */
  static final int LAST_PALETTE = 63;

  private static final int MAX_WINDOW = windowOf(Limits.NODES);

  /** e^(1/(4hb)) − 1, by h and phase. */
  private static final double[][] RISE = new double[MAX_WINDOW + 1][LAST_PALETTE + 1];

  /** 1 − e^(−1/(2u)), by the number u of colors not yet credited. */
  private static final double[] FALL = new double[1024];

  /** Φ is summed afresh after this many updates a node, before rounding errors can add up. */
  private static final int UPDATES_PER_SUM = 16;

  static {
    for (int h = 1; h <= MAX_WINDOW; h++) {
      for (int phase = 1; phase <= LAST_PALETTE; phase++) {
        RISE[h][phase] = StrictMath.expm1(1 / (4.0 * h * paletteSize(phase)));
      }
    }
    for (int uncredited = 1; uncredited < FALL.length; uncredited++) {
      FALL[uncredited] = -StrictMath.expm1(-0.5 / uncredited);
    }
  }

  private final NodeTable nodes;
  private final boolean guarded;
  private final int window;

  /** N as it was defined. An amendment leaves the window and the ends of phases as they are. */
  private final int places;

  private int lowestPhase;
  private double potential;
  private long budget;
  private long updates;

  Phases(NodeTable nodes, int places, boolean guarded) {
    this.places = places;
    this.nodes = nodes;
    this.guarded = guarded;
    this.window = windowOf(places);
    this.potential = nodes.size();
    this.budget = nodes.size();
  }

  /** Returns the paper's b, which is also the palette's first color. */
  static long paletteSize(int phase) {
    return 1L << (phase - 1);
  }

  static long lastColor(int phase) {
    return -1L >>> (Long.SIZE - phase);
  }

  static int paletteOf(long color) {
    return Long.SIZE - Long.numberOfLeadingZeros(color);
  }

  /** Returns how far Φ falls if the node is credited with one more color. */
  static double gain(Node node) {
    double uncredited = uncredited(node);
    if (uncredited < FALL.length) {
      return node.potential * FALL[(int) uncredited];
    }
    // Past the table, the series is exact to the last bit or so.
    double y = 0.5 / uncredited;
    return node.potential * y * (1 - y * (0.5 - y * (1.0 / 6 - y * (1.0 / 24 - y * (1.0 / 120)))));
  }

  /** Returns the paper's h: how many palettes an edge may choose from. */
  int window() {
    return window;
  }

  /** Returns the first palette that the present edge may choose from, the paper's p_S. */
  int firstPalette() {
    return lowestPhase;
  }

  int lastPalette() {
    return Math.min(lowestPhase + window - 1, LAST_PALETTE);
  }

  double potential() {
    return potential;
  }

  long budget() {
    return budget;
  }

  long updates() {
    return updates;
  }

  void restore(double potential, long budget, long updates) {
    this.potential = potential;
    this.budget = budget;
    this.updates = updates;
  }

  /** Step 1: charges each node for an edge that has no color yet. */
  void arrive(CurrentEdge edge) {
    if (updates >= (long) UPDATES_PER_SUM * nodes.size()) {
      sumPotential();
    }
    updates += edge.size();
    int lowest = LAST_PALETTE;
    for (int i = 0; i < edge.size(); i++) {
      lowest = Math.min(lowest, edge.node(i).phase);
    }
    lowestPhase = lowest;
    double[] rises = RISE[window];
    double total = 0;
    for (int i = 0; i < edge.size(); i++) {
      Node node = edge.node(i);
      if (node.phase < lowest + window) {
        double rise = node.potential * (node.need == 1 ? rises[node.phase] : riseOf(node));
        node.w++;
        node.potential += rise;
        total += rise;
      } else {
        node.wStar++;
      }
    }
    potential += total;
  }

  /**
   * Step 3, for one node that has had an edge of the color; {@code isNew} if that filled a place.
   */
  void receive(Node node, long color, boolean isNew) {
    if (paletteOf(color) != node.phase || !(guarded ? isNew : addCredit(node, color))) {
      return;
    }
    double gain = gain(node);
    node.potential -= gain;
    potential -= gain;
    node.credited++;
    while (phaseIsOver(node)) {
      enterNextPhase(node);
    }
  }

  /** Starts a node's exponent afresh, as it enters a phase or is retired. */
  void restart(Node node) {
    potential += 1 - node.potential;
    node.potential = 1;
    budget++;
  }

  /** Takes in a node that an amendment has added, and credits it with the colors that it holds. */
  void admit(Node node) {
    potential++;
    budget++;
    node.credited = node.placesIn(1, 1);
    while (phaseIsOver(node)) {
      enterNextPhase(node);
    }
  }

  /** Returns B − c. It is exact for a need of 1, and never overflows. */
  private static double uncredited(Node node) {
    long size = paletteSize(node.phase);
    return node.need == 1
        ? (double) (size - node.credited)
        : (double) size * node.need - (double) node.credited;
  }

  /** Returns e^y − 1 for y = 1 / 4hB, which is 1/8 at most, from the start of its series. */
  private double riseOf(Node node) {
    double y = 0.25 / ((double) window * node.need * (double) paletteSize(node.phase));
    return y * (1 + y * (0.5 + y * (1.0 / 6 + y * (1.0 / 24 + y * (1.0 / 120)))));
  }

  private static int windowOf(int nodeCount) {
    return Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(nodeCount - 1));
  }

  private static boolean addCredit(Node node, long color) {
    if (node.credits == null) {
      node.credits = new ColorSet();
    }
    return node.credits.add(color);
  }

  /** Whether c ≥ B − ⌊B / 2N⌋, with no division. */
  private boolean phaseIsOver(Node node) {
    return uncredited(node) * (2 * places) <= (double) paletteSize(node.phase) * node.need;
  }

  private void enterNextPhase(Node node) {
    node.phase++;
    node.w = 0;
    node.wStar = 0;
    if (guarded) {
      node.credited = node.placesIn(paletteSize(node.phase), lastColor(node.phase));
      restart(node);
    } else {
      node.credited = 0;
      node.credits = null;
    }
  }

  private void sumPotential() {
    double sum = 0;
    for (int index = 0; index < nodes.size(); index++) {
      Node node = nodes.peek(index);
      sum += node == null ? 1 : node.potential;
    }
    potential = sum;
    updates = 0;
  }
}
