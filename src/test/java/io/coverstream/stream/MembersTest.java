package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hypergraph;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.HypergraphState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the job remembers of an edge across amendments, withdrawals and the retention time. */
class MembersTest extends RegistryTestBase {
  private static final long IDLE_MS = 400_000;
  private static final long PAST_RETENTION_MS = Duration.ofDays(8).toMillis();

  private final MockTask task = new MockTask(settings, List.of());
  private int changes;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void presentMembersOutlastTheRetentionTimeAndWithdrawnOnesDoNot(boolean counted) {
    IntFunction<String> ids = i -> counted ? "e" + i : i + "x".repeat(100);
    define("a");
    IntStream.range(0, 3_000).forEach(i -> task.send("h", edge(ids.apply(i), "a")));
    task.advance(IDLE_MS);
    IntStream.range(0, 1_550).forEach(i -> withdraw(ids.apply(i)));
    task.advance(IDLE_MS);
    task.advance(PAST_RETENTION_MS);
    // Later ids push the old ones through the index, which drops what has expired.
    IntStream.range(3_000, 6_000).forEach(i -> task.send("h", edge(ids.apply(i), "a")));
    task.advance(PAST_RETENTION_MS);
    task.restart();
    int before = task.assignments().size();

    IntStream.range(0, 3_000).forEach(i -> withdraw(ids.apply(i)));
    task.send("h", edge(ids.apply(3_000), "a"));

    List<ColorAssignment> answers = task.assignments().subList(before, before + 1_451);
    assertThat(task.reasons()).hasSize(1_550).containsOnly("unknown-edge");
    assertThat(answers.subList(0, 1_450)).allMatch(ColorAssignment::getWithdrawn);
    assertThat(answers.get(1_450).getDuplicate()).isTrue();
    assertThat(stored().assignmentOf(ids.apply(5_999).getBytes(UTF_8), task.now())).isNotNull();
  }

  @Test
  void steadyChurnBesideOneMemberDoesNotGrowTheStore() {
    define("a");
    task.send("h", edge("stays", "a"));
    List<Integer> sizes = new ArrayList<>();
    for (int round = 0; round < 12; round++) {
      for (int i = 0; i < 600; i++) {
        String id = round + "/" + i + "x".repeat(200);
        task.send("h", edge(id, "a"));
        withdraw(id);
      }
      task.advance(PAST_RETENTION_MS);
      sizes.add(
          task.dump().stream()
              .filter(r -> r.startsWith("edges 00"))
              .mapToInt(String::length)
              .sum());
    }
    task.send("h", edge("stays", "a"));

    assertThat(sizes.get(11)).isLessThan(10 * sizes.get(0));
    assertThat(task.summaries()).endsWith("stays #1 color 1 +1 -0 duplicate");
  }

  @Test
  void aMemberWhoComesBackStaysPutAheadOfALowerBrokenCover() {
    define("a", "b", "c");
    task.send("h", edge("ann", "a", "b", "c"));
    task.send("h", edge("bo", "a"));
    task.send("h", edge("cy", "b"));
    withdraw("ann");

    withdraw("bo");
    task.restart();
    task.send("h", edge("bo", "a", "c"));

    assertThat(task.summaries()).endsWith("bo #4 color 2 +2 -0");
  }

  @Test
  void anEdgeIsADuplicateHoweverOftenItsNodesWereRetiredAndAddedAgain() {
    task.define("h", Records.named("a", "b", "c"));
    task.send("h", edge("x", "a", "b"));
    for (String node : List.of("a", "b", "a")) {
      amend(List.of(node), List.of());
      amend(List.of(), List.of(node));
      task.send("h", edge("after " + changes, "a", "b"));
    }
    task.restart();

    List.of("x", "after 2", "after 4", "after 6").forEach(id -> task.send("h", edge(id, "b", "a")));
    task.send("h", edge("x", "a", "c"));
    task.send("h", edge("x", "b"));

    assertThat(task.assignments()).filteredOn(ColorAssignment::getDuplicate).hasSize(4);
    assertThat(task.reasons()).containsExactly("conflicting-edge", "conflicting-edge");
  }

  @Test
  void soIsAnEdgeWhoseIgnoredNodeHasBeenAddedSince() {
    Hypergraph definition = Records.named("a");
    definition.setIgnoreUnknownNodes(true);
    task.define("h", definition);
    task.send("h", edge("early", "a", "z"));
    amend(List.of(), List.of("z"));
    task.send("h", edge("late", "a"));

    task.send("h", edge("early", "a", "z"));
    task.send("h", edge("late", "a", "z"));

    assertThat(task.summaries()).endsWith("early #1 color 1 +1 -0 duplicate");
    assertThat(task.reasons()).containsExactly("conflicting-edge");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aColorWithNoMembersIsNoCoverAndNeedsTheAddedNode(boolean retireFirst) {
    define("a");
    task.send("h", edge("x", "a"));
    amend(List.of(), List.of("b"));
    if (retireFirst) {
      amend(List.of("a"), List.of());
    }
    withdraw("x");
    amend(List.of("a"), List.of());
    task.advance(1_000);
    task.restart();
    assertThat(stored().engine().covers()).isZero();

    task.send("h", edge("y", "b"));

    assertThat(task.covers()).map(CoverCompleted::getBroken).containsExactly(false, true, false);
    assertThat(task.summaries()).endsWith("y #2 color 1 +1 -0");
  }

  @Test
  void aQueryListsEachMemberOnceThoughALaterCheckpointHasReachedTheStore() {
    define("a", "b");
    List<String> ids = IntStream.range(0, 400).mapToObj(i -> "e" + i).toList();
    amend(List.of("b"), List.of());
    ids.subList(0, 200).forEach(id -> task.send("h", edge(id, "b")));
    HypergraphState snapshot = stored();
    ids.subList(200, 400).forEach(id -> task.send("h", edge(id, "b")));
    task.advance(IDLE_MS);

    List<CharSequence> members = new ArrayList<>();
    snapshot.forEachMember(1, id -> members.add(new String(id, UTF_8)));

    assertThat(task.dump()).anyMatch(row -> row.startsWith("edges 0003"));
    assertThat(texts(members)).isEqualTo(ids.subList(0, 200));
  }

  private void define(String... nodes) {
    task.define("h", Hypergraph.newBuilder().setNodes(List.of(nodes)).setWithdrawals(true).build());
  }

  private void withdraw(String id) {
    task.deliver(0, "h", change("withdraw").setEdgeId(id).build());
  }

  private void amend(List<CharSequence> retire, List<CharSequence> add) {
    task.deliver(0, "h", change("amend").setRetire(retire).setAdd(add).build());
  }

  private Change.Builder change(String kind) {
    return Change.newBuilder().setId("c" + ++changes).setKind(kind);
  }

  private HypergraphState stored() {
    CommittedState state = task.state();
    return state.snapshot(state.find("h").orElseThrow()).orElseThrow().hypergraph();
  }
}
