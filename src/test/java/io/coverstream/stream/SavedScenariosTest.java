package io.coverstream.stream;

import static io.coverstream.stream.Records.close;
import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static io.coverstream.stream.SavedScenario.amend;
import static io.coverstream.stream.SavedScenario.withdraw;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.local.EmbeddedRegistry;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.RecordPosition;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Carries on from the rows that release 1.1.0 stored in each {@link SavedScenario}. The tests look
 * only at what a user sees, and never at the color of a new {@code guarded} edge.
 */
class SavedScenariosTest {
  private static final Path SAVED = Path.of("src/test/resources/stored/v2/scenarios");
  private static final long OVERDUE_MS = 700_000;

  private static EmbeddedRegistry registry;

  private MockTask task;

  @BeforeAll
  static void startOnTheReleasesRegistryFile(@TempDir Path dir) throws IOException {
    registry = SavedScenario.startRegistry(SAVED, dir);
  }

  @AfterAll
  static void stopRegistry() {
    registry.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"JOURNALED", "CHECKPOINTED"})
  void brokenCoversKeepTheirMembersAndWhatTheyLack(SavedScenario scenario) throws IOException {
    open(scenario);
    var entry = task.state().find("h").orElseThrow();
    assertThat(entry.definition().settings().targetCovers()).isEqualTo(5);
    assertThat(task.state().totals(entry).covers()).isEqualTo(10);

    task.deliver(0, "h", amend("less").setRetire(List.of("aid", "spanish", "driver")).build());
    settle();

    assertThat(covers()).containsExactly("1 [k1], 11 in all", "13 [lone], 12 in all");

    task.deliver(0, "h", amend("least").setRetire(List.of("keys")).setAdd(List.of("z")).build());
    task.send("h", edge("next", "z"));
    settle();

    assertThat(arrivals()).containsExactly("next #27");
    assertThat(task.assignments().get(0).getRevision()).isEqualTo(7);
    assertThat(task.reasons()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"JOURNALED", "CHECKPOINTED"})
  void storedEdgesCanBeWithdrawnAndWithdrawnOnesStayOut(SavedScenario scenario) throws IOException {
    open(scenario);

    task.deliver(0, "h", withdraw("again", "s1", 1));
    task.deliver(0, "h", withdraw("w3", "k4", 1));
    task.send("h", edge("k4", "keys", "aid"));
    task.deliver(0, "h", withdraw("new", "mender", 1));
    settle();

    assertThat(task.summaries())
        .containsExactly("k4 #7 color 4 +2 -3 duplicate", "mender #26 color 3 +0 -2 withdrawn");
    assertThat(covers()).containsExactly("3 [k3] broken without [aid, spanish], 9 in all");

    task.send("h", edge("s1", "old", "driver"));
    settle();

    assertThat(arrivals()).endsWith("s1 #27");
    assertThat(task.assignments().get(2).getAmendmentId()).hasToString("grow");
    assertThat(task.reasons()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"JOURNALED", "CHECKPOINTED"})
  void storedMembersOutlastTheRetentionTimeAndANewCheckpoint(SavedScenario scenario)
      throws IOException {
    open(scenario);
    task.send("h", edge("k4", "keys", "aid"));
    for (int i = 0; i < 100; i++) {
      task.send("h", edge(null, "old"));
      task.advance(1_000);
    }
    task.advance(OVERDUE_MS);
    task.advance(Duration.ofDays(8).toMillis());
    task.restart();

    task.deliver(0, "h", withdraw("forgotten", "s1", 1));
    task.deliver(0, "h", withdraw("new", "mender", 1));
    settle();

    assertThat(task.reasons()).containsExactly("unknown-edge");
    assertThat(covers()).containsExactly("3 [k3] broken without [aid, spanish], 9 in all");
  }

  @Test
  void storedHoldersAndAReopenedColorCarryOn() throws IOException {
    List<String> rows = SavedScenario.SHRUNK.read(SAVED.resolve("../../v3/scenarios"));
    assertThat(rows).as("holders").anyMatch(row -> row.startsWith("edges 0005"));
    task = SavedScenario.start(registry, rows);
    task.seek(1_000);

    task.send("h", edge("z2", "z"));
    task.deliver(0, "h", withdraw("new", "z1", 1));
    settle();

    assertThat(covers())
        .containsExactly("1 [z2], 2 in all", "2 [spare0] broken without [z], 1 in all");
  }

  @Test
  void needsAndAToleranceStillDecideWhatIsACover() throws IOException {
    open(SavedScenario.TOLERANT);

    task.send("h", edge("t4", "a"));

    assertThat(task.summaries()).containsExactly("t4 #4 color 2 +1 -0");
    assertThat(covers()).containsExactly("2 [t3, t4] without [rare], 2 in all");
  }

  @Test
  void inputThatWasAppliedIsSkipped() throws IOException {
    open(SavedScenario.TOLERANT);

    task.seek(3);
    task.send("h", edge("reread", "a"));
    task.send("h", edge("unread", "a"));

    assertThat(arrivals()).containsExactly("unread #4");
  }

  @Test
  void waitingRecordsFollowTheirDefinitionInOrder() throws IOException {
    open(SavedScenario.UNDEFINED);
    assertThat(task.state().waitingEdges("h")).isEqualTo(4);

    task.define("h", named("a", "b"));
    settle();

    assertThat(task.summaries())
        .containsExactly("u1 #1 color 1 +1 -1", "u2 #2 color 1 +1 -0", "u3 #3 color 2 +3 -0");
    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void waitingRecordsExpireWithTheirPositions() throws IOException {
    open(SavedScenario.UNDEFINED);

    task.advance(OVERDUE_MS);
    settle();

    assertThat(task.reasons()).containsOnly("undefined-hypergraph");
    assertThat(task.letters())
        .map(DeadLetter::origin)
        .containsExactlyInAnyOrder(position(0, 0), position(1, 1), position(0, 2), position(0, 3));
  }

  @Test
  void aChangeWaitsForItsLastPartAndThenGoesBeforeTheEdgeBehindIt() throws IOException {
    open(SavedScenario.INCOMPLETE);
    task.advance(1_000);
    assertThat(arrivals()).isEmpty();

    task.deliver(1, "h", withdraw("half", "x1", 2));
    settle();

    assertThat(arrivals()).containsExactly("x1 #1 withdrawn", "behind #3");
    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void aChangeWhoseLastPartNeverComesTakesEffectInTheEnd() throws IOException {
    open(SavedScenario.INCOMPLETE);

    task.advance(OVERDUE_MS);
    settle();

    assertThat(arrivals()).containsExactly("x1 #1 withdrawn", "behind #3");
    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void aCloseStillSeparatesTheTwoUsesOfAnId() throws IOException {
    open(SavedScenario.CLOSING);

    task.send("h", edge("last", "a"));
    task.deliver(0, "h", close("shut", 2));
    task.send("h", edge("first", "b"));
    settle();

    assertThat(arrivals()).containsExactly("last #2", "first #1");
    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void crossedChangesEachTakeEffectOnceBeforeTheEdgeBehindThem() throws IOException {
    open(SavedScenario.CROSSED);

    task.advance(OVERDUE_MS);
    settle();

    assertThat(arrivals())
        .containsExactlyInAnyOrder("x1 #1 withdrawn", "x2 #2 withdrawn", "behind #3")
        .endsWith("behind #3");
    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void aReleaseThatWasUnderWayGoesOnAheadOfNewEdges() throws IOException {
    open(SavedScenario.RELEASING);

    task.send("h", edge("new", "a"));
    settle();

    assertThat(arrivals()).containsExactly("r6 #6", "r7 #7", "r8 #8", "new #9");
    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void theRestOfAnAmendmentsCoversAreAnnouncedBeforeTheEdgeThatWaits() throws IOException {
    open(SavedScenario.ANNOUNCING);

    settle();

    assertThat(covers())
        .hasSize(5)
        .startsWith("5 [n5], 5 in all", "6 [n6], 6 in all", "7 [n7], 7 in all", "8 [n8], 8 in all");
    assertThat(arrivals()).containsExactly("behind #9");
    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void changesThatWereAnsweredDoNothingWhenTheyComeAgain() throws IOException {
    open(SavedScenario.ANSWERED);

    task.deliver(0, "h", close("shut", 1));
    task.deliver(0, "h", withdraw("refused", "nobody", 2));
    task.send("h", edge("next", "b"));
    settle();

    assertThat(arrivals()).containsExactly("next #2");
    assertThat(task.reasons()).isEmpty();
  }

  /** The restart shows that whatever the first start made of the rows can be opened too. */
  private void open(SavedScenario scenario) throws IOException {
    task = SavedScenario.start(registry, scenario.read(SAVED));
    task.restart();
    task.seek(1_000);
  }

  /** Gives the task steps until nothing waits. */
  private void settle() {
    for (int step = 0; step < 200 && (step < 10 || task.state().waitingEdges("h") > 0); step++) {
      task.advance(100);
    }
    assertThat(task.state().waitingEdges("h")).isZero();
  }

  private List<String> arrivals() {
    return task.assignments().stream().map(SavedScenariosTest::withoutColor).toList();
  }

  private static String withoutColor(ColorAssignment a) {
    return Records.summary(a).replaceFirst(" color \\d+ \\+\\d+ -\\d+", "");
  }

  private List<String> covers() {
    return task.covers().stream()
        .map(
            cover ->
                "%d %s%s%s, %d in all"
                    .formatted(
                        cover.getColor(),
                        cover.getEdgeIds(),
                        cover.getBroken() ? " broken" : "",
                        cover.getMissing().isEmpty() ? "" : " without " + cover.getMissing(),
                        cover.getOrdinal()))
        .toList();
  }

  private static RecordPosition position(int partition, long offset) {
    return new RecordPosition("hyperedges", partition, offset);
  }
}
