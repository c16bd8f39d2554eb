package io.coverstream.files.generate;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Targets scattered over the unit square, and what a sensor at a given place can see of them. */
final class SensorField {
  /** Ascending, so that a sensor need only look at a strip. */
  private final double[] xs;

  private final double[] ys;
  private final double range;

  /**
   * The range is such that a sensor far from the border sees {@code inSight} targets on average.
   */
  SensorField(int targets, int inSight, Random random) {
    xs = new double[targets];
    ys = new double[targets];
    for (int i = 0; i < targets; i++) {
      xs[i] = random.nextDouble();
      ys[i] = random.nextDouble();
    }
    Arrays.sort(xs);
    range = Math.sqrt(inSight / (Math.PI * targets));
  }

  /** Returns the targets in range, ascending; the nearest one if there is none. */
  int[] seenFrom(double x, double y) {
    int[] seen =
        IntStream.range(firstFrom(x - range), firstFrom(x + range))
            .filter(target -> squaredDistance(target, x, y) <= range * range)
            .toArray();
    return seen.length > 0 ? seen : new int[] {nearest(x, y)};
  }

  private int nearest(double x, double y) {
    int nearest = Math.min(firstFrom(x), xs.length - 1);
    for (double reach = 2 * range; ; reach *= 2) {
      int end = firstFrom(x + reach);
      for (int target = firstFrom(x - reach); target < end; target++) {
        if (squaredDistance(target, x, y) < squaredDistance(nearest, x, y)) {
          nearest = target;
        }
      }
      if (squaredDistance(nearest, x, y) <= reach * reach) {
        return nearest;
      }
    }
  }

  private int firstFrom(double x) {
    int found = Arrays.binarySearch(xs, x);
    return found >= 0 ? found : -found - 1;
  }

  private double squaredDistance(int target, double x, double y) {
    return (xs[target] - x) * (xs[target] - x) + (ys[target] - y) * (ys[target] - y);
  }
}
