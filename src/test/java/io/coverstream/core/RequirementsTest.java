package io.coverstream.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.core.engine.Bounds;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Needs, tolerance and changes, through the public API. */
class RequirementsTest {
  private static Coloring.Builder shift() {
    return Coloring.ofNodes(List.of("keys", "aid", "spanish"));
  }

  @Test
  void aNeedOfTwoTakesTwoEdgesAndTheCountsAreOfPlaces() {
    Coloring coloring = shift().need("aid", 2).build();

    assertThat(coloring.color(List.of("keys", "aid", "aid", "spanish")))
        .isEqualTo(new Assignment(1, 1, 3, 1, false));
    assertThat(coloring.bound()).isZero();
    assertThat(coloring.color(List.of("aid")).completesCover()).isTrue();
    assertThat(List.of(coloring.covers(), coloring.bound(), coloring.minDegree())).containsOnly(1L);
  }

  @Test
  void aToleratedCoverSaysWhatItLacksAndTheRareNodeMovesOn() {
    Coloring coloring = shift().tolerance(1).build();

    assertThat(coloring.color(List.of("keys", "aid")).completesCover()).isTrue();
    assertThat(coloring.lastCover()).contains(new ColorChange(1, List.of("spanish")));
    assertThat(coloring.color(List.of("spanish")).color()).isEqualTo(2);
  }

  @Test
  void theBoundIsTheGreatestNumberOfCoversThatTheDegreesAllow() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      int[] needs = random.ints(1 + random.nextInt(5), 1, 4).toArray();
      long[] degrees = random.longs(needs.length, 0, 12).toArray();
      int tolerance = random.nextInt(Arrays.stream(needs).sum());
      long expected =
          LongStream.rangeClosed(0, 100)
              .filter(
                  k ->
                      IntStream.range(0, needs.length)
                              .mapToLong(i -> Math.max(0, k * needs[i] - degrees[i]))
                              .sum()
                          <= k * tolerance)
              .max()
              .orElseThrow();

      assertThat(Bounds.maxCovers(degrees, needs, tolerance)).isEqualTo(expected);
    }
  }

  @Test
  void aWithdrawalBreaksACoverUnlessASpareEdgeStepsInAndTheNextEdgeMendsIt() {
    Coloring coloring = shift().withdrawals().build();
    coloring.color(List.of("keys"));
    coloring.color(List.of("keys", "aid"));
    coloring.color(List.of("spanish"));

    assertThat(coloring.withdraw(1)).isEmpty();
    assertThat(coloring.withdraw(2)).contains(new ColorChange(1, List.of("aid", "keys")));
    assertThat(coloring.withdraw(2)).isEmpty();
    assertThat(List.of(coloring.covers(), coloring.minDegree())).containsOnly(0L);
    assertThat(coloring.color(List.of("keys", "aid", "spanish")))
        .isEqualTo(new Assignment(4, 1, 2, 0, false));
    assertThatThrownBy(() -> coloring.withdraw(5))
        .hasMessageContaining("no edge has the sequence number 5");
    assertThatThrownBy(() -> shift().build().withdraw(1))
        .hasMessageContaining("without withdrawals");
  }

  @Test
  void noAmountOfChurnSendsAMendingEdgeElsewhere() {
    Coloring coloring = Coloring.ofNodeCount(2).withdrawals().build();
    coloring.color(List.of("1"));
    for (int round = 0; round < 2_000; round++) {
      Assignment mending = coloring.color(List.of("2"));
      assertThat(mending.completesCover() && mending.color() == 1).isTrue();
      assertThat(coloring.withdraw(mending.sequence())).isPresent();
    }
  }

  @Test
  void retiringCompletesColorsAndAddingLeavesCoversAndEndsTheFloor() {
    Coloring coloring = shift().build();
    IntStream.range(0, 20_000).forEach(i -> coloring.color(List.of("keys", "aid")));

    assertThat(coloring.retire("spanish"))
        .hasSize(20_000)
        .first()
        .isEqualTo(new ColorChange(1, List.of()));
    assertThat(coloring.color(List.of("spanish")).newNodes()).isZero();
    assertThat(coloring.floor()).isPositive();

    coloring.add("driver", 2);
    assertThat(coloring.color(List.of("keys", "aid", "driver")).missingNodes()).isEqualTo(1);
    assertThat(List.of(coloring.covers(), coloring.bound())).containsOnly(20_000L);
    assertThat(coloring.floor()).isZero();
  }

  @Test
  void whatMakesNoSenseIsRefusedWithItsCause() {
    assertThatThrownBy(() -> shift().need("cook", 2).build())
        .hasMessageContaining("'cook', which is not a node");
    assertThatThrownBy(() -> shift().need("aid", 0).build())
        .hasMessageContaining("from 1 to 1000, not 0");
    assertThatThrownBy(() -> shift().tolerance(3).build())
        .hasMessageContaining("an empty color would be a cover");
    assertThatThrownBy(() -> shift().tolerance(2).build().retire("aid"))
        .hasMessageContaining("an empty color");
    assertThatThrownBy(() -> shift().policy(Policy.DET).need("aid", 2).build())
        .hasMessageContaining("det cannot honor");
    assertThatThrownBy(() -> shift().policy(Policy.DET).build().retire("aid"))
        .hasMessageContaining("det cannot honor");
    assertThatThrownBy(() -> shift().build().add("aid", 2))
        .hasMessageContaining("is a node already");
    assertThatThrownBy(() -> shift().build().add("", 1)).hasMessageContaining("empty");
  }
}
