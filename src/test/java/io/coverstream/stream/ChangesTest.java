package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.texts;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.ColorChange;
import io.coverstream.core.engine.Engine;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.HypergraphState;
import io.coverstream.testing.RandomChanges;
import io.coverstream.testing.TestRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class ChangesTest extends RegistryTestBase {
  private static final long IDLE_MS = 400_000;

  @Test
  void randomMixesOfEdgesChangesAndRestartsGiveWhatANaiveModelDoes() {
    Set<String> seen = new HashSet<>();
    for (int seed = 0; seed < 120; seed++) {
      seen.addAll(compare(RandomChanges.of(seed, 150), seed, 4));
    }
    assertThat(seen)
        .as("the mixes reach these, and checkpoints of members")
        .contains(
            "broke",
            "cover",
            "unknown-edge",
            "withdrawals-disabled",
            "invalid-change",
            "conflicting-edge",
            "edges 00030000000000");
  }

  @Test
  void soDoColorsThatAreTooLargeToCache() {
    for (int seed = 0; seed < 2; seed++) {
      assertThat(compare(RandomChanges.ofLargeColors(seed, 1_000), seed, 40))
          .as("breaks, and stored counts of holders")
          .contains("broke", "edges 00050000000000");
    }
  }

  /**
   * Compares a task that is left alone, one that is not, the library and the model. Returns the
   * refusals, and how the events and the stored rows begin.
   */
  private Set<String> compare(RandomChanges input, int seed, int recordsPerRestart) {
    Random random = new Random(seed);
    Map<String, String> cramped = new HashMap<>(settings);
    cramped.put("coverstream.cache.bytes", seed % 2 == 0 ? "1" : "0");
    MockTask steady = new MockTask(settings, List.of());
    MockTask shaken = new MockTask(cramped, List.of());
    NaiveHypergraph model = new NaiveHypergraph(input.definition());
    LibraryRun library = new LibraryRun(input.definition());
    steady.define("h", input.definition());
    shaken.define("h", input.definition());
    for (SpecificRecord record : input.records()) {
      steady.deliver(0, "h", record);
      shaken.deliver(0, "h", record);
      // A page a record makes the journal long enough for going idle to write a checkpoint.
      shaken.advance(random.nextInt(6 * recordsPerRestart) == 0 ? IDLE_MS : 60);
      if (random.nextInt(recordsPerRestart) == 0) {
        shaken.restart();
      } else if (random.nextInt(recordsPerRestart) == 0) {
        // Long enough for a cramped cache to evict it.
        shaken.advance(2_000);
      }
      int refusals = model.refusals.size();
      if (record instanceof Hyperedge edge) {
        model.edge(edge, () -> shaken.assignments().get(model.assignments.size()).getColor());
      } else {
        model.change((Change) record);
      }
      if (model.refusals.size() == refusals) {
        library.accept(record);
      }
    }
    steady.advance(1_000);

    assertThat(shaken.summaries()).as("seed " + seed).isEqualTo(model.assignments);
    assertThat(shaken.covers()).as("seed " + seed).map(ChangesTest::event).isEqualTo(model.events);
    assertThat(shaken.reasons()).as("seed " + seed).isEqualTo(model.refusals);
    assertThat(shaken.assignments()).isEqualTo(steady.assignments());
    assertThat(shaken.covers()).isEqualTo(steady.covers()).allMatch(ChangesTest::isSound);
    assertThat(shaken.summaries())
        .filteredOn(line -> !line.endsWith("duplicate") && !line.endsWith("withdrawn"))
        .isEqualTo(library.assignments);
    assertThat(shaken.covers())
        .map(cover -> new ColorChange(cover.getColor(), texts(cover.getMissing())))
        .isEqualTo(library.events);
    Engine engine = stored(shaken).engine();
    assertThat(engine.covers())
        .isEqualTo(model.covers())
        .isLessThanOrEqualTo(engine.outlook().bound());
    assertThat(engine.potential()).isEqualTo(stored(steady).engine().potential());
    assertThat(engine.minDegree()).isEqualTo(model.minDegree());
    Set<String> seen = new HashSet<>(model.refusals);
    model.events.forEach(event -> seen.add(event.substring(0, 5)));
    shaken.dump().forEach(row -> seen.add(row.substring(0, Math.min(20, row.length()))));
    return seen;
  }

  private static boolean isSound(CoverCompleted event) {
    return event.getBroken() || !event.getEdgeIds().isEmpty();
  }

  @Test
  void aRetirementThatCompletesThousandsGoesInStepsInOrderWithEdgesBehindIt() {
    MockTask task = new MockTask(settings, List.of());
    Hypergraph definition = Hypergraph.newBuilder().setNodes(List.of("a", "never")).build();
    task.define("h", definition);
    IntStream.range(0, 9_000).forEach(i -> task.send("h", edge(i + "x".repeat(200), "a")));

    task.nanosPerLook = 100_000;
    task.deliver(0, "h", amendment("c").setRetire(List.of("never")).build());
    assertThat(task.covers()).hasSizeBetween(1, 8_999);
    task.send("h", edge("later", "a", "never"));
    task.define("h", definition);
    task.restart();
    IntStream.range(0, 30).forEach(step -> task.advance(100));

    assertThat(task.covers())
        .map(CoverCompleted::getColor)
        .isEqualTo(LongStream.rangeClosed(1, 9_001).boxed().toList());
    assertThat(task.covers().get(8_999).getSequence()).isEqualTo(9_000);
    assertThat(task.reasons()).isEmpty();
  }

  @Test
  void theMembersOfACoverThatARetirementCompletedExpireLikeOthers() {
    MockTask task = new MockTask(settings, List.of());
    task.define("h", Records.named("a", "never"));
    for (int i = 0; i < 50; i++) {
      task.send("h", edge(null, "a"));
      task.advance(100);
    }
    task.deliver(0, "h", amendment("c").setRetire(List.of("never")).build());
    task.advance(IDLE_MS);
    assertThat(task.dump()).anyMatch(row -> row.startsWith("edges 0001"));

    task.advance(Duration.ofDays(8).toMillis());

    assertThat(task.dump()).noneMatch(row -> row.startsWith("edges "));
  }

  @Test
  void aWithdrawalInPartsFollowsAReroutedEdgeAndARefusedOneIsOneDeadLetter() {
    MockTask task = new MockTask(settings, List.of());
    task.define("h", Hypergraph.newBuilder().setNodes(List.of("a")).setWithdrawals(true).build());

    task.deliver(0, "h", withdrawal("c1", "x", 2));
    task.deliver(0, "h", withdrawal("c2", "nobody", 2));
    task.deliver(1, "h", edge("x", "a"));
    task.deliver(1, "h", withdrawal("c1", "x", 2));
    task.deliver(1, "h", withdrawal("c2", "nobody", 2));
    task.advance(1_000);

    assertThat(task.summaries())
        .containsExactly("x #1 color 1 +1 -0", "x #1 color 1 +0 -1 withdrawn");
    assertThat(task.reasons()).containsExactly("unknown-edge");
    assertThat(task.state().waitingEdges("h")).isZero();
  }

  @Test
  void whatALargeCoverLacksComesInPartsAndALongWithdrawalSurvivesARestart() {
    MockTask task = new MockTask(settings, List.of());
    task.define(
        "h",
        Hypergraph.newBuilder()
            .setNodeCount(150_000)
            .setTolerance(149_999)
            .setWithdrawals(true)
            .build());
    task.send("h", edge("x", "1"));
    assertThat(task.covers())
        .hasSizeGreaterThan(2)
        .flatMap(CoverCompleted::getMissing)
        .hasSize(149_999);

    task.deliver(0, "h", withdrawal("c", "x", 1));
    task.restart();
    task.send("h", edge("y", "2"));

    assertThat(task.summaries())
        .endsWith("x #1 color 1 +0 -150000 withdrawn", "y #2 color 1 +1 -0");
    assertThat(task.dump()).allMatch(row -> row.length() / 2 < 300_000);
  }

  @Test
  void aDefinitionThatTheJobCannotHonorWholeIsRefused() {
    MockTask task = new MockTask(settings, List.of());
    Supplier<Hypergraph.Builder> two = () -> Hypergraph.newBuilder().setNodes(List.of("a", "b"));

    Stream.of(
            two.get().setNeeds(Map.of("c", 2)),
            two.get().setNeeds(Map.of("a", 0)),
            two.get().setNeeds(Map.of("a", 1_001)),
            two.get().setTolerance(2),
            two.get().setTolerance(-1),
            two.get().setPolicy("det").setTolerance(1),
            two.get().setPolicy("greedy").setWithdrawals(true),
            two.get().setPolicy("guarded@3"),
            Hypergraph.newBuilder().setNodeCount(1_000_000).setNeeds(Map.of("1", 2)))
        .forEach(definition -> task.define("h", definition.build()));
    assertThat(task.reasons()).hasSize(9).containsOnly("invalid-definition");

    task.define("h", two.get().setPolicy("guarded@2").setNeeds(Map.of("a", 2, "b", 1)).build());
    task.define("h", two.get().setNeeds(Map.of("a", 2)).build());
    task.define("h", two.get().setNeeds(Map.of("b", 2)).build());
    assertThat(task.letters()).hasSize(10).last().asString().contains("other needs");
  }

  @Test
  void withOnlyTheFirstReleasesOutputSchemasPlainWorkGoesOnAndTheRestIsRefused()
      throws IOException {
    TestRegistry registry = new TestRegistry(settings.get("schema.registry.url"));
    Path saved = Path.of("src/test/resources/io/coverstream/wire/schemas-1.0");
    settings.putAll(
        Map.of(
            "coverstream.topic.assignments",
            "old-a",
            "coverstream.topic.covers",
            "old-c",
            "auto.register.schemas",
            "false"));
    registry.register("old-a-value", Files.readString(saved.resolve("ColorAssignment.avsc")));
    registry.register("old-c-value", Files.readString(saved.resolve("CoverCompleted.avsc")));
    registry.register("hypergraphs-value", Hypergraph.getClassSchema());
    registry.register("hyperedges-value", Hyperedge.getClassSchema());
    MockTask task = new MockTask(settings, List.of());

    task.define("h", Hypergraph.newBuilder().setNodes(List.of("a")).setWithdrawals(true).build());
    task.define("h", Records.named("a"));
    task.send("h", edge("x", "a"));

    assertThat(task.letters())
        .singleElement()
        .asString()
        .contains("register schemas/ColorAssignment.avsc");
    assertThat(task.covers()).hasSize(1);
  }

  private static Change.Builder amendment(String id) {
    return Change.newBuilder().setId(id).setKind("amend");
  }

  private static Change withdrawal(String id, String edge, int parts) {
    return Change.newBuilder()
        .setId(id)
        .setKind("withdraw")
        .setEdgeId(edge)
        .setParts(parts)
        .build();
  }

  private static String event(CoverCompleted cover) {
    return NaiveHypergraph.event(
        cover.getColor(),
        cover.getBroken(),
        cover.getOrdinal(),
        texts(cover.getEdgeIds()),
        texts(cover.getMissing()));
  }

  private static HypergraphState stored(MockTask task) {
    CommittedState state = task.state();
    return state.snapshot(state.find("h").orElseThrow()).orElseThrow().hypergraph();
  }
}
