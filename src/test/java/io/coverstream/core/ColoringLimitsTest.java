package io.coverstream.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The public API at the edges of what docs/library.md allows. */
class ColoringLimitsTest {
  @Test
  void anEdgeMayListOneHundredThousandNamesAndNoMore() {
    Coloring coloring = Coloring.ofNodeCount(1).policy(Policy.GREEDY).build();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> coloring.color(Collections.nCopies(100_001, "1")));
    assertThat(coloring.color(Collections.nCopies(100_000, "1")).sequence()).isEqualTo(1);
    assertThat(coloring.floor()).isEqualTo(1);
  }

  @Test
  void onlyTheEdgeThatAddsTheLastNodeCompletesACover() {
    // A promised degree of 1 leaves a single color, so the third edge joins a cover.
    Coloring coloring = Coloring.ofNodeCount(2).policy(Policy.KNOWN_DEGREE).knownDegree(1).build();

    assertThat(List.of("1", "2", "1"))
        .map(node -> coloring.color(List.of(node)).completesCover())
        .containsExactly(false, true, false);
  }

  @Test
  void aKnownDegreeOutOfRangeIsRefused() {
    for (long degree : new long[] {-1, 1_000_000_000_001L}) {
      assertThatIllegalArgumentException()
          .isThrownBy(
              () -> Coloring.ofNodeCount(1).policy(Policy.KNOWN_DEGREE).knownDegree(degree).build())
          .withMessageContaining("knownDegree must be from 1");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aPolicyIsFoundByItsName(Policy policy) {
    assertThat(Policy.named(policy.toString())).isEqualTo(policy);
  }
}
