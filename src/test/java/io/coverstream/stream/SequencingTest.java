package io.coverstream.stream;

import static io.coverstream.stream.Records.close;
import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import io.coverstream.stream.MockTask.Tombstone;
import io.coverstream.wire.headers.InputHeaders;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

class SequencingTest extends RegistryTestBase {
  private static final long OVERDUE_MS = 601_000;
  private static final PolicySettings DET = PolicySettings.of(Policy.DET);

  private final FakeInputTopicOffsets log = new FakeInputTopicOffsets();

  private MockTask start() {
    return new MockTask(settings, List.of(), log);
  }

  @Test
  void aLongQueueIsReleasedInStepsWithNewEdgesBehindItAcrossRestarts() {
    settings.put("coverstream.waiting.max.edges", "9000");
    Generator stream = Generators.uniform(400, 12_000, 200, 1);
    List<Hyperedge> edges = Records.edges(stream);
    MockTask task = start();
    edges.subList(0, 9_000).forEach(edge -> task.send("h", edge));

    task.nanosPerLook = 100_000;
    task.define("h", Records.numbered(400, DET));
    assertThat(task.state().waitingEdges("h")).isBetween(6_000L, 8_999L);
    task.restart();
    long before = task.state().waitingEdges("h");
    edges.subList(9_000, 9_500).forEach(edge -> task.send("h", edge));
    assertThat(task.state().waitingEdges("h"))
        .as("a backlog shortens the queue")
        .isBetween(1L, before - 200);
    task.restart();
    edges.subList(9_500, 12_000).forEach(edge -> task.send("h", edge));
    drain(task);

    assertThat(task.summaries()).isEqualTo(Records.expected(stream, DET));
    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void manyDefinitionsInARowShareOneStep() {
    MockTask task = start();

    IntStream.range(0, 60).forEach(i -> task.send("h" + i, edge("x", "a")));
    task.nanosPerLook = 5_000_000;

    IntStream.range(0, 60).forEach(i -> task.define("h" + i, named("a")));
    assertThat(task.assignments()).hasSizeBetween(1, 25);
    IntStream.range(0, 60).forEach(step -> task.advance(20));

    assertThat(task.assignments()).hasSize(60);
  }

  @Test
  void expiryGoesInStepsToo() {
    MockTask task = start();
    IntStream.range(0, 60).forEach(i -> task.send("h", edge("x" + i, "a")));
    task.nanosPerLook = 20_000_000;

    task.advance(OVERDUE_MS);
    assertThat(task.reasons()).hasSizeBetween(1, 25);
    drain(task);

    assertThat(task.reasons()).hasSize(60).containsOnly("undefined-hypergraph");
  }

  /** Each partition delivers its own records in order, and nothing else is fixed. */
  @Test
  void anIdIsReusedRightlyInEveryOrderOfThePartitions() {
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      int partitions = 1 + random.nextInt(3);
      List<Deque<Object>> logs =
          Stream.<Deque<Object>>generate(ArrayDeque::new).limit(2L * partitions).toList();
      List<String> expected = new ArrayList<>();
      for (int use = 0; use < 4; use++) {
        logs.get(partitions + random.nextInt(partitions)).add(named("node" + use));
        Deque<Object> edges = logs.get(random.nextInt(partitions));
        for (int i = 1, count = random.nextInt(4); i <= count; i++) {
          edges.add(edge("e" + use + "." + i, "node" + use));
          expected.add("e%d.%d #%2$d color %2$d +1 -0".formatted(use, i));
        }
        for (int i = 0; i < 2 * partitions; i++) {
          logs.get(i)
              .add(i < partitions ? close("c" + use, 2 * partitions) : new Tombstone("c" + use));
        }
      }

      MockTask task = start();
      while (logs.stream().anyMatch(each -> !each.isEmpty())) {
        int next = random.nextInt(logs.size());
        if (!logs.get(next).isEmpty()) {
          task.deliver(next % partitions, "h", logs.get(next).remove());
          if (random.nextInt(5) == 0) {
            task.restart();
          }
        }
      }
      drain(task);

      assertThat(task.summaries()).as("seed " + seed).isEqualTo(expected);
      assertThat(task.reasons()).isEmpty();
      assertThat(task.state().find("h")).isEmpty();
      assertThat(task.waitingRows()).isEmpty();
    }
  }

  @Test
  void aCloseThatComesAgainLeavesTheNextHypergraphOpenUntilItsIdIsForgotten() {
    MockTask task = start();
    task.define("h", named("a"));
    task.deliver(0, "h", close("c", 1));
    assertThat(task.state().find("h")).isEmpty();
    task.define("h", named("b"));

    task.deliver(0, "h", close("c", 1));
    task.deliver(0, "h", new Tombstone("c"));
    assertThat(task.state().find("h")).isPresent();

    assertThat(task.dump()).anyMatch(row -> row.startsWith("edges ffffffffffffffffff0102"));
    task.advance(Duration.ofDays(8).toMillis());
    assertThat(task.dump()).noneMatch(row -> row.startsWith("edges ffffffffffffffffff0102"));
  }

  @Test
  void aCloseWithNoTombstoneWaitsForTheDefinitionThatItOvertook() {
    MockTask task = start();
    task.send("h", edge("x", "a"));
    task.deliver(0, "h", close("c", 1));
    task.send("h", edge("late", "a"));

    task.define("h", named("a"));

    assertThat(task.summaries()).containsExactly("x #1 color 1 +1 -0");
    assertThat(task.state().find("h")).isEmpty();
    assertThat(task.state().waitingEdges("h")).isEqualTo(1);
  }

  @Test
  void aCloseOfAnIdThatIsNeverDefinedBecomesADeadLetterAndFreesItsPartition() {
    MockTask task = start();
    task.deliver(0, "h", close("c", 1));
    task.advance(OVERDUE_MS);
    task.define("h", named("a"));
    task.send("h", edge("x", "a"));
    drain(task);

    assertThat(task.reasons()).containsExactly("undefined-hypergraph");
    assertThat(task.summaries()).containsExactly("x #1 color 1 +1 -0");
  }

  @Test
  void aCloseThatLacksAPartTakesEffectInTheEndAndLosesNoEdge() {
    MockTask task = start();
    task.define("h", named("a"));
    task.deliver(0, "h", close("c", 3));
    task.deliver(0, "h", new Tombstone("c"));
    task.define("h", named("b"));
    task.send("h", edge("x", "b"));
    task.advance(OVERDUE_MS - 2_000);
    assertThat(task.summaries()).isEmpty();

    task.advance(2_000);
    drain(task);
    task.deliver(1, "h", close("c", 3));

    assertThat(task.summaries()).containsExactly("x #1 color 1 +1 -0");
    assertThat(task.reasons()).isEmpty();
    assertThat(task.state().find("h")).isPresent();
  }

  @Test
  void aCloseIsOrderedEvenWhereNoEdgeMayWait() {
    settings.put("coverstream.waiting.max.edges", "0");
    MockTask task = start();
    task.define("h", named("a"));
    task.deliver(0, "h", new Tombstone("c"));
    task.define("h", named("b"));
    task.send("h", edge("x", "a"));
    task.deliver(0, "h", close("c", 2));
    task.send("h", edge("y", "b"));

    assertThat(task.summaries()).containsExactly("x #1 color 1 +1 -0", "y #1 color 1 +1 -0");
  }

  @Test
  void nothingExpiresUntilTheJobHasReadWhatWasSentInTime() {
    MockTask task = start();
    task.send("defined", edge("x", "a"));
    task.send("never", edge("y", "a"));
    log.readUpTo = task.now();

    task.advance(10 * OVERDUE_MS);
    task.define("defined", named("a"));
    assertThat(task.reasons()).isEmpty();
    log.readUpTo = task.now();
    task.advance(1_000);

    assertThat(task.summaries()).containsExactly("x #1 color 1 +1 -0");
    assertThat(task.reasons()).containsExactly("undefined-hypergraph");
  }

  @Test
  void hypergraphsWithABacklogTakeTurns() {
    MockTask task = start();
    IntStream.range(0, 1_000).forEach(i -> task.send("h", edge("long" + i, "a")));
    task.send("short", edge("x", "a"));
    task.nanosPerLook = 1_000_000;

    task.define("h", named("a"));
    task.define("short", named("a"));
    task.advance(100);

    assertThat(task.summaries()).contains("x #1 color 1 +1 -0").hasSizeLessThan(500);
  }

  @Test
  void slowChangesQueueSoThatOnePollCannotHoldTheThread() {
    MockTask task = start();
    task.define("h", withWithdrawals());
    IntStream.range(0, 200).forEach(i -> task.send("h", edge("e" + i, "a")));
    task.nanosPerLook = 1_000_000;
    task.nanosPerOutput = 100_000_000;

    IntStream.range(0, 200).forEach(i -> task.deliver(0, "h", withdrawal("w" + i, "e" + i, 1)));

    assertThat(task.assignments()).hasSizeBetween(201, 230);
    task.nanosPerOutput = 0;
    drain(task);
    assertThat(task.assignments().subList(200, 400)).map(a -> a.getSequence()).isSorted();
  }

  @Test
  void ofTwoCrossedChangesTheOneThatBeganFirstGoesFirstAndAtOnce() {
    MockTask task = start();
    task.define("h", withWithdrawals());
    task.send("h", edge("x", "a"));

    // The slow command began first, and the other began after y was sent.
    task.deliver(0, "h", withdrawal("quick", "y", 2), 3, new RecordHeaders());
    task.deliver(0, "h", withdrawal("slow", "x", 2), 5, new RecordHeaders());
    task.deliver(1, "h", withdrawal("slow", "x", 2), 1, new RecordHeaders());
    task.deliver(1, "h", edge("y", "a"), 2, new RecordHeaders());
    task.deliver(1, "h", withdrawal("quick", "y", 2), 4, new RecordHeaders());

    assertThat(task.assignments())
        .map(a -> a.getEdgeId() + " " + a.getWithdrawn())
        .containsExactly("x false", "x true", "y false", "y true");
    assertThat(task.waitingRows()).isEmpty();
  }

  @Test
  void anEdgeAsLargeAsKafkaAllowsCanWaitBehindAChange() {
    MockTask task = start();
    task.define("h", named("a".repeat(20)));
    task.deliver(0, "h", withdrawal("w", "nobody", 2));

    task.send(
        "h", edge("wide", Collections.nCopies(60_000, "a".repeat(20)).toArray(String[]::new)));
    assertThat(task.waitingRows()).allMatch(row -> row.length() < 2 * 300_000);
    task.deliver(1, "h", withdrawal("w", "nobody", 2));

    assertThat(task.summaries()).containsExactly("wide #1 color 1 +1 -0");
    assertThat(task.waitingRows()).isEmpty();
  }

  @Test
  void aRefusedChangeThatIsReplayedStandsForAllItsPartsAndTakesEffectOnce() {
    MockTask task = start();
    task.define("h", withWithdrawals());
    IntStream.range(0, 4)
        .forEach(partition -> task.deliver(partition, "h", withdrawal("w", "x", 4)));
    task.send("h", edge("x", "a"));
    Headers replayed = new RecordHeaders().add(InputHeaders.REPLAY_OF, new byte[] {'1'});

    task.deliver(3, "h", withdrawal("w", "x", 4), task.now(), replayed);
    task.send("h", edge("x", "a"));
    task.deliver(3, "h", withdrawal("w", "x", 4), task.now(), replayed);

    assertThat(task.reasons()).containsExactly("unknown-edge");
    assertThat(task.assignments()).map(a -> a.getWithdrawn()).containsExactly(false, true, false);
  }

  @Test
  void aLatePartOfACloseLeavesTheNextHypergraphOpenHoweverShortTheRetention() {
    settings.put("coverstream.id.retention.ms", "1000");
    MockTask task = start();
    task.define("h", named("a"));
    task.deliver(0, "h", close("c", 3));
    task.deliver(0, "h", new Tombstone("c"));
    task.advance(OVERDUE_MS);
    task.define("h", named("b"));
    task.advance(OVERDUE_MS);

    task.deliver(1, "h", close("c", 3));
    task.advance(OVERDUE_MS);

    assertThat(task.state().find("h")).isPresent();
    assertThat(task.waitingRows()).isEmpty();
  }

  @Test
  void aChangeThatMakesNoSenseIsADeadLetterAndBlocksNothing() {
    MockTask task = start();
    task.define("h", named("a"));

    task.deliver(0, "h", close("", 1));
    task.deliver(0, "h", close("c", 0));
    task.deliver(0, "h", Change.newBuilder().setId("c").setKind("shuffle").build());
    task.deliver(0, "h", new Tombstone(""));
    task.deliver(0, "h", close("c".repeat(257), 1));
    task.send("h", edge("x", "a"));

    assertThat(task.reasons())
        .containsExactly(
            "invalid-change", "invalid-change", "invalid-change", "invalid-change", "too-large");
    assertThat(task.summaries()).hasSize(1);
  }

  private static Hypergraph withWithdrawals() {
    return Hypergraph.newBuilder().setNodes(List.of("a")).setWithdrawals(true).build();
  }

  private static Change withdrawal(String id, String edge, int parts) {
    return Change.newBuilder()
        .setId(id)
        .setKind("withdraw")
        .setEdgeId(edge)
        .setParts(parts)
        .build();
  }

  private static void drain(MockTask task) {
    for (int step = 0; step < 1_000 && (step < 2 || task.state().waitingEdges("h") > 0); step++) {
      task.advance(20);
    }
  }
}
