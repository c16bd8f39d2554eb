package io.coverstream.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The first streams that a user tries, beside what a person would make of them. */
class SmallStreamsTest {
  private static final List<String> EDGES = List.of("a", "b", "ab", "c", "ac", "bc", "abc");

  @ParameterizedTest
  @CsvSource({"a ab b, 2", "abc b b ab c, 2", "b ab a, 2", "a a abc bc bc, 3"})
  void anEdgeTakesTheEmptiestColorThatItCompletes(String stream, int covers) {
    String nodes = stream.contains("c") ? "abc" : "ab";

    assertThat(coversOf(nodes, List.of(stream.split(" ", -1)))).isEqualTo(covers);
  }

  @ParameterizedTest
  @CsvSource({"3, 2, 1, 50", "3, 3, 1, 33", "30, 2, 1, 50", "30, 5, 4, 20", "2, 2, 2, 50"})
  void peopleWithEverySkillMakeFullTeams(int skills, int firstNeed, int secondNeed, int teams) {
    Coloring coloring =
        Coloring.ofNodeCount(skills).need("1", firstNeed).need("2", secondNeed).build();
    List<String> all = IntStream.rangeClosed(1, skills).mapToObj(Integer::toString).toList();
    IntStream.range(0, 100).forEach(person -> coloring.color(all));

    assertThat(coloring.covers()).isEqualTo(teams);
  }

  @Test
  void peopleWithMostSkillsComeNearTheBound() {
    Random random = new Random(1);
    Coloring coloring = Coloring.ofNodeCount(8).need("1", 2).build();
    for (int person = 0; person < 200; person++) {
      coloring.color(
          IntStream.rangeClosed(1, 8)
              .filter(skill -> random.nextInt(100) < 85)
              .mapToObj(Integer::toString)
              .toList());
    }

    assertThat(coloring.covers()).isGreaterThanOrEqualTo(coloring.bound() * 95 / 100);
  }

  @Test
  void theBoundIsNotAlwaysAttainable() {
    Coloring coloring = Coloring.ofNodes(List.of("a", "b", "c")).build();
    List.of("ab", "bc", "ac").forEach(edge -> coloring.color(List.of(edge.split(""))));

    assertThat(coloring.bound()).isEqualTo(2);
    assertThat(optimum(new int[] {3, 6, 5}, 7)).isOne();
  }

  /** docs/quality.md gives the shares that this prints. */
  @ParameterizedTest
  @CsvSource({"2, 8, 0.999", "3, 6, 0.928"})
  void ofAllTinyStreamsMostAreOptimalAndNoneLacksItsFirstCover(
      int nodes, int maxEdges, double share) {
    int kinds = (1 << nodes) - 1;
    int streams = 0;
    int optimal = 0;
    for (int length = 1, count = kinds; length <= maxEdges; length++, count *= kinds) {
      for (int code = 0; code < count; code++) {
        int[] masks = new int[length];
        for (int i = 0, rest = code; i < length; i++, rest /= kinds) {
          masks[i] = 1 + rest % kinds;
        }
        int best = optimum(masks, kinds);
        long covers =
            coversOf(
                "abc".substring(0, nodes),
                Arrays.stream(masks).mapToObj(mask -> EDGES.get(mask - 1)).toList());

        assertThat(covers).isBetween(Math.min(1L, best), (long) best);
        streams++;
        optimal += covers == best ? 1 : 0;
      }
    }

    System.out.printf("Optimal on %d of %d streams of %d nodes%n", optimal, streams, nodes);
    assertThat((double) optimal / streams).isGreaterThanOrEqualTo(share);
  }

  private static long coversOf(String nodes, List<String> edges) {
    Coloring coloring = Coloring.ofNodes(List.of(nodes.split(""))).build();
    edges.forEach(edge -> coloring.color(List.of(edge.split(""))));
    return coloring.covers();
  }

  /**
   * For each set of edges, keeps the most covers and every last color that can go with that many.
   */
  private static int optimum(int[] edges, int all) {
    int[] covers = new int[1 << edges.length];
    int[] lastColors = new int[covers.length];
    lastColors[0] = 1;
    for (int used = 0; used < covers.length; used++) {
      for (int edge = 0; edge < edges.length; edge++) {
        int next = used | 1 << edge;
        for (int held = 0; next != used && held < all; held++) {
          int done = (held | edges[edge]) == all ? 1 : 0;
          if ((lastColors[used] >> held & 1) != 0 && covers[used] + done >= covers[next]) {
            lastColors[next] =
                (covers[used] + done > covers[next] ? 0 : lastColors[next])
                    | 1 << (done == 1 ? 0 : held | edges[edge]);
            covers[next] = covers[used] + done;
          }
        }
      }
    }
    return covers[covers.length - 1];
  }
}
