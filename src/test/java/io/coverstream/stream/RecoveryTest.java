package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.HypergraphState;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RecoveryTest extends RegistryTestBase {
  private static final long IDLE_MS = 400_000;

  @ParameterizedTest
  @EnumSource(Policy.class)
  void aRestartAtAnyEdgeChangesNothing(Policy policy) {
    Generator stream = Generators.skewed(12, 500, 5, 11);
    PolicySettings chosen = Records.settingsFor(policy);
    MockTask steady = new MockTask(settings, List.of());
    MockTask shaken = new MockTask(settings, List.of());
    steady.define("h", Records.numbered(12, chosen));
    shaken.define("h", Records.numbered(12, chosen));
    int sent = 0;
    for (Hyperedge edge : Records.edges(stream)) {
      steady.send("h", edge);
      shaken.send("h", edge);
      if (++sent % 70 == 0) {
        // Going idle writes a checkpoint, so later restarts have both kinds of row to read.
        shaken.advance(IDLE_MS);
      }
      shaken.restart();
    }

    assertThat(shaken.assignments())
        .isEqualTo(steady.assignments())
        .map(Records::summary)
        .isEqualTo(Records.expected(stream, chosen));
    assertThat(shaken.covers()).isNotEmpty().isEqualTo(steady.covers());
    assertThat(shaken.dump()).anyMatch(row -> row.startsWith("edges "));
    Engine reference = new Engine(12, chosen);
    stream.forEach(nodes -> reference.color(nodes, Engine.normalize(nodes, nodes.length)));
    Engine recovered = stored(shaken).engine();
    assertThat(Double.doubleToRawLongBits(recovered.potential()))
        .isEqualTo(Double.doubleToRawLongBits(reference.potential()));
    for (int node = 0; node < 12; node++) {
      assertThat(recovered.node(node)).isEqualTo(reference.node(node));
    }
  }

  @Test
  void aLongStreamCheckpointsByItselfKeepsItsRowsSmallAndRemembersEveryId() {
    Generator stream = Generators.uniform(300, 30_000, 40, 5);
    PolicySettings policy = PolicySettings.of(Policy.GUARDED);
    List<Hyperedge> edges = Records.edges(stream);
    MockTask task = new MockTask(settings, List.of());
    task.define("h", Records.numbered(300, policy));
    edges.forEach(edge -> task.send("h", edge));
    List<String> rows = task.dump();
    assertThat(rows).allMatch(row -> row.length() / 2 < 300_000);
    assertThat(rows).filteredOn(row -> row.startsWith("hypergraphs 530003")).hasSizeBetween(1, 300);

    MockTask moved = new MockTask(settings, rows);
    edges.forEach(edge -> moved.send("h", edge));

    assertThat(moved.assignments())
        .map(Records::summary)
        .isEqualTo(Records.expected(stream, policy).stream().map(a -> a + " duplicate").toList());
    assertThat(moved.dump()).isEqualTo(rows);
    assertThat(stored(moved).history().points())
        .hasSizeBetween(64, 128)
        .isEqualTo(stored(task).history().points());
  }

  @Test
  void hypergraphsThatDoNotFitInTheCacheGetTheSameColors() {
    settings.put("coverstream.cache.bytes", "50000");
    Generator stream = Generators.uniform(20, 200, 6, 2);
    PolicySettings policy = PolicySettings.of(Policy.GUARDED);
    MockTask task = new MockTask(settings, List.of());
    IntStream.range(0, 30).forEach(i -> task.define("h" + i, Records.numbered(20, policy)));
    for (Hyperedge edge : Records.edges(stream)) {
      IntStream.range(0, 30).forEach(i -> task.send("h" + i, edge));
      assertThat(task.cachedBytes()).isBetween(1L, 60_000L);
    }

    assertThat(task.assignments())
        .filteredOn(a -> a.getHypergraph().toString().equals("h17"))
        .map(Records::summary)
        .isEqualTo(Records.expected(stream, policy));
    task.advance(IDLE_MS);
    assertThat(task.cachedBytes()).as("idle hypergraphs cost only disk").isZero();
  }

  @Test
  void closingALargeHypergraphGoesInStepsAndSurvivesARestart() {
    MockTask task = new MockTask(settings, List.of());
    task.define("h", Records.named("a"));
    IntStream.range(0, 22_000).forEach(i -> task.send("h", edge(i + "x", "a")));
    task.advance(IDLE_MS);
    // The step that follows many writes is a long one.
    task.advance(1_000);
    task.define("h", null);

    task.advance(1_000);
    assertThat(task.dump()).hasSizeBetween(10_000, 15_000);
    task.restart();
    task.advance(1_000);
    task.advance(1_000);

    assertThat(task.dump()).as("the layout and the expiry cursor").hasSize(2);
  }

  @Test
  void waitingEdgesSurviveARestart() {
    MockTask task = new MockTask(settings, List.of());
    task.send("h", edge("x", "a"));
    task.restart();
    task.send("h", edge("y", "a"));
    task.restart();
    assertThat(task.state().waitingEdges("h")).isEqualTo(2);
    task.define("h", Records.named("a"));

    assertThat(task.assignments()).map(ColorAssignment::getSourceOffset).containsExactly(0L, 1L);
  }

  private static HypergraphState stored(MockTask task) {
    CommittedState state = task.state();
    return state.snapshot(state.find("h").orElseThrow()).orElseThrow().hypergraph();
  }
}
