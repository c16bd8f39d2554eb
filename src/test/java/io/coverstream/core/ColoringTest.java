package io.coverstream.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ColoringTest {
  @Test
  void twoEdgesThatHoldEveryNodeCompleteACover() {
    Coloring coloring = Coloring.ofNodes(List.of("door", "hall", "roof")).build();

    assertThat(coloring.color(List.of("door", "hall", "door")))
        .isEqualTo(new Assignment(1, 1, 2, 1, false));
    assertThat(coloring.color(List.of("roof")).completesCover()).isTrue();

    assertThat(List.of(coloring.edges(), coloring.covers(), coloring.minDegree()))
        .containsExactly(2L, 1L, 1L);
    assertThat(coloring.potential()).isPositive();
    assertThat(coloring.floor()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void theOrderOfNamesNeverMatters(Policy policy) {
    Random random = new Random(1);
    List<String> names = new ArrayList<>(List.of("a", "b", "cc", "d", "é", "f", "10", "9"));
    long degree = policy == Policy.KNOWN_DEGREE ? 100 : 0;
    Coloring one = Coloring.ofNodes(names).policy(policy).knownDegree(degree).build();
    Collections.reverse(names);
    Coloring other = Coloring.ofNodes(names).policy(policy).knownDegree(degree).build();
    for (int i = 0; i < 500; i++) {
      Collections.shuffle(names, random);
      List<String> edge = names.subList(0, 1 + random.nextInt(5));
      Assignment first = one.color(edge);
      Collections.shuffle(edge, random);
      assertThat(other.color(edge)).isEqualTo(first);
      assertThat(other.potential()).isEqualTo(one.potential());
    }
  }

  @Test
  void aBadEdgeIsRefusedAndChangesNothing() {
    Coloring coloring = Coloring.ofNodeCount(3).build();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> coloring.color(List.of("1", "4")))
        .withMessage("unknown node '4'");
    assertThatIllegalArgumentException().isThrownBy(() -> coloring.color(List.of()));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> coloring.color(Collections.nCopies(100_001, "1")));
    assertThat(coloring.edges()).isZero();
  }

  @Test
  void settingsThatMakeNoSenseAreRefusedWithTheirCause() {
    assertRefused(Coloring.ofNodeCount(2).policy(Policy.KNOWN_DEGREE), "needs knownDegree");
    assertRefused(Coloring.ofNodeCount(2).knownDegree(5), "of policy known-degree, not of guarded");
    assertRefused(Coloring.ofNodeCount(2).seed(5), "seed is a setting of policy random");
    assertRefused(Coloring.ofNodeCount(2).policy(Policy.DET).targetCovers(5), "not of det");
    assertRefused(Coloring.ofNodeCount(2).targetCovers(-1), "targetCovers must be from 1");
    assertRefused(Coloring.ofNodeCount(2).targetCovers(Long.MAX_VALUE), "must be from 1");
  }

  private static void assertRefused(Coloring.Builder builder, String cause) {
    assertThatIllegalArgumentException().isThrownBy(builder::build).withMessageContaining(cause);
  }
}
