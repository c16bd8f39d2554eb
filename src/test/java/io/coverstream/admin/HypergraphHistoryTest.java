package io.coverstream.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import io.coverstream.stream.state.catalog.Definition;
import io.coverstream.wire.headers.RecordPosition;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HypergraphHistoryTest {
  private static final Definition TWO =
      Definition.of(
          NodeNames.numbered(2), Requirements.plain(2), PolicySettings.of(Policy.DET), false);
  private static final Definition THREE =
      Definition.of(
          NodeNames.numbered(3), Requirements.plain(3), PolicySettings.of(Policy.DET), false);

  private final HypergraphHistory history = new HypergraphHistory();

  @Test
  void orderedClosesWithAllTheirPartsAndDefinitionsAreNoRisk() {
    use(at(0, 0), TWO);
    history.tombstone(at(0, 1), "c");
    history.close(new RecordPosition("hyperedges", 0, 1), "c", 2);
    use(at(0, 2), THREE);

    assertThat(risks()).isEmpty();
  }

  @Test
  void compactionOfAnEarlierUseWouldMergeTheTwo() {
    history.assignment(at(0, 0), 1, 0);
    history.close(new RecordPosition("hyperedges", 0, 1), "c", 2);
    use(at(0, 2), TWO);

    assertThat(risks()).containsExactly(ResetRisk.DEFINITION_GONE, ResetRisk.CLOSE_INCOMPLETE);
  }

  @Test
  void aCompactedDefinitionIsReplacedByItsRepeatAndNotByARefusedOne() {
    HypergraphHistory refused = new HypergraphHistory();
    for (HypergraphHistory each : List.of(history, refused)) {
      each.openWith(at(0, 0), TWO);
      each.assignment(at(0, 0), 1, 0);
      each.definition(at(0, 5), each == history ? TWO : THREE);
    }

    assertThat(risks()).isEmpty();
    assertThat(refused.risks(0, 10, at -> true)).containsExactly(ResetRisk.DEFINITION_GONE);
  }

  @Test
  void aDefinitionThatOutlivedItsTombstoneWouldOpenAgainUnlessItIsStillUnread() {
    history.definition(at(1, 0), TWO);

    assertThat(history.risks(0, 10, at -> false)).isEmpty();
    assertThat(risks()).containsExactly(ResetRisk.REOPENED);
  }

  @Test
  void edgesBeforeAndAfterAddedPartitionsHaveNoOrder() {
    use(at(0, 0), TWO);
    history.edge(4, false);

    assertThat(risks()).containsExactly(ResetRisk.SEVERAL_PARTITIONS);
  }

  @Test
  void aReroutedDefinitionIsNoRiskSinceItsEdgesWaitForIt() {
    use(at(1, 0), TWO);
    IntStream.range(0, 10).forEach(i -> history.edge(0, false));

    assertThat(risks()).isEmpty();
  }

  @Test
  void rivalDefinitionsForgottenIdsAndATrimmedTopicAreRisks() {
    history.openWith(at(0, 0), TWO);
    history.definition(at(0, 0), TWO);
    history.definition(at(1, 0), THREE);
    history.edge(0, true);
    history.assignment(at(0, 0), 7, 0);
    history.assignment(at(0, 0), 8, 11);

    assertThat(risks())
        .containsExactly(
            ResetRisk.EDGES_GONE, ResetRisk.RIVAL_DEFINITIONS, ResetRisk.IDS_FORGOTTEN);
  }

  private void use(RecordPosition at, Definition definition) {
    history.openWith(at, definition);
    history.definition(at, definition);
    history.edge(0, false);
    history.assignment(at, 1, 0);
  }

  private Set<ResetRisk> risks() {
    return history.risks(0, 10, at -> true);
  }

  private static RecordPosition at(int partition, long offset) {
    return new RecordPosition("hypergraphs", partition, offset);
  }
}
