package io.coverstream.core.engine;

import java.util.function.LongSupplier;

/**
 * The paper's random experiment: a uniform palette of the window, then a uniform color of it. Each
 * draw is SplitMix64's output at the edge's position, so there is no generator to save.
 */
final class RandomChooser implements ColorChooser {
  private static final long GAMMA = 0x9E3779B97F4A7C15L;

  private final Phases phases;
  private final long origin;
  private final LongSupplier edges;

  RandomChooser(Phases phases, long seed, LongSupplier edges) {
    this.phases = phases;
    this.origin = mix(seed);
    this.edges = edges;
  }

  @Override
  public long choose(CurrentEdge edge) {
    long state = origin + 2 * edges.getAsLong() * GAMMA;
    int palettes = phases.lastPalette() - phases.firstPalette() + 1;
    int palette = phases.firstPalette() + Math.floorMod(mix(state + GAMMA), palettes);
    long size = Phases.paletteSize(palette);
    return size + (mix(state + 2 * GAMMA) & (size - 1));
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
