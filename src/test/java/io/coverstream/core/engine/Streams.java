package io.coverstream.core.engine;

import io.coverstream.core.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded inputs for the property tests. */
final class Streams {
  private Streams() {}

  /** Every policy, and every setting that changes how one behaves. */
  static List<PolicySettings> allSettings() {
    return List.of(
        PolicySettings.of(Policy.GUARDED),
        new PolicySettings(Policy.GUARDED, 20, 0, 0),
        PolicySettings.of(Policy.DET),
        PolicySettings.of(Policy.GREEDY),
        new PolicySettings(Policy.RANDOM, 0, 7, 0),
        new PolicySettings(Policy.KNOWN_DEGREE, 0, 0, 400));
  }

  /**
   * Node 0 is in most edges, and each later node is rarer, down to {@code rarest} times as often.
   */
  static List<int[]> random(int nodes, int edges, double rarest, long seed) {
    Random random = new Random(seed);
    List<int[]> stream = new ArrayList<>();
    while (stream.size() < edges) {
      double density = random.nextDouble();
      int[] edge =
          IntStream.range(0, nodes)
              .filter(
                  node ->
                      random.nextDouble()
                          < density * StrictMath.pow(rarest, node / Math.max(1.0, nodes - 1)))
              .toArray();
      if (edge.length > 0) {
        stream.add(edge);
      }
    }
    return stream;
  }

  static Engine colorAll(int nodes, PolicySettings settings, Iterable<int[]> stream) {
    Engine engine = new Engine(nodes, settings);
    stream.forEach(edge -> engine.color(edge, edge.length));
    return engine;
  }

  static int window(int nodes) {
    int h = 1;
    while (1 << h < nodes) {
      h++;
    }
    return h;
  }

  static void withdraw(Engine engine, long color, int[] leaving, List<int[]> others) {
    Holders holders = new Holders();
    others.forEach(edge -> holders.count(edge, 1));
    engine.withdraw(color, leaving, engine.vacanciesWithout(color, leaving, holders::of));
  }
}
