package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coverstream.core.Policy;
import java.util.List;
import org.junit.jupiter.api.Test;

class RandomChooserTest {
  @Test
  void drawsAUniformPaletteThenAUniformColor() {
    int seeds = 24_000;
    int[] drawn = new int[8];
    for (int seed = 0; seed < seeds; seed++) {
      drawn[(int) engine(8, seed).color(new int[] {0}, 1).color()]++;
    }
    for (int color = 1; color < 8; color++) {
      int expected = seeds / 3 / Integer.highestOneBit(color);
      assertThat(drawn[color]).isCloseTo(expected, withinPercentage(8));
    }
  }

  @Test
  void staysInTheWindowAndKeepsThePapersPhases() {
    Engine engine = engine(5, 3);
    NaivePaper paper = new NaivePaper(5);
    for (int[] edge : Streams.random(5, 3_000, 0.05, 1)) {
      int pS = paper.arrive(edge);
      long color = engine.color(edge, edge.length).color();
      assertThat(color).isBetween((long) NaivePaper.b(pS), NaivePaper.b(pS + paper.h) - 1L);
      paper.color(edge, color);
      assertThat(engine.node(edge[0]).phase()).isEqualTo(paper.p[edge[0]]);
    }
    assertThat(engine.covers()).isPositive();
  }

  @Test
  void theSeedDecidesTheColors() {
    assertThat(colors(1)).isEqualTo(colors(1)).isNotEqualTo(colors(2));
  }

  private static List<Long> colors(long seed) {
    Engine engine = engine(9, seed);
    return Streams.random(9, 50, 1, 1).stream()
        .map(edge -> engine.color(edge, edge.length).color())
        .toList();
  }

  private static Engine engine(int nodes, long seed) {
    return new Engine(nodes, new PolicySettings(Policy.RANDOM, 0, seed, 0));
  }
}
