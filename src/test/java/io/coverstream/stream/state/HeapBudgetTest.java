package io.coverstream.stream.state;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeapBudgetTest {
  @Test
  void aTaskMustShrinkOnlyWhenTheBudgetIsSpentAndItHoldsMoreThanItsShare() {
    HeapBudget budget = new HeapBudget(1_000);
    budget.join();
    budget.join();
    budget.add(1_000);
    assertThat(budget.mustShrink(900)).isFalse();

    budget.add(200);
    assertThat(budget.mustShrink(501)).isTrue();
    assertThat(budget.mustShrink(500)).isFalse();

    budget.leave(100);
    assertThat(budget.used()).isEqualTo(1_100);
    assertThat(budget.mustShrink(1_000)).as("the one task left has the whole budget").isFalse();
    assertThat(budget.mustShrink(1_100)).isTrue();
  }
}
