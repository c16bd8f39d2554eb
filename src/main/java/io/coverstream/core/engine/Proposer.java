package io.coverstream.core.engine;

/** Serves scarce nodes, finishes colors that are nearly done, and does not run far ahead. */
final class Proposer implements Chooser {
  private final Tally tally;
  private final long targetCovers;

  Proposer(Tally tally, long targetCovers) {
    this.tally = tally;
    this.targetCovers = targetCovers;
  }

  @Override
  public long choose(Edge edge) {
    long low = Long.MAX_VALUE;
    long least = Long.MAX_VALUE;
    for (int i = 0; i < edge.size(); i++) {
      low = Math.min(low, edge.node(i).held.firstMissing());
      least = Math.min(least, edge.node(i).colorsHeld);
    }
    double spread = Math.sqrt((double) low);
    long last = Math.min(tally.highestUsed() + 1, low + 127);
    last = low <= targetCovers ? Math.min(last, targetCovers) : last;
    long best = low;
    double bestScore = 0;
    for (long color = low; color <= last; color++) {
      int filled = 0;
      double weight = 0;
      for (int i = 0; i < edge.size(); i++) {
        Node node = edge.node(i);
        if (!node.held.contains(color)) {
          double surplus = 1 + 0.05 * (node.colorsHeld - least) / spread;
          weight += 1 / (surplus * surplus * surplus);
          filled++;
        }
      }
      if (filled > 0) {
        int missing = tally.missingNodes(color);
        double score =
            weight
                / Math.sqrt(missing + 2.0)
                * (1 + 0.65 * filled / missing)
                / (1 + 0.017 * (color - low) / spread);
        if (score > bestScore) {
          bestScore = score;
          best = color;
        }
      }
    }
    return best;
  }
}
