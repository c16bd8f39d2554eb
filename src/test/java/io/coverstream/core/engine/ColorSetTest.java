package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ColorSetTest {
  private static final int COLORS = 64 * 40;

  @Test
  void agreesWithABitSet() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      ColorSet set = new ColorSet();
      BitSet model = new BitSet();
      for (int round = 0; round < 60; round++) {
        addRun(set, model, random);
        if (seed % 2 == 1) {
          int from = random.nextInt(COLORS);
          for (int bit = from; bit < from + (1 << (seed / 2)); bit++) {
            assertThat(set.remove(bit + 1)).isEqualTo(model.get(bit));
            model.clear(bit);
          }
        }
        BitSet visited = new BitSet();
        set.forEach(color -> visited.set((int) color - 1));
        assertThat(visited).isEqualTo(model);
        int first = random.nextInt(COLORS);
        int last = first + random.nextInt(COLORS - first);
        assertThat(set.firstMissing()).isEqualTo(model.nextClearBit(0) + 1);
        assertThat(set.firstFrom(first + 1)).isEqualTo(model.nextSetBit(first) + 1);
        assertThat(set.contains(first + 1)).isEqualTo(model.get(first));
        assertThat(set.count(first + 1, last + 1))
            .isEqualTo(model.get(first, last + 1).cardinality());
        long[] words = new long[last / 64 - first / 64 + 1];
        set.copyWords(first / 64, words.length, words, 0);
        assertThat(BitSet.valueOf(words))
            .isEqualTo(model.get(first / 64 * 64, last / 64 * 64 + 64));
      }
      model.stream().forEach(bit -> set.remove(bit + 1));
      assertThat(set.storedLength()).isZero();
    }
  }

  @Test
  void aWindowHoldsTheSameWordsAsAPlainCopy() {
    Random random = new Random(1);
    ColorSet set = new ColorSet();
    for (int step = 0; step < 3_000; step++) {
      long from = Math.max(0, ColorSet.wordOf(set.firstMissing()) + random.nextInt(12) - 6);
      long[] window = new long[4];
      long[] copy = new long[4];
      set.copyWindow(from, 4, window, 0);
      set.copyWords(from, 4, copy, 0);
      assertThat(window).isEqualTo(copy);
      set.add(set.firstMissing() + random.nextInt(1 << random.nextInt(9)));
    }
  }

  @Test
  void runsOfHeldColorsTakeNoRoomEvenBehindAGap() {
    ColorSet set = new ColorSet();
    for (long color = 2; color <= 100_000; color++) {
      set.add(color);
    }
    set.add(Long.MAX_VALUE);
    assertThat(set.storedLength()).isEqualTo(6);
    assertThat(set.count(1, Long.MAX_VALUE)).isEqualTo(100_000);
  }

  @Test
  void theSearchOverSetsFindsTheLowestColorOfGreatestGain() {
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      GainSearch search = GainSearch.start();
      int[] gains = new int[COLORS];
      for (int sets = 1 + random.nextInt(seed % 10 == 0 ? 150 : 6); sets > 0; sets--) {
        ColorSet set = new ColorSet();
        BitSet model = new BitSet();
        for (int runs = random.nextInt(30); runs > 0; runs--) {
          addRun(set, model, random);
        }
        int weight = 1 + random.nextInt(5);
        search.add(set, weight);
        for (int at = 0; at < COLORS; at++) {
          gains[at] += model.get(at) ? 0 : weight;
        }
      }
      int first = random.nextInt(COLORS / 2);
      int last = first + random.nextInt(COLORS - first);
      int best = first;
      for (int at = first; at <= last; at++) {
        best = gains[at] > gains[best] ? at : best;
      }
      search.scan(first + 1, last + 1);
      assertThat(search.bestColor()).as("seed %d", seed).isEqualTo(best + 1);
    }
  }

  /** Adds consecutive colors, upward or downward. Bit i of the model is color i + 1. */
  private static void addRun(ColorSet set, BitSet model, Random random) {
    int length = 1 + random.nextInt(1 << random.nextInt(12));
    int start = random.nextInt(COLORS - length + 1);
    boolean upward = random.nextBoolean();
    int expected = length - model.get(start, start + length).cardinality();
    int added = 0;
    for (int i = 0; i < length; i++) {
      added += set.add(upward ? start + 1 + i : start + length - i) ? 1 : 0;
    }
    model.set(start, start + length);
    assertThat(added).isEqualTo(expected);
  }
}
