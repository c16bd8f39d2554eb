package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.PolicySettings;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The heap that decoded hypergraphs are charged for, and when they give it back. */
class CacheTest extends RegistryTestBase {
  private static final PolicySettings GREEDY = PolicySettings.of(Policy.GREEDY);

  @Test
  void closingAHypergraphOrItsTaskGivesAllItsHeapBack() {
    MockTask task = new MockTask(settings, List.of());
    open(task, "h", 1);
    long one = task.cachedBytes();
    open(task, "g", 1);
    assertThat(task.cachedBytes()).isPositive().isEqualTo(2 * one);

    task.define("g", null);
    assertThat(task.cachedBytes()).isEqualTo(one);
    task.restart();
    assertThat(task.cachedBytes()).isZero();
  }

  @Test
  void aHypergraphStaysUntilItHasBeenIdleForFiveMinutes() {
    MockTask task = new MockTask(settings, List.of());
    open(task, "h", 1);

    task.advance(299_999);
    assertThat(task.cachedBytes()).isPositive();
    task.advance(1);
    assertThat(task.cachedBytes()).isZero();
  }

  @Test
  void goingIdleKeepsAJournalThatIsSmallerThanItsCheckpoint() {
    MockTask task = new MockTask(settings, List.of());
    task.define("h", Records.numbered(10_000, GREEDY));
    IntStream.range(0, 300).forEach(i -> task.send("h", edge("e" + i, "" + (1 + 32 * i))));

    task.advance(300_000);

    assertThat(task.cachedBytes()).isZero();
    assertThat(task.dump()).noneMatch(row -> row.startsWith("edges "));
  }

  @Test
  void theLeastRecentlyUsedHypergraphMakesRoom() {
    // An untouched node is charged about five bytes, so any two of these fit and all three do not.
    settings.put("coverstream.cache.bytes", "3200000");
    MockTask task = new MockTask(settings, List.of());
    open(task, "small", 100_000);
    long small = task.cachedBytes();
    open(task, "medium", 200_000);
    assertThat(task.cachedBytes()).isGreaterThan(2 * small);
    task.send("small", edge(null, "1"));

    open(task, "large", 400_000);

    assertThat(task.cachedBytes()).isCloseTo(5 * small, withinPercentage(5));
  }

  @Test
  void whenMoreHypergraphsTakeTurnsThanFitSomeStayLoaded() {
    // Three of the five fit. A hypergraph that is dropped has its open page put in the store at
    // once.
    settings.put("coverstream.cache.bytes", "1700000");
    MockTask task = new MockTask(settings, List.of());
    IntStream.range(0, 5).forEach(i -> open(task, "h" + i, 100_000));
    for (int turn = 0; turn < 10; turn++) {
      task.advance(10);
      task.send("h" + turn % 5, edge(null, "1"));
    }
    long before = pages(task);

    IntStream.range(0, 50).forEach(turn -> task.send("h" + turn % 5, edge(null, "1")));

    assertThat(pages(task) - before).isLessThan(35);
  }

  private static long pages(MockTask task) {
    return task.dump().stream().filter(row -> row.matches("hypergraphs 53..03.*")).count();
  }

  @Test
  void aHypergraphThatIsLargerThanTheCacheStaysOnlyWhileItIsInUse() {
    settings.put("coverstream.cache.bytes", "1000");
    MockTask task = new MockTask(settings, List.of());
    open(task, "h", 10_000);

    task.advance(1_000);
    assertThat(task.cachedBytes()).isGreaterThan(40_000);
    task.advance(1_000);
    assertThat(task.cachedBytes()).isZero();
  }

  @Test
  void idsAndMembersThatWaitForACheckpointAreCharged() {
    MockTask spare = new MockTask(settings, List.of());
    MockTask members = new MockTask(settings, List.of());
    spare.define("h", named("a", "b"));
    members.define("h", named("a"));
    int edges = 400;
    int idBytes = 200;
    for (int i = 0; i < edges; i++) {
      String id = i + "x".repeat(idBytes);
      spare.send("h", edge(id, "a"));
      members.send("h", edge(id, "a"));
    }

    long ids = (long) edges * idBytes;
    assertThat(spare.cachedBytes()).isBetween(2 * ids, 4 * ids);
    assertThat(members.cachedBytes() - spare.cachedBytes()).isBetween(2 * ids, 4 * ids);
  }

  @Test
  void theJournalIsCheckpointedAtTwoMebibytesAndLongListsOfMembersAreSplit() {
    MockTask task = new MockTask(settings, List.of());
    task.define("h", Records.numbered(12_000, GREEDY));
    IntStream.rangeClosed(1, 6_000).forEach(i -> task.send("h", edge(i + "x".repeat(250), "" + i)));
    assertThat(task.dump()).noneMatch(row -> row.startsWith("edges "));
    assertThat(task.dump()).as("pages of the journal").allMatch(row -> row.length() / 2 < 17_000);

    IntStream.rangeClosed(6_001, 8_400)
        .forEach(i -> task.send("h", edge(i + "x".repeat(250), "" + i)));
    assertThat(task.dump())
        .filteredOn(row -> row.startsWith("edges 0001"))
        .hasSizeBetween(30, 34)
        .allMatch(row -> row.length() / 2 < 66_000);
  }

  private static void open(MockTask task, String id, int nodes) {
    task.define(id, Records.numbered(nodes, GREEDY));
    task.send(id, edge(null, "1"));
  }
}
