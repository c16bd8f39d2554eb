package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.Policy;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import io.coverstream.local.EmbeddedRegistry;
import io.coverstream.settings.SettingException;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.HypergraphState;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.store.Stores;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.RecordPosition;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the promise that what a release stored opens whole in every later one.
 *
 * <p>Never edit the saved files. When a format changes, add a directory for the new version with
 * {@link #main}, and keep these tests passing on the old one.
 */
class StoredFormatTest extends RegistryTestBase {
  private static final Path SAVED = Path.of("src/test/resources/stored");
  private static final Generator STREAM = Generators.skewed(9, 130, 4, 1);
  private static final int SAVED_EDGES = 100;
  private static final long IDLE_MS = 400_000;

  @ParameterizedTest
  @ValueSource(strings = {"v1", "v2", "v3"})
  void savedRowsOpenWhole(String version) throws IOException {
    assertThat(describe(new MockTask(settings, saved(version + "/rows.txt"))))
        .isEqualTo(saved(version + "/meaning.txt"));
  }

  @Test
  void savedChangesCarryOn(@TempDir Path dir) throws IOException {
    try (EmbeddedRegistry fresh = EmbeddedRegistry.start(dir, 0)) {
      // That gives the schemas the ids which the saved waiting records have.
      settings.put("schema.registry.url", fresh.url());
      withEveryKindOfRow();
      MockTask task = new MockTask(settings, saved("v2/rows.txt"));
      task.seek(10_000);

      task.deliver(1, "rota", change("half", "withdraw").setEdgeId("r1").setParts(2).build());
      task.deliver(0, "rota", change("again", "withdraw").setEdgeId("r0").build());
      task.deliver(0, "rota", change("grow", "amend").setAdd(List.of("c")).build());
      task.send("rota", edge("r0", "b", "c"));
      task.advance(1_000);

      assertThat(task.assignments())
          .map(a -> a.getEdgeId() + " " + a.getWithdrawn() + " " + a.getRevision())
          .containsExactly("r1 true 25", "r0 false 25");
      assertThat(task.state().waitingEdges("rota")).isZero();
    }
  }

  @Test
  void savedHypergraphsCarryOnAndRememberTheirIdsAndMembers() throws IOException {
    MockTask task = new MockTask(settings, saved("v1/rows.txt"));
    task.define("det", Records.numbered(9, Records.settingsFor(Policy.DET)));
    task.define("names", Records.named("b", "é", "a"));
    Records.edges(STREAM).forEach(edge -> task.send("det", edge));
    task.send("names", edge("last", "é"));

    List<String> expected = Records.expected(STREAM, Records.settingsFor(Policy.DET));
    assertThat(task.assignments().subList(0, expected.size()))
        .allMatch(a -> a.getDuplicate() == (a.getSequence() <= SAVED_EDGES))
        .map(a -> Records.summary(a).replace(" duplicate", ""))
        .isEqualTo(expected);
    assertThat(texts(task.covers().get(task.covers().size() - 1).getEdgeIds()))
        .containsExactly("first", "#42", "last");
    assertThat(task.deadLetters()).isEmpty();
  }

  @Test
  void idsOfTheFirstReleaseAreStillFoundAfterLaterCheckpoints() throws IOException {
    MockTask task = new MockTask(settings, saved("v1/rows.txt"));
    for (int round = 0; round < 2; round++) {
      for (int i = 0; i < 500; i++) {
        task.send("det", edge(round + "/" + i + "x", "1"));
      }
      task.advance(IDLE_MS);
    }
    assertThat(task.dump()).as("the index").anyMatch(row -> row.matches("edges ..04.*"));
    task.restart();

    Records.edges(STREAM).subList(0, SAVED_EDGES).forEach(edge -> task.send("det", edge));

    assertThat(task.assignments()).filteredOn(a -> a.getDuplicate()).hasSize(SAVED_EDGES);
  }

  @Test
  void savedWaitingEdgesAndClosedHypergraphsAreStillDealtWith() throws IOException {
    MockTask task = new MockTask(settings, saved("v1/rows.txt"));
    assertThat(task.dump()).anyMatch(row -> row.startsWith("hypergraphs 54"));

    task.advance(10 * IDLE_MS);
    task.advance(1_000);

    assertThat(task.dump()).noneMatch(row -> row.startsWith("hypergraphs 54"));
    assertThat(task.deadLetters())
        .map(record -> DeadLetter.in(record.headers()).orElseThrow().origin())
        .containsExactly(new RecordPosition("hyperedges", 0, 551));
  }

  @Test
  void aRowOfAnUnknownVersionIsRefusedWhateverItsKind() throws IOException {
    List<String> rows = saved("v1/rows.txt");
    for (int i = 0; i < rows.size(); i++) {
      List<String> changed = new ArrayList<>(rows);
      changed.set(i, rows.get(i).replaceFirst(" ..([0-9a-f]*)$", " 7f$1"));
      assertThatThrownBy(() -> readEverything(changed), rows.get(i))
          .hasMessageContaining("version");
    }
  }

  @Test
  void stateSpreadOverAnotherNumberOfPartitionsIsRefused() {
    assertThatThrownBy(() -> new MockTask(settings, List.of("hypergraphs 4c 010300")))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("spread over 3 partitions");
  }

  @Test
  void theTopologyAndItsChangelogsKeepTheirNames() throws IOException {
    assertThat(topology()).isEqualTo(saved("v1/topology.txt"));
  }

  /** Saves today's formats in the directory that the argument names. */
  public static void main(String[] args) throws IOException {
    Path target = Files.createDirectories(Path.of(args[0]));
    startRegistry(Files.createTempDirectory("registry"));
    try {
      StoredFormatTest test = new StoredFormatTest();
      MockTask task = test.withEveryKindOfRow();
      Files.write(target.resolve("rows.txt"), task.dump());
      Files.write(target.resolve("meaning.txt"), describe(task));
      Files.write(target.resolve("topology.txt"), test.topology());
    } finally {
      stopRegistry();
    }
  }

  private MockTask withEveryKindOfRow() {
    MockTask task = new MockTask(settings, List.of());
    List<Hyperedge> edges = Records.edges(STREAM);
    for (Policy policy : Policy.values()) {
      task.define(policy.toString(), Records.numbered(9, Records.settingsFor(policy)));
    }
    task.define("names", Records.named("a", "b", "é"));
    // A page an edge makes the journals long enough for going idle to write checkpoints.
    for (int i = 0; i < 41; i++) {
      task.send("names", edge(i == 0 ? "first" : null, "a"));
      task.advance(100);
    }
    for (int i = 0; i < SAVED_EDGES; i++) {
      for (Policy policy : Policy.values()) {
        task.send(policy.toString(), edges.get(i));
      }
      task.advance(i == 80 ? IDLE_MS : 100);
    }
    addChanges(task);
    task.send("names", edge(null, "b"));
    task.send("names", edge("bad", "stranger"));
    task.define("closed", Records.numbered(9, Records.settingsFor(Policy.DET)));
    task.define("closed", null);
    task.send("undefined", edge("early", "a"));
    return task;
  }

  /** Leaves changes in a checkpoint and in the journal, and one that waits for its other part. */
  private static void addChanges(MockTask task) {
    task.define(
        "rota",
        Hypergraph.newBuilder()
            .setNodes(List.of("a", "b", "rare"))
            .setNeeds(Map.of("a", 2))
            .setTolerance(1)
            .setWithdrawals(true)
            .build());
    for (int i = 0; i < 110; i++) {
      task.send("rota", i % 3 == 0 ? edge("r" + i, "a", "b") : edge("r" + i, "a"));
      if (i % 5 == 4) {
        task.deliver(0, "rota", change("w" + i, "withdraw").setEdgeId("r" + (i - 4)).build());
      }
      if (i == 40) {
        task.deliver(
            0,
            "rota",
            change("grow", "amend").setAdd(List.of("c")).setNeeds(Map.of("c", 2)).build());
      } else if (i == 100) {
        task.deliver(0, "rota", change("shrink", "amend").setRetire(List.of("c")).build());
      }
      task.advance(i == 90 ? IDLE_MS : 100);
    }
    task.deliver(0, "rota", change("half", "withdraw").setEdgeId("r1").setParts(2).build());
  }

  private static Change.Builder change(String id, String kind) {
    return Change.newBuilder().setId(id).setKind(kind);
  }

  private void readEverything(List<String> rows) {
    MockTask task = new MockTask(settings, rows);
    describe(task);
    task.advance(30L * 24 * 3_600_000);
  }

  private static List<String> describe(MockTask task) {
    CommittedState state = task.state();
    List<String> lines = new ArrayList<>(List.of("waiting " + state.waitingEdges("undefined")));
    for (CatalogEntry entry : state.list("", 100)) {
      CommittedState.Snapshot snapshot = state.snapshot(entry).orElseThrow();
      HypergraphState hypergraph = snapshot.hypergraph();
      var engine = hypergraph.engine();
      var policy = entry.definition().settings();
      lines.add(
          join(
              entry.id(),
              entry.offset(),
              policy.policy(),
              policy.seed(),
              policy.knownDegree(),
              engine.edges(),
              engine.covers(),
              engine.minDegree(),
              Double.toHexString(engine.potential()),
              snapshot.deadLetters()));
      for (int i = 0; i < engine.nodeCount(); i++) {
        var node = engine.node(i);
        lines.add(
            join(
                " node",
                hypergraph.names().name(i),
                node.phase(),
                node.w(),
                node.wStar(),
                node.credited(),
                node.degree(),
                node.colorsHeld(),
                Double.toHexString(node.exponent())));
      }
      hypergraph
          .history()
          .points()
          .forEach(p -> lines.add(join(" point", p.edges(), p.covers(), p.minDegree(), p.time())));
      for (var cover : hypergraph.history().recentCovers()) {
        List<String> members = new ArrayList<>();
        hypergraph.forEachMember(
            cover.color(), id -> members.add(new String(id, StandardCharsets.UTF_8)));
        lines.add(join(" cover", cover.color(), cover.totals().edges(), members));
      }
    }
    return lines;
  }

  private List<String> topology() {
    String description = CoverstreamTopology.build(settings, 1).describe().toString();
    List<String> lines = new ArrayList<>();
    description.lines().map(String::strip).filter(line -> !line.isEmpty()).forEach(lines::add);
    lines.addAll(Stores.changelogs("coverstream"));
    return lines;
  }

  private static String join(Object... values) {
    return String.join(" ", Arrays.stream(values).map(String::valueOf).toList());
  }

  private static List<String> saved(String name) throws IOException {
    return Files.readAllLines(SAVED.resolve(name));
  }
}
