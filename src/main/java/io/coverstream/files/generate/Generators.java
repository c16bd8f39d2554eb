package io.coverstream.files.generate;

import io.coverstream.core.names.Limits;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * The families of generated streams. Each method refuses sizes that make no sense with an {@link
 * IllegalArgumentException}.
 */
public final class Generators {
  private static final long MAX_COUNT = 1_000_000_000_000L;

  private Generators() {}

  /** Sensors dropped at random among targets, each seeing about {@code size} of them. */
  public static Generator sensorField(int nodes, long edges, int size, long seed) {
    return sensors(nodes, edges, size, seed, false);
  }

  /** A sensor field whose sensors arrive from left to right. */
  public static Generator sweep(int nodes, long edges, int size, long seed) {
    return sensors(nodes, edges, size, seed, true);
  }

  private static Generator sensors(int nodes, long edges, int size, long seed, boolean sweep) {
    return seeded(
        nodes,
        edges,
        size,
        seed,
        random -> {
          SensorField field = new SensorField(nodes, size, random);
          return position ->
              field.seenFrom(
                  sweep ? (position + random.nextDouble()) / edges : random.nextDouble(),
                  random.nextDouble());
        });
  }

  /** Edges of {@code size} nodes, all equally likely. */
  public static Generator uniform(int nodes, long edges, int size, long seed) {
    return seeded(
        nodes,
        edges,
        size,
        seed,
        random -> {
          BitSet taken = new BitSet(nodes);
          return position -> sample(nodes, size, random, taken);
        });
  }

  /**
   * Edges of {@code size} draws, less repeats, where node k is drawn about as often as 1/k (Zipf's
   * law).
   */
  public static Generator skewed(int nodes, long edges, int size, long seed) {
    double logRange = StrictMath.log(nodes + 1.0);
    return seeded(
        nodes,
        edges,
        size,
        seed,
        random ->
            position ->
                IntStream.generate(() -> (int) StrictMath.exp(random.nextDouble() * logRange))
                    .limit(size)
                    .map(rank -> Math.min(rank, nodes) - 1)
                    .sorted()
                    .distinct()
                    .toArray());
  }

  /** Uniform edges, except that the last node is in none until the last tenth, and then in all. */
  public static Generator lateNode(int nodes, long edges, int size, long seed) {
    requireInRange("nodes", nodes, 2, Limits.NODES);
    requireInRange("the size of an edge", size, 1, nodes - 1);
    long arrival = edges - (edges + 9) / 10;
    return seeded(
        nodes,
        edges,
        size,
        seed,
        random -> {
          BitSet taken = new BitSet(nodes);
          return position -> {
            if (position < arrival) {
              return sample(nodes - 1, size, random, taken);
            }
            int[] edge = Arrays.copyOf(sample(nodes - 1, size - 1, random, taken), size);
            edge[size - 1] = nodes - 1;
            return edge;
          };
        });
  }

  /** Random partitions into edges of {@code size}, shuffled. The optimum is {@code covers}. */
  public static Generator planted(int nodes, long covers, int size, long seed) {
    requireShape(nodes, size);
    requireInRange("covers", covers, 1, MAX_COUNT);
    long edges = covers * Planted.parts(nodes, size);
    return seeded(nodes, edges, size, seed, random -> new Planted(nodes, covers, size, random));
  }

  /**
   * For each other node, {@code copies} edges of it and the last node; then as many edges again of
   * all but the last node. The optimum is (nodes − 1) · copies.
   */
  public static Generator star(int nodes, long copies) {
    requireInRange("nodes", nodes, 2, Limits.NODES_PER_EDGE + 1);
    requireInRange("copies", copies, 1, MAX_COUNT);
    int hub = nodes - 1;
    long spokes = hub * copies;
    LongFunction<int[]> edges =
        position ->
            position < spokes
                ? new int[] {(int) (position / copies), hub}
                : IntStream.range(0, hub).toArray();
    return new Generator(nodes, 2 * spokes, () -> edges);
  }

  /** Draws from {@link Random}, whose sequence is the same on every JVM by its specification. */
  private static Generator seeded(
      int nodes, long edges, int size, long seed, Function<Random, LongFunction<int[]>> pass) {
    requireShape(nodes, size);
    requireInRange("edges", edges, 1, MAX_COUNT);
    return new Generator(nodes, edges, () -> pass.apply(new Random(seed)));
  }

  /** Floyd's sampling. {@code taken} is scratch, with no node set between calls. */
  private static int[] sample(int nodes, int size, Random random, BitSet taken) {
    int[] edge = new int[size];
    // A bit above the others keeps BitSet from searching for its new end at each clear.
    taken.set(nodes);
    for (int i = 0; i < size; i++) {
      int last = nodes - size + i;
      int draw = random.nextInt(last + 1);
      edge[i] = taken.get(draw) ? last : draw;
      taken.set(edge[i]);
    }
    for (int node : edge) {
      taken.clear(node);
    }
    Arrays.sort(edge);
    return edge;
  }

  private static void requireShape(int nodes, int size) {
    requireInRange("nodes", nodes, 1, Limits.NODES);
    requireInRange("the size of an edge", size, 1, Math.min(nodes, Limits.NODES_PER_EDGE));
  }

  private static void requireInRange(String name, long value, long min, long max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          name + " must be from " + min + " to " + max + ", not " + value);
    }
  }
}
