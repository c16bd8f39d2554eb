package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.wire.headers.RecordPosition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OffsetDeduplicatorTest extends RegistryTestBase {
  private static final long MONTH_MS = 30L * 24 * 3_600_000;

  private final FakeInputTopicOffsets log = new FakeInputTopicOffsets();
  private MockTask task;

  @BeforeEach
  void colorOffsetsZeroToThree() {
    task = new MockTask(settings, List.of(), log);
    task.define("h", Records.named("a"));
    send(0, 4);
  }

  @Test
  void inputThatIsReadAgainAfterItsIdsHaveExpiredIsSkipped() {
    task.advance(MONTH_MS);
    task.restart();

    send(0, 6);

    assertThat(sourceOffsets()).containsExactly(0L, 1L, 2L, 3L, 4L, 5L);
    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void aRefusedRecordIsNotRefusedTwice() {
    task.send("h", edge("bad", "stranger"));
    task.restart();

    task.seek(4);
    task.send("h", edge("bad", "stranger"));

    assertThat(task.reasons()).containsExactly("unknown-node");
  }

  @Test
  void aTopicThatWasCreatedAgainIsReadFromItsStartAndReportedOnce() {
    log.topicId = "second";
    task.restart();

    send(0, 2);
    task.restart();
    send(0, 3);

    assertThat(sourceOffsets()).containsExactly(0L, 1L, 2L, 3L, 0L, 1L, 2L);
    assertThat(task.reasons()).containsExactly("input-replaced");
  }

  @Test
  void aStaleGroupOffsetInANewTopicIsReportedAsALoss() {
    log.topicId = "second";
    log.committed = 4;
    task.restart();
    task.advance(1_000);

    assertThat(task.reasons()).containsExactly("input-replaced", "input-lost");
    assertThat(task.letters().get(1).message()).contains("offsets 0 to 3");
  }

  @Test
  void aTopicThatIsReplacedUnderARunningTaskStopsItBeforeAnythingIsSkipped() {
    log.topicId = "second";

    assertThatThrownBy(() -> send(0, 1)).hasMessageContaining("'hyperedges' was deleted");
  }

  @Test
  void offsetsThatKafkaTruncatedAndGaveOutAgainAreNewRecords() {
    log.end = 3;

    send(2, 3);

    assertThat(sourceOffsets()).containsExactly(0L, 1L, 2L, 3L, 2L);
  }

  @Test
  void whatRetentionRemovedDuringAnOutageIsReportedOnceEvenIfNothingFollows() {
    log.start = 10;
    task.restart();
    task.advance(1_000);
    task.restart();
    send(10, 11);

    assertThat(task.letters())
        .singleElement()
        .satisfies(
            letter -> {
              assertThat(letter.reason()).isEqualTo("input-lost");
              assertThat(letter.message()).contains("retention removed offsets 4 to 9");
              assertThat(letter.origin()).isEqualTo(new RecordPosition("hyperedges", 0, 4));
            });
  }

  @Test
  void whatRetentionRemovesAheadOfARunningTaskIsReported() {
    log.start = 5;

    send(5, 6);

    assertThat(task.letters()).singleElement().asString().contains("offsets 4 to 4");
  }

  @Test
  void transactionMarkersAreNoLossAndSeldomCostALookup() {
    // The group has committed past a marker, and then retention has emptied the topic.
    log.committed = 5;
    log.start = 5;
    int before = log.lookups;

    for (int offset = 5; offset < 200; offset += 2) {
      send(offset, offset + 1);
    }

    assertThat(task.reasons()).isEmpty();
    assertThat(log.lookups - before).isEqualTo(1);
  }

  @Test
  void offsetsThatAnOperatorMovedForwardAreReportedOnce() {
    log.committed = 10;

    task.restart();
    task.advance(1_000);
    task.restart();
    send(10, 11);

    assertThat(task.letters())
        .singleElement()
        .asString()
        .contains("input-lost", "set past offsets 4 to 9");
  }

  @Test
  void theJobsOwnOffsetMayBeAheadOfItsState() {
    log.committed = 10;
    log.isJobsOffset = true;

    task.restart();
    task.advance(1_000);

    assertThat(task.reasons()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "edges .*",
        "waiting .*",
        "hypergraphs .*",
        "\\w+ ffffffffffffffffff01ff .*",
        ".*"
      })
  void aTaskThatHasLostRowsRefusesToStart(String lost) {
    log.isJobsOffset = true;
    List<String> left = task.dump().stream().filter(row -> !row.matches(lost)).toList();

    assertThatThrownBy(() -> task.rollBackTo(left))
        .hasMessageContainingAll("partition 0 has lost rows", "coverstream reset");
  }

  @Test
  void aNewJobHasLostNothingOfATopicThatIsOlder() {
    log.start = 50;
    task = new MockTask(settings, List.of(), log);
    task.advance(1_000);

    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void stateOfTheFirstReleaseTakesItsOffsetsFromTheGroupAndIsRefusedWithNone() throws IOException {
    List<String> rows = Files.readAllLines(Path.of("src/test/resources/stored/v1/rows.txt"));
    assertThatThrownBy(() -> new MockTask(settings, rows, log))
        .hasMessageContaining("--reset-offsets");

    log.committed = 600;
    task = new MockTask(settings, rows, log);
    task.advance(1_000);
    log.committed = -1;
    task.restart();
    task.seek(599);
    task.send("names", edge(null, "a"));
    task.send("names", edge(null, "a"));

    assertThat(sourceOffsets()).containsExactly(600L);
  }

  /** With no ids, only the offsets can tell a record that was applied. */
  private void send(int from, int to) {
    task.seek(from);
    IntStream.range(from, to).forEach(offset -> task.send("h", edge(null, "a")));
  }

  private List<Long> sourceOffsets() {
    return task.assignments().stream().map(ColorAssignment::getSourceOffset).toList();
  }
}
