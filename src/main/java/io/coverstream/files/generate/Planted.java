package io.coverstream.files.generate;

import java.util.Arrays;
import java.util.Random;
import java.util.function.LongFunction;

/**
 * Random partitions of the nodes, with all their parts shuffled together. The shuffles are computed
 * position by position, so memory does not grow with the stream.
 */
final class Planted implements LongFunction<int[]> {
  private static final int ROUNDS = 6;

  private final int nodes;
  private final int size;
  private final long parts;
  private final long edges;
  private final long key;

  Planted(int nodes, long covers, int size, Random random) {
    this.nodes = nodes;
    this.size = size;
    this.parts = parts(nodes, size);
    this.edges = covers * parts;
    this.key = random.nextLong();
  }

  /** Returns the edges in one partition. */
  static long parts(int nodes, int size) {
    return (nodes + size - 1L) / size;
  }

  @Override
  public int[] apply(long position) {
    long shuffled = permute(position, edges, key);
    long partitionKey = mix(key + 1 + shuffled / parts);
    int first = (int) (shuffled % parts) * size;
    int[] edge = new int[Math.min(size, nodes - first)];
    Arrays.setAll(edge, i -> (int) permute(first + i, nodes, partitionKey));
    Arrays.sort(edge);
    return edge;
  }

  /** A keyed permutation of [0, bound): a Feistel network, repeated until it lands in range. */
  private static long permute(long value, long bound, long key) {
    int halfBits = (Long.SIZE - Long.numberOfLeadingZeros(bound) + 1) / 2;
    long mask = (1L << halfBits) - 1;
    long result = value;
    do {
      for (int round = 0; round < ROUNDS; round++) {
        long right = result & mask;
        long left = (result >>> halfBits) ^ (mix(key + right * ROUNDS + round) & mask);
        result = right << halfBits | left;
      }
    } while (result >= bound);
    return result;
  }

  private static long mix(long value) {
    long product = value * 0xD6E8FEB86659FD93L;
    product = (product ^ product >>> 32) * 0xD6E8FEB86659FD93L;
    return product ^ product >>> 32;
  }
}
