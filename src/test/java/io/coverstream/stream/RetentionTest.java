package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static io.coverstream.stream.Records.texts;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What stays in the stores and what leaves them, once it has been written by a checkpoint. */
class RetentionTest extends RegistryTestBase {
  private static final long HOUR = 3_600_000;
  private static final long RETENTION = 8 * HOUR;

  private final MockTask task = start(RETENTION, List.of());

  @Test
  void everyEndingOfAnIdKeepsItsOwnAssignment() {
    List<String> ids = new ArrayList<>(List.of("e", "e/", "e:", "e000", "7", "07"));
    IntStream.range(0, 10).forEach(i -> ids.add("e" + i));
    IntStream.range(0, 100).forEach(i -> ids.add("e" + i / 10 + i % 10));
    task.define("h", named("a"));
    ids.forEach(id -> task.send("h", edge(id, "a")));
    checkpointAfter(HOUR);
    int before = task.assignments().size();

    ids.forEach(id -> task.send("h", edge(id, "a")));

    List<ColorAssignment> all = task.assignments();
    assertThat(all.subList(0, ids.size())).noneMatch(ColorAssignment::getDuplicate);
    assertThat(all.subList(before, all.size()))
        .map(Records::summary)
        .isEqualTo(
            all.subList(0, ids.size()).stream()
                .map(a -> Records.summary(a) + " duplicate")
                .toList());
  }

  @Test
  void randomIdsAreWrittenInBatchesAndAllFoundAgain() {
    Random random = new Random(1);
    List<String> ids =
        Stream.generate(() -> new UUID(random.nextLong(), random.nextLong()).toString())
            .limit(12_000)
            .toList();
    task.define("h", named("a", "b"));
    for (int i = 0; i < ids.size(); i++) {
      task.send("h", edge(ids.get(i), "a"));
      if (i % 3_000 == 2_999) {
        task.advance(HOUR);
      }
    }
    assertThat(edgeRows(task)).isBetween(17L, 120L);

    task.restart();
    ids.forEach(id -> task.send("h", edge(id, "a")));
    assertThat(task.assignments().subList(ids.size(), 2 * ids.size()))
        .allMatch(
            a ->
                a.getDuplicate()
                    && ids.get((int) a.getSequence() - 1).contentEquals(a.getEdgeId()));
  }

  @Test
  void idsInOneRowEachExpireAtTheirOwnTime() {
    task.define("h", named("a"));
    task.send("h", edge("e1", "a"));
    checkpointAfter(HOUR);
    task.send("h", edge("e2", "a"));
    // The journal is replayed without reading the stored row, which the checkpoint must then keep.
    task.restart();
    checkpointAfter(RETENTION - HOUR);
    assertThat(isRemembered("e1")).as("at exactly the retention time").isTrue();

    task.advance(1);
    assertThat(isRemembered("e2")).isTrue();
    assertThat(isRemembered("e1")).isFalse();
    long second = last().getSequence();

    checkpointAfter(HOUR);
    assertThat(isRemembered("e1")).isTrue();
    assertThat(last().getSequence()).as("the newer of the id's two edges").isEqualTo(second);
    assertThat(isRemembered("e2")).isFalse();
  }

  @Test
  void theSweepKeepsIdsAndCoversForTheWholeRetentionTime() {
    task.define("h", named("a", "b"));
    task.send("h", edge("x", "a", "b"));
    checkpointAfter(HOUR);
    assertThat(edgeRows(task)).as("two of the id, a cover and an unfinished color").isEqualTo(4);

    task.advance(RETENTION - HOUR);
    assertThat(edgeRows(task)).isEqualTo(4);
    task.restart();
    task.advance(RETENTION / 4 - 1);
    assertThat(edgeRows(task)).as("until the next sweep is due").isEqualTo(4);
    task.advance(1);
    assertThat(edgeRows(task)).isEqualTo(1);
  }

  @Test
  void aCoverThatWasStoredInSeveralRowsLeavesAsAWhole() {
    task.define("h", named("a", "b"));
    task.send("h", edge(null, "a"));
    checkpointAfter(HOUR);
    task.send("h", edge(null, "b"));
    checkpointAfter(HOUR);
    assertThat(edgeRows(task)).as("two rows of the cover, and the next color").isEqualTo(3);

    task.advance(RETENTION);
    assertThat(edgeRows(task)).isEqualTo(1);
    task.send("h", edge("last", "b"));
    assertThat(texts(task.covers().get(1).getEdgeIds())).hasSize(2).endsWith("last");
  }

  @Test
  void aShortenedRetentionTakesEffectAtOnce() {
    task.define("h", named("a", "b"));
    task.send("h", edge("x", "a"));
    checkpointAfter(HOUR);
    assertThat(edgeRows(task)).isEqualTo(3);

    MockTask restarted = start(HOUR / 2, task.dump());
    restarted.advance(HOUR + 1);

    assertThat(edgeRows(restarted)).as("the unfinished color").isEqualTo(1);
  }

  @Test
  void aLongSweepGoesInStepsAndCarriesOnAfterARestart() {
    task.define("h", named("a", "b"));
    IntStream.range(0, 10_100).forEach(i -> task.send("h", edge(null, "a", "b")));
    checkpointAfter(HOUR);
    task.restart();

    task.advance(2 * RETENTION);
    assertThat(edgeRows(task)).isEqualTo(101);
    task.restart();
    task.advance(1_000);
    assertThat(edgeRows(task)).isEqualTo(1);
  }

  @Test
  void theSweepTakesLongerStepsToKeepUpWithWhatWasWritten() {
    task.define("h", named("a", "b"));
    IntStream.range(0, 10_100).forEach(i -> task.send("h", edge(null, "a", "b")));
    checkpointAfter(HOUR);

    task.advance(2 * RETENTION);
    assertThat(edgeRows(task)).isEqualTo(1);
  }

  @Test
  void closingManyHypergraphsDeletesAllTheirRowsAndNoneOfTheirNeighbors() {
    // The slots pass 127 and 255, where keys get longer and where a prefix ends in 0xFF.
    for (int i = 0; i < 300; i++) {
      task.define("h" + i, named("a", "b"));
      task.send("h" + i, edge("x", "a"));
    }
    IntStream.range(0, 300).filter(i -> i % 2 == 1).forEach(i -> task.define("h" + i, null));
    task.advance(1_000);
    assertThat(task.dump())
        .as("three rows each, the layout and the sweep's cursor")
        .hasSize(3 * 150 + 2);

    IntStream.range(0, 150).forEach(i -> task.send("h" + 2 * i, edge("y", "b")));
    assertThat(task.covers())
        .hasSize(150)
        .allMatch(cover -> texts(cover.getEdgeIds()).equals(List.of("x", "y")));
  }

  @Test
  void closedRowsLeaveAsFastAsSteadyChurnWritesThem() {
    for (int second = 0; second < 3; second++) {
      for (int i = 0; i < 3_000; i++) {
        task.define("h" + i, named("a", "b"));
        task.send("h" + i, edge("x", "a"));
        task.define("h" + i, null);
      }
      task.advance(1_000);

      assertThat(task.dump()).as("the layout and the sweep's cursor").hasSize(2);
    }
  }

  private MockTask start(long retentionMs, List<String> rows) {
    settings.put("coverstream.id.retention.ms", Long.toString(retentionMs));
    return new MockTask(settings, rows);
  }

  /** Fills the journal with edges that have no id, and lets the hypergraph go idle. */
  private void checkpointAfter(long millis) {
    IntStream.range(0, 600).forEach(i -> task.send("h", edge(null, "a")));
    task.advance(millis);
    assertThat(task.dump())
        .as("the journal")
        .noneMatch(row -> row.startsWith("hypergraphs 530003"));
  }

  private boolean isRemembered(String id) {
    task.send("h", edge(id, "a"));
    return last().getDuplicate();
  }

  private ColorAssignment last() {
    List<ColorAssignment> all = task.assignments();
    return all.get(all.size() - 1);
  }

  private static long edgeRows(MockTask task) {
    return task.dump().stream().filter(row -> row.startsWith("edges ")).count();
  }
}
