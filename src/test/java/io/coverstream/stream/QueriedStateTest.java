package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.coverstream.avro.Hypergraph;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.History;
import io.coverstream.stream.state.HypergraphState;
import io.coverstream.stream.state.Totals;
import io.coverstream.stream.state.catalog.CatalogEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What a query reads from the stores, whether it lies in the journal or in a checkpoint. */
class QueriedStateTest extends RegistryTestBase {
  /** Long enough for a hypergraph to go idle, which writes its checkpoint. */
  private static final long IDLE_MS = 400_000;

  private final MockTask task = new MockTask(settings, List.of());

  @Test
  void hypergraphsAreListedInPages() {
    List.of("b", "é", "a", "ab").forEach(id -> task.define(id, named("x")));

    assertThat(task.state().list("", 2)).map(CatalogEntry::id).containsExactly("a", "ab");
    assertThat(task.state().list("a", 2)).map(CatalogEntry::id).containsExactly("ab", "b");
    assertThat(task.state().list("b", 2)).map(CatalogEntry::id).containsExactly("é");
  }

  @Test
  void totalsAreThoseOfTheLastEdgeWhereverItIsStored() {
    task.define("h", named("a", "b"));
    task.define("next", named("a"));
    task.send("next", edge(null, "a"));
    assertThat(totals()).containsExactly(0L, 0L, 0L);

    sendPairs(300);
    assertThat(totals()).containsExactly(600L, 300L, 300L);
    task.advance(IDLE_MS);
    assertThat(totals()).containsExactly(600L, 300L, 300L);
    task.send("h", edge(null, "a"));
    assertThat(totals()).containsExactly(601L, 300L, 300L);
  }

  @Test
  void theHistoryHasEvenlySpacedPointsAndTheLastSixteenCovers() {
    task.define("h", named("a", "b"));
    sendPairs(1_030);
    task.advance(IDLE_MS);

    History history = snapshot().history();
    List<Long> edges =
        new ArrayList<>(LongStream.rangeClosed(1, 64).map(i -> 32 * i).boxed().toList());
    edges.add(2_060L);
    assertThat(history.points()).map(Totals::edges).isEqualTo(edges);
    assertThat(history.recentCovers())
        .map(History.Cover::color)
        .isEqualTo(LongStream.range(0, 16).map(i -> 1_030 - i).boxed().toList());
  }

  @Test
  void deadLettersAreCountedByReason() {
    task.define("h", named("a"));
    task.send("h", edge("x", "stranger"));
    task.send("h", edge("y"));
    task.send("h", edge("z", "stranger"));

    assertThat(task.state().snapshot(entry()).orElseThrow().deadLetters())
        .isEqualTo(Map.of("unknown-node", 2L, "empty-edge", 1L));
  }

  @Test
  void theStoredSizeIsThatOfTheHypergraphsOwnRows() {
    task.define("h", named("a", "b"));
    task.define("next", named("a"));
    sendPairs(100);

    long hexDigits =
        task.dump().stream()
            .filter(row -> row.startsWith("hypergraphs 5300"))
            .mapToLong(row -> row.length() - "hypergraphs  ".length())
            .sum();
    assertThat(task.state().storedBytes(entry())).isPositive().isEqualTo(hexDigits / 2);
  }

  @Test
  void aSnapshotListsMembersInOrderStopsWhenAskedAndIgnoresLaterCheckpoints() {
    task.define("h", named("a", "b", "c", "d", "e", "f"));
    task.send("h", edge("first", "a"));
    task.send("h", edge("second", "b"));
    checkpoint();
    task.send("h", edge("third", "c"));
    checkpoint();
    task.send("h", edge("fourth", "d"));
    task.send("h", edge("fifth", "e"));
    HypergraphState snapshot = snapshot();
    task.send("h", edge("later", "f"));
    checkpoint();

    List<String> all = List.of("first", "second", "third", "fourth", "fifth");
    for (int max = 1; max <= 6; max++) {
      assertThat(members(snapshot, max)).isEqualTo(all.subList(0, Math.min(max, 5)));
    }
  }

  @Test
  void aCheckpointThatEndsWithAMemberKeepsThatMember() {
    task.define("h", named("a", "b", "c"));
    task.send("h", edge("first", "a"));
    checkpoint();
    IntStream.range(0, 400).forEach(i -> task.send("h", edge(null, "a")));
    task.send("h", edge("second", "b"));
    task.advance(IDLE_MS);

    assertThat(members(snapshot(), 9)).containsExactly("first", "second");
  }

  @Test
  void aHypergraphThatWasClosedOrDefinedAgainHasNoSnapshot() {
    task.define("h", named("a"));
    CatalogEntry old = entry();
    task.define("h", null);
    assertThat(task.state().find("h")).isEmpty();
    assertThat(task.state().snapshot(old)).isEmpty();

    task.define("h", named("a"));
    assertThat(task.state().snapshot(old)).isEmpty();
  }

  @Test
  void aDefinitionWithManyLongNamesComesBackWholeFromBoundedRows() {
    String[] names =
        IntStream.range(1_000, 1_700).mapToObj(i -> "n".repeat(200) + i).toArray(String[]::new);
    Hypergraph definition = named(names);
    definition.setIgnoreUnknownNodes(true);
    task.define("h", definition);

    assertThat(task.dump()).allMatch(row -> row.length() / 2 < 66_000);
    assertThat(IntStream.range(0, names.length).mapToObj(snapshot().names()::name))
        .containsExactly(names);
    assertThat(entry().definition().ignoreUnknownNodes()).isTrue();
  }

  @Test
  void theEdgesOfOneTransactionShareAPage() {
    task.define("h", named("a", "b"));
    sendPairs(100);
    task.advance(100);
    sendPairs(100);

    assertThat(task.dump()).filteredOn(row -> row.startsWith("hypergraphs 530003")).hasSize(2);
  }

  @Test
  void aJournalThatLacksAPageIsReportedAsDamaged() {
    task.define("h", named("a", "b"));
    sendPairs(10);
    task.advance(100);
    sendPairs(10);
    List<String> rows = new ArrayList<>(task.dump());
    assertThat(rows.removeIf(row -> row.startsWith("hypergraphs 5300030000000000000000 ")))
        .isTrue();

    assertThatIllegalStateException()
        .isThrownBy(() -> new MockTask(settings, rows).send("h", edge(null, "a")))
        .withMessageContaining("damaged");
  }

  @Test
  void aRowOfAKindFromALaterReleaseIsRefused() {
    task.define("h", named("a"));
    List<String> rows = new ArrayList<>(task.dump());
    rows.add("hypergraphs 53007f 01");

    assertThatIllegalStateException()
        .isThrownBy(() -> new MockTask(settings, rows).send("h", edge(null, "a")))
        .withMessageContaining("unknown kind 127");
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aReaderIsShutOutOnceItsTaskHasClosed() {
    task.define("h", named("a"));
    CommittedState state = task.state();
    assertThat(state.find("h")).isPresent();
    task.restart();

    assertThatExceptionOfType(InvalidStateStoreException.class).isThrownBy(() -> state.find("h"));
    assertThatExceptionOfType(InvalidStateStoreException.class).isThrownBy(() -> state.list("", 1));
  }

  private void sendPairs(int count) {
    for (int i = 0; i < count; i++) {
      task.send("h", edge(null, "a"));
      task.send("h", edge(null, "b"));
    }
  }

  /** Fills the journal with spare edges, so that going idle is worth a checkpoint. */
  private void checkpoint() {
    IntStream.range(0, 400).forEach(i -> task.send("h", edge(null, "a")));
    task.advance(IDLE_MS);
    assertThat(task.dump())
        .as("the journal")
        .noneMatch(row -> row.startsWith("hypergraphs 530003"));
  }

  private CatalogEntry entry() {
    return task.state().find("h").orElseThrow();
  }

  private HypergraphState snapshot() {
    return task.state().snapshot(entry()).orElseThrow().hypergraph();
  }

  private List<Long> totals() {
    Totals totals = task.state().totals(entry());
    return List.of(totals.edges(), totals.covers(), totals.minDegree());
  }

  private static List<String> members(HypergraphState hypergraph, int max) {
    List<String> ids = new ArrayList<>();
    hypergraph.forEachMember(1, id -> ids.add(new String(id, UTF_8)) && ids.size() < max);
    return ids;
  }
}
