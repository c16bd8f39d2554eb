package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.wire.headers.DeadLetter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.common.header.internals.RecordHeaders;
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
    assertThat(task.waitingRows()).isEmpty();
  }

  @Test
  void manyEdgesExpireInBoundedSteps() {
    MockTask task = new MockTask(settings, List.of());
    IntStream.range(0, 10_050).forEach(i -> task.send("h", edge(null, "a")));

    task.nanosPerLook = 50_000;
    task.advance(WAIT_MS + 1);
    assertThat(task.state().waitingEdges("h")).isBetween(5_000L, 10_000L);
    IntStream.range(0, 3).forEach(step -> task.advance(1_000));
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

  @Test
  void theBoundRefusesNothingUntilTheDefinitionsHaveBeenRead() {
    settings.put("coverstream.waiting.max.edges", "2");
    FakeInputTopicOffsets log = new FakeInputTopicOffsets();
    log.readUpTo = 0;
    MockTask task = new MockTask(settings, List.of(), log);
    for (String id : List.of("late", "never")) {
      IntStream.range(0, 5).forEach(i -> task.send(id, edge("e" + i, "a")));
    }
    task.advance(1_000);
    task.define("late", named("a"));
    assertThat(task.assignments()).hasSize(5);
    assertThat(task.reasons()).isEmpty();

    task.restart();
    log.readUpTo = task.now();
    task.advance(1_000);

    assertThat(refusedOffsets(task)).containsExactly(7L, 8L, 9L);
    assertThat(task.reasons()).containsOnly("waiting-full");
  }

  @Test
  void theBoundRefusesNothingWhileTheDefinitionWaitsBehindAPartOfAClose() {
    settings.put("coverstream.waiting.max.edges", "2");
    MockTask task = new MockTask(settings, List.of());
    task.deliver(0, "h", new MockTask.Tombstone("close"));
    task.define("h", named("a"));
    IntStream.range(0, 5).forEach(i -> task.deliver(1, "h", edge("e" + i, "a")));
    task.advance(1_000);
    assertThat(task.state().waitingEdges("h")).isGreaterThanOrEqualTo(5);

    task.deliver(0, "h", Records.close("close", 2));
    task.advance(1_000);

    assertThat(task.reasons()).isEmpty();
    assertThat(task.assignments()).hasSize(5);
  }

  @Test
  void edgesThatAreAdmittedBehindRefusedOnesKeepTheirOrder() {
    settings.put("coverstream.waiting.max.edges", "2");
    MockTask task = new MockTask(settings, List.of());
    task.send("h", edge("expires", "a"));
    task.advance(WAIT_MS / 2);
    List.of("first", "refused", "refused too").forEach(id -> task.send("h", edge(id, "a")));
    task.advance(WAIT_MS / 2 + 1);
    List.of("second", "refused again").forEach(id -> task.send("h", edge(id, "a")));

    task.define("h", named("a"));

    assertThat(task.assignments())
        .map(a -> a.getEdgeId().toString())
        .containsExactly("first", "second");
    assertThat(refusedOffsets(task)).containsExactly(2L, 3L, 0L, 5L);
    assertThat(task.waitingRows()).isEmpty();
  }

  private static List<Long> refusedOffsets(MockTask task) {
    return task.deadLetters().stream()
        .map(record -> DeadLetter.in(record.headers()).orElseThrow().origin().offset())
        .toList();
  }

  @Test
  void withNoMergeOfTheInputsABareTombstoneWaitsForTheEdgesBeforeItEvenAcrossARestart() {
    FakeInputTopicOffsets kafka = new FakeInputTopicOffsets();
    kafka.readUpTo = 0;
    Map<String, String> unmerged = new HashMap<>(settings);
    unmerged.put("max.task.idle.ms", "-1");
    MockTask first = new MockTask(unmerged, List.of(), kafka);
    Hypergraph definition = Hypergraph.newBuilder().setNodes(List.of("a")).build();
    first.define("h", definition);
    first.deliver(0, "h", null, 100, new RecordHeaders());
    first.deliver(0, "h", definition, 101, new RecordHeaders());
    first.deliver(0, "h", new Hyperedge("early", List.of("a")), 99, new RecordHeaders());
    first.deliver(1, "h", new Hyperedge("late", List.of("a")), 102, new RecordHeaders());
    first.advance(3_600_000);
    assertThat(first.assignments())
        .map(each -> each.getEdgeId().toString())
        .containsExactly("early");

    MockTask task = new MockTask(settings, first.dump(), kafka);
    task.seek(10);
    task.deliver(0, "h", new Hyperedge("tied", List.of("a")), 100, new RecordHeaders());
    kafka.readUpTo = Long.MAX_VALUE;
    task.advance(1_000);

    assertThat(task.assignments())
        .map(each -> each.getEdgeId() + " " + each.getSequence())
        .containsExactly("tied 2", "late 1");
    assertThat(task.reasons()).isEmpty();
    assertThat(task.waitingRows()).isEmpty();
  }
}
