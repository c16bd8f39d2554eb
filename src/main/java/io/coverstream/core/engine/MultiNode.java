package io.coverstream.core.engine;

import java.util.NavigableMap;
import java.util.TreeMap;

/** A node with a need above 1, which also counts its places in the colors that it has begun. */
final class MultiNode extends Node {
  private static final int LONGS_PER_ENTRY = 8;

  /** By color: from 1 to one less than the need. */
  final NavigableMap<Long, Integer> begun = new TreeMap<>();

  private long begunPlaces;

  MultiNode(ColorSet held, int need) {
    super(held, need);
  }

  @Override
  boolean fill(long color) {
    if (held.contains(color)) {
      return false;
    }
    begunPlaces++;
    if (begun.merge(color, 1, Integer::sum) == need) {
      begun.remove(color);
      begunPlaces -= need;
      hold(color);
    }
    return true;
  }

  void restore(long color, int places) {
    begun.put(color, places);
    begunPlaces += places;
  }

  @Override
  int placesIn(long color) {
    return held.contains(color) ? need : begun.getOrDefault(color, 0);
  }

  @Override
  long placesIn(long first, long last) {
    return super.placesIn(first, last)
        + begun.subMap(first, true, last, true).values().stream().mapToLong(places -> places).sum();
  }

  @Override
  double progress() {
    return colorsHeld + (double) begunPlaces / need;
  }

  @Override
  int capacity() {
    return super.capacity() + LONGS_PER_ENTRY * (begun.size() + 1);
  }
}
