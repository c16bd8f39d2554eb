package io.coverstream.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where edges go once others have left, through the public API. */
class WithdrawalsTest {
  @Test
  void anEdgeCompletesTheColorThatIsReallyFull() {
    Coloring coloring = of("ab");
    send(coloring, "a", 2);
    coloring.withdraw(1);

    assertThat(coloring.color(List.of("b"))).isEqualTo(new Assignment(3, 2, 1, 0, false));
  }

  /** The potential vetoes a few edges, for the colors that they pass over. */
  @ParameterizedTest
  @ValueSource(strings = {"first", "last", "odd", "random"})
  void laterEdgesPassOverColorsThatAreEmpty(String leaving) {
    Random random = new Random(1);
    Coloring coloring = of("ab");
    send(coloring, "a", 10_000);
    withdraw(
        coloring,
        switch (leaving) {
          case "first" -> edge -> edge <= 5_000;
          case "last" -> edge -> edge > 5_000;
          case "odd" -> edge -> edge % 2 == 1;
          default -> edge -> random.nextBoolean();
        });

    send(coloring, "b", 5_000);

    assertThat(coloring.covers()).isGreaterThanOrEqualTo(4_750);
  }

  @Test
  void laterEdgesPassOverColorsThatAreEmptierThoughNoColorIsWhole() {
    Coloring coloring = of("abcd");
    send(coloring, "ad", 4_000);
    send(coloring, "b", 4_000);
    withdraw(coloring, edge -> edge <= 2_000 || edge > 4_000);

    send(coloring, "b", 2_000);
    send(coloring, "c", 2_000);

    assertThat(coloring.covers()).isGreaterThanOrEqualTo(1_900);
  }

  @Test
  void anEdgeThatComesBackStaysPutOnlyIfItAddsSomething() {
    Coloring coloring = of("ab");
    send(coloring, "ab", 3);
    withdraw(coloring, edge -> edge != 2);

    assertThat(coloring.rejoin(List.of("a"), 3).color()).isEqualTo(3);
    assertThat(coloring.rejoin(List.of("a"), 3).color()).isEqualTo(1);
    assertThatThrownBy(() -> coloring.rejoin(List.of("a"), 4))
        .hasMessageContaining("no edge has had the color 4");
    assertThatThrownBy(() -> Coloring.ofNodeCount(1).build().rejoin(List.of("1"), 1))
        .hasMessageContaining("without withdrawals");
  }

  @Test
  void withdrawalsCanLeaveFewerCoversThanThePlainFloorOfTheEdgesThatStay() {
    Coloring coloring = of("ab");
    Coloring fresh = of("ab");
    for (int color = 1; color <= 4_000; color++) {
      send(coloring, "a", 1);
      send(coloring, "b", 1);
      send(fresh, color % 2 == 0 ? "a" : "b", 1);
    }

    withdraw(coloring, edge -> edge % 4 <= 1);

    assertThat(coloring.minDegree()).isEqualTo(fresh.minDegree());
    assertThat(fresh.floor()).isGreaterThan(2);
    assertThat(coloring.covers()).isZero();
    assertThat(coloring.floor()).isZero();
  }

  /** A small color searches its edges for a node, and a large one keeps counts. */
  @ParameterizedTest
  @ValueSource(ints = {1, 40})
  void aPlaceOpensOnlyOnceTheEdgesThatHeldItsNodeToSpareHaveLeft(int need) {
    Coloring coloring = builder("ab").need("a", need).need("b", need + 5).build();
    send(coloring, "ab", need + 5);

    assertThat(coloring.withdraw(1)).contains(new ColorChange(1, List.of("b")));
    withdraw(coloring, edge -> edge <= 6);

    assertThat(coloring.color(List.of("a"))).isEqualTo(new Assignment(need + 6, 1, 1, 6, false));
    coloring.withdraw(need + 6);
    assertThat(coloring.color(List.of("a"))).isEqualTo(new Assignment(need + 7, 1, 1, 6, false));
  }

  @Test
  void anEdgeMendsTheNearestOfThe64LowestColorsThatItCan() {
    Coloring coloring = of("abc");
    for (int color = 1; color <= 70; color++) {
      List.of("a", "b", "c").forEach(node -> send(coloring, node, 1));
    }
    // Every color loses its a, and all but two lose their b.
    withdraw(
        coloring, edge -> edge % 3 == 1 || (edge % 3 == 2 && edge / 3 != 63 && edge / 3 != 65));

    assertThat(LongStream.generate(() -> coloring.color(List.of("a")).color()).limit(4))
        .containsExactly(64L, 1L, 66L, 2L);
  }

  @Test
  void retiringANodeMendsCoversHoweverManyOfItsPlacesTheyLack() {
    Coloring coloring = builder("ab").need("a", 5).build();
    for (int color = 1; color <= 5; color++) {
      send(coloring, "a", 5);
      send(coloring, "b", 1);
    }
    // Color k loses k of its edges.
    withdraw(coloring, edge -> (edge - 1) % 6 <= (edge - 1) / 6);
    assertThat(coloring.covers()).isZero();

    assertThat(coloring.retire("a")).map(ColorChange::color).containsExactly(1L, 2L, 3L, 4L, 5L);
    assertThat(coloring.withdraw(30)).contains(new ColorChange(5, List.of("b")));
    assertThat(coloring.color(List.of("b"))).isEqualTo(new Assignment(31, 5, 1, 0, false));
  }

  @Test
  void aColorThatWithdrawalsKeptFromBeingACoverNeedsAnAddedNode() {
    Coloring coloring = of("ab");
    send(coloring, "a", 1);
    coloring.withdraw(1);
    send(coloring, "b", 1);

    coloring.add("c", 2);

    assertThat(coloring.color(List.of("c"))).isEqualTo(new Assignment(3, 1, 1, 2, false));
    assertThat(coloring.color(List.of("a", "c"))).isEqualTo(new Assignment(4, 1, 2, 0, false));
  }

  @Test
  void aCoverWhoseNodesAreAllRetiredBreaksWhenItsLastEdgeLeaves() {
    Coloring coloring = of("ab");
    send(coloring, "a", 1);
    send(coloring, "b", 1);
    coloring.add("c", 1);
    coloring.retire("a");
    coloring.retire("b");

    assertThat(coloring.withdraw(1)).isEmpty();
    assertThat(coloring.withdraw(2)).contains(new ColorChange(1, List.of("c")));
    assertThat(coloring.covers()).isZero();
  }

  private static Coloring.Builder builder(String nodes) {
    return Coloring.ofNodes(List.of(nodes.split(""))).withdrawals();
  }

  private static Coloring of(String nodes) {
    return builder(nodes).build();
  }

  private static void send(Coloring coloring, String nodes, int times) {
    for (int i = 0; i < times; i++) {
      coloring.color(List.of(nodes.split("")));
    }
  }

  private static void withdraw(Coloring coloring, LongPredicate which) {
    LongStream.rangeClosed(1, coloring.edges()).filter(which).forEach(coloring::withdraw);
  }
}
