package io.coverstream.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.stream.RestoreProgress;
import org.apache.kafka.streams.KafkaStreams.State;
import org.junit.jupiter.api.Test;

class HealthTest {
  private static final RestoreProgress.Status IDLE = new RestoreProgress.Status(0, 0, 0);

  @Test
  void aRestoreIsLiveAndNotReadyAndShowsItsProgress() {
    Health health = Health.of(State.REBALANCING, false, new RestoreProgress.Status(2, 30, 120));

    assertThat(health.toJson().toString())
        .isEqualTo(
            """
            {"state":"restoring","live":true,"ready":false,"restore":{"stores":2,"done":30,"total":120}}""");
  }

  @Test
  void onlyARunningJobIsReadyAndOnlyAnEndedOneIsNotLive() {
    assertThat(State.values())
        .filteredOn(state -> Health.of(state, false, IDLE).isReady())
        .containsExactly(State.RUNNING);
    assertThat(State.values())
        .filteredOn(state -> !Health.of(state, false, IDLE).isLive())
        .containsExactlyInAnyOrder(State.NOT_RUNNING, State.PENDING_ERROR, State.ERROR);
  }

  @Test
  void aFailedJobIsNotLiveWhateverStreamsSays() {
    assertThat(State.values()).noneMatch(state -> Health.of(state, true, IDLE).isLive());
  }
}
