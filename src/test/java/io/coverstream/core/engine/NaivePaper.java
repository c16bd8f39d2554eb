package io.coverstream.core.engine;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/** Section 2 of the paper, symbol by symbol, with no thought for speed. Phases count from 1. */
final class NaivePaper {
  private static final int PHASES = 24;

  final int n;
  final int h;
  final int[] p;
  final long[][] w;
  final long[][] wStar;
  final int[][] c;
  private final Set<Credit> credits = new HashSet<>();

  private record Credit(int node, long color) {}

  NaivePaper(int n) {
    this.n = n;
    h = Streams.window(n);
    p = new int[n];
    Arrays.fill(p, 1);
    w = new long[n][PHASES];
    wStar = new long[n][PHASES];
    c = new int[n][PHASES];
  }

  static int b(int k) {
    return 1 << (k - 1);
  }

  /** Counts the edge, and returns p_S. */
  int arrive(int[] edge) {
    int pS = Arrays.stream(edge).map(i -> p[i]).min().orElseThrow();
    for (int i : edge) {
      (p[i] <= pS + h - 1 ? w : wStar)[i][p[i]]++;
    }
    return pS;
  }

  /** Returns Φᵢ, if the node gathered {@code more} further colors of its palette. */
  double potential(int i, int more) {
    double exponent = 0;
    for (int k = 1; k <= p[i]; k++) {
      double z = w[i][k] - 2 * d(k, c[i][k] + (k == p[i] ? more : 0));
      exponent += z / (4.0 * h * b(k));
    }
    return Math.exp(exponent);
  }

  boolean gathers(int i, long color) {
    return color >= b(p[i]) && color < 2L * b(p[i]) && !credits.contains(new Credit(i, color));
  }

  void color(int[] edge, long color) {
    for (int i : edge) {
      if (gathers(i, color)) {
        credits.add(new Credit(i, color));
        c[i][p[i]]++;
        int t = Math.floorDiv((2 * n - 1) * b(p[i]) + 2 * n - 1, 2 * n);
        if (c[i][p[i]] == t) {
          p[i]++;
        }
      }
    }
  }

  private double d(int k, int gathered) {
    double sum = 0;
    for (int j = 1; j <= gathered; j++) {
      double alpha = (1.0 / h) * (b(k) - j + 1) / b(k);
      sum += 1 / alpha;
    }
    return sum;
  }
}
