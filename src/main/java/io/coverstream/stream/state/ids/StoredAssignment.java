package io.coverstream.stream.state.ids;

/**
 * What an edge was told when it first arrived.
 *
 * @param nodesDigest identifies its set of nodes
 * @param time when it was colored or withdrawn, in milliseconds since the epoch
 * @param withdrawn whether it has left its color since
 */
public record StoredAssignment(
    long sequence,
    long color,
    int newNodes,
    int missingNodes,
    long nodesDigest,
    long time,
    boolean withdrawn) {

  /** Returns the digest of ascending, distinct nodes. It is stored, so it must never change. */
  public static long digest(int[] nodes, int count) {
    return digest(0x243F6A8885A308D3L, nodes, count);
  }

  /**
   * Returns whether the edge had these nodes. Release 1.0 began its digest with the count, which
   * the first node could cancel, so that some small edges had the same digest. Its rows still
   * match.
   */
  public boolean hasNodes(int[] nodes, int count) {
    return nodesDigest == digest(nodes, count) || nodesDigest == digest(count, nodes, count);
  }

  private static long digest(long seed, int[] nodes, int count) {
    long digest = seed;
    for (int i = 0; i < count; i++) {
      digest = (digest ^ nodes[i]) * 0x9E3779B97F4A7C15L;
      digest ^= digest >>> 29;
    }
    return digest;
  }

  public boolean completesCover() {
    return newNodes > 0 && missingNodes == 0;
  }
}
