package io.coverstream.stream.state;

/**
 * What an edge was told when it first arrived.
 *
 * @param nodesDigest identifies its set of nodes
 * @param time when it was colored, in milliseconds since the epoch
 */
public record StoredAssignment(
    long sequence, long color, int newNodes, int missingNodes, long nodesDigest, long time) {

  /** Returns the digest of ascending, distinct nodes. It is stored, so it must never change. */
  public static long digest(int[] nodes, int count) {
    long digest = count;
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
