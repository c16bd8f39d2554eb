package io.coverstream.http.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.stream.runtime.RestoreProgress;
import java.util.List;
import org.apache.kafka.streams.KafkaStreams.State;
import org.junit.jupiter.api.Test;

class HealthTest {
  private static final RestoreProgress.Status IDLE = new RestoreProgress.Status(0, 0, 0);

  @Test
  void aRestoreIsLiveAndNotReadyAndShowsItsProgress() {
    Health health =
        Health.of(
            State.REBALANCING, false, new RestoreProgress.Status(2, 30, 120), List.of(), null);

    assertThat(health.toJson().toString())
        .isEqualTo(
            """
            {"state":"restoring","live":true,"ready":false,"restore":{"stores":2,"done":30,"total":120}}""");
  }

  @Test
  void onlyARunningJobIsReadyAndOnlyAnEndedOneIsNotLive() {
    assertThat(State.values())
        .filteredOn(state -> Health.of(state, false, IDLE, List.of(), null).isReady())
        .containsExactly(State.RUNNING);
    assertThat(State.values())
        .filteredOn(state -> !Health.of(state, false, IDLE, List.of(), null).isLive())
        .containsExactlyInAnyOrder(State.NOT_RUNNING, State.PENDING_ERROR, State.ERROR);
  }

  @Test
  void aStalledPartitionIsNamedAndMakesTheInstanceUnreadyButNotDead() {
    for (State state : List.of(State.RUNNING, State.REBALANCING)) {
      assertThat(Health.of(state, false, IDLE, List.of(3), null).toJson().toString())
          .contains(
              "\"state\":\"stalled\",\"live\":true,\"ready\":false", "\"stalledPartitions\":[3]");
    }
  }

  @Test
  void aFailedJobIsNotLiveWhateverStreamsSays() {
    assertThat(State.values())
        .noneMatch(state -> Health.of(state, true, IDLE, List.of(), null).isLive());
  }
}
