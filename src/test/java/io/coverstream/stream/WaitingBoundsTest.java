package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.wire.headers.DeadLetter;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The bounds on waiting edges, at their exact values and across restarts. */
class WaitingBoundsTest extends RegistryTestBase {
  private static final long WAIT_MS = 600_000;

  @Test
  void anEdgeWaitsForTheWholeTimeAndNoLonger() {
    MockTask task = new MockTask(settings, List.of());
    task.send("h", edge("x", "a"));

    task.advance(WAIT_MS);
    assertThat(task.deadLetters()).isEmpty();
    task.advance(1);
    assertThat(task.deadLetters()).hasSize(1);
    assertThat(task.state().waitingEdges("h")).isZero();
  }

  @Test
  void edgesExpireInOrderAroundThoseThatWereReleasedAndAcrossRestarts() {
    MockTask task = new MockTask(settings, List.of());
    List.of("old", "defined", "old").forEach(id -> task.send(id, edge(null, "a")));
    task.advance(WAIT_MS / 2);
    task.send("young", edge(null, "a"));
    task.define("defined", named("a"));
    task.restart();

    task.advance(WAIT_MS / 2 + 1);
    assertThat(refusedOffsets(task)).containsExactly(0L, 2L);
    task.restart();
    task.advance(WAIT_MS / 2);
    assertThat(refusedOffsets(task)).containsExactly(0L, 2L, 3L);
    assertThat(task.dump())
        .filteredOn(row -> row.startsWith("waiting "))
        .as("the totals")
        .hasSize(1);
  }

  @Test
  void manyEdgesExpireInBoundedSteps() {
    MockTask task = new MockTask(settings, List.of());
    IntStream.range(0, 10_050).forEach(i -> task.send("h", edge(null, "a")));

    task.advance(WAIT_MS + 1);
    assertThat(task.state().waitingEdges("h")).isEqualTo(50);
    task.advance(1_000);
    assertThat(refusedOffsets(task)).isEqualTo(LongStream.range(0, 10_050).boxed().toList());
  }

  @Test
  void aFullPartitionStaysFullAfterARestartAndHasRoomOnceEdgesLeave() {
    settings.put("coverstream.waiting.max.edges", "1");
    MockTask task = new MockTask(settings, List.of());
    IntStream.range(0, 10).forEach(i -> task.send("h" + i, edge(null, "a")));
    task.restart();
    task.send("refused", edge(null, "a"));
    assertThat(refusedOffsets(task)).containsExactly(10L);

    task.define("h0", named("a"));
    task.send("accepted", edge(null, "a"));
    assertThat(task.state().waitingEdges("accepted")).isEqualTo(1);
  }

  private static List<Long> refusedOffsets(MockTask task) {
    return task.deadLetters().stream()
        .map(record -> DeadLetter.in(record.headers()).orElseThrow().origin().offset())
        .toList();
  }
}
