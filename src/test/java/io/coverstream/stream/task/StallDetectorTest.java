package io.coverstream.stream.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.stream.runtime.StreamFailures;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class StallDetectorTest {
  private static final long NOW = 1_000_000;

  private final StallDetector detector = new StallDetector();

  @Test
  void threeLostTransactionsInARowAreAStallAndACommitEndsIt() {
    detector.started(2, 100);
    loseATransaction(2);
    assertThat(detector.stalled(NOW)).isEmpty();
    loseATransaction(1);
    assertThat(detector.stalled(NOW)).containsExactly(2);

    detector.ticked(2, 150);
    assertThat(detector.stalled(NOW)).as("that work may yet be lost").containsExactly(2);
    detector.ticked(2, 160);
    detector.ticked(2, 170);
    assertThat(detector.stalled(NOW)).isEmpty();
  }

  @Test
  void rebalancesOfAnIdleTaskAndRestartsThatGetFurtherAreNoStall() {
    for (int round = 0; round < 10; round++) {
      detector.started(0, 7);
      detector.closed(0, 7, NOW);
      detector.started(1, round);
      detector.closed(1, round + 50, NOW);
    }

    assertThat(detector.stalled(NOW)).isEmpty();
  }

  @Test
  void aStalledTaskThatHasMovedAwayIsForgotten() {
    detector.started(2, 100);
    loseATransaction(3);
    detector.closed(2, 150, NOW);

    assertThat(detector.stalled(NOW + 1_000)).containsExactly(2);
    assertThat(detector.stalled(NOW + 120_000)).isEmpty();
  }

  @Test
  void theJobTriesANewThreadOnceBeforeItReportsAStall() {
    detector.replaceThreads();
    detector.started(2, 100);
    loseATransaction(1);

    assertThatThrownBy(() -> loseATransaction(1))
        .satisfies(
            thrown ->
                assertThat(StreamFailures.transientReason(new StreamsException(thrown)))
                    .isNotNull());
    detector.started(2, 100);
    loseATransaction(1);
    assertThat(detector.stalled(NOW)).containsExactly(2);
  }

  private void loseATransaction(int times) {
    for (int i = 0; i < times; i++) {
      detector.closed(2, 150, NOW);
      detector.started(2, 100);
    }
  }
}
