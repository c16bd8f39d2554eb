package io.coverstream.advice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.coverstream.core.Policy;
import io.coverstream.core.engine.Amendment;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows the advice, and counts what it brings. */
class AdviceTest {
  private static final PolicySettings GUARDED = PolicySettings.of(Policy.GUARDED);

  static Stream<Arguments> streams() {
    return Stream.of(
        Arguments.of(Generators.skewed(60, 6_000, 6, 1), Map.of(), 0),
        Arguments.of(Generators.uniform(40, 3_000, 4, 2), Map.of(), 0),
        Arguments.of(Generators.uniform(40, 3_000, 4, 3), Map.of(), 4),
        Arguments.of(Generators.skewed(30, 4_000, 5, 4), Map.of(0, 2, 28, 3, 29, 2), 0));
  }

  @ParameterizedTest
  @MethodSource("streams")
  void theWantedEdgesMakeThePromisedCoversAndNoFewerThanTheScarcestNodesWould(
      Generator stream, Map<Integer, Integer> needs, int tolerance) {
    Requirements required = new Requirements(stream.nodeCount(), needs, tolerance, false);
    Supplier<Engine> engine = () -> colored(required, GUARDED, stream);
    Ranking ranking = new Ranking(engine.get());

    Wanted wanted = Wanted.of(ranking, 3, engine);

    assertThat(wanted.nodes()).hasSizeBetween(1, 3);
    assertThat(gain(engine.get(), wanted.nodes(), wanted.edges()))
        .isPositive()
        .isEqualTo(wanted.covers())
        .isGreaterThanOrEqualTo(gain(engine.get(), scarcest(ranking, 3), wanted.edges()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"retail", "groceries", "email-eu", "mushroom", "primary-school"})
  void onPublicStreamsThirtyWantedEdgesBeatThirtyOfTheScarcestNodes(String name)
      throws IOException {
    Path file = Path.of("../shared/streams/" + name + ".txt");
    assumeTrue(Files.exists(file), "../shared is absent");
    Map<String, Integer> index = new HashMap<>();
    List<int[]> stream =
        Files.readAllLines(file).stream()
            .map(
                line ->
                    Arrays.stream(line.split(" ", -1))
                        .mapToInt(node -> index.computeIfAbsent(node, first -> index.size()))
                        .toArray())
            .toList();
    Supplier<Engine> engine = () -> colored(Requirements.plain(index.size()), GUARDED, stream);
    Ranking ranking = new Ranking(engine.get());

    Wanted wanted = Wanted.of(ranking, 3, engine);

    assertThat(gain(engine.get(), wanted.nodes(), wanted.edges()))
        .isPositive()
        .isEqualTo(wanted.covers());
    assertThat(gain(engine.get(), wanted.nodes(), 30))
        .isGreaterThanOrEqualTo(gain(engine.get(), scarcest(ranking, 3), 30));
  }

  @Test
  void theNodesAreThoseThatColorsLackTogether() {
    // Node 0 is the only gap of one color. Nodes 1 and 2 are the gaps of three others.
    int[][] gaps = {{0}, {1, 2}, {1, 2}, {1, 2}, {0, 3, 4}};
    Supplier<Engine> engine = () -> withGaps(6, gaps);

    assertThat(Wanted.of(new Ranking(engine.get()), 1, engine))
        .isEqualTo(new Wanted(List.of(0), 1, 1));
    assertThat(Wanted.of(new Ranking(engine.get()), 2, engine).nodes()).containsOnly(1, 2);
  }

  @Test
  void whenNoFewNodesWouldDoNoCoverIsPromised() {
    Supplier<Engine> engine = () -> withGaps(6, new int[] {2, 3, 4, 5});

    assertThat(Wanted.of(new Ranking(engine.get()), 3, engine))
        .isEqualTo(new Wanted(List.of(2, 3, 4), 0, 0));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void colorsThatAnAmendmentHasCompletedAreNotAdvisedOnBeforeTheyAreAnnounced(int tolerance) {
    Supplier<Engine> engine =
        () -> {
          Engine amended = new Engine(new Requirements(5, Map.of(), tolerance, false), GUARDED);
          int[] edge = IntStream.range(tolerance, 4).toArray();
          amended.replay(edge, edge.length, 1, false);
          amended.replay(new int[] {0}, 1, 2, false);
          amended.amend(new Amendment(List.of(4), List.of()));
          return amended;
        };
    Ranking ranking = new Ranking(engine.get());

    assertThat(ranking.engine().changes().dueCovers(color -> false)).isOne();
    assertThat(ranking.nearestFew(9)).containsExactly(2L);
    assertThat(Wanted.of(ranking, 1, engine)).isEqualTo(new Wanted(List.of(1), 0, 0));
  }

  @Test
  void aRetirementAndAToleranceGiveWhatTheyPromise() {
    // Nodes 20 and 21 never come.
    Generator stream = Generators.uniform(20, 1_000, 4, 1);
    Engine engine = colored(Requirements.plain(22), GUARDED, stream);
    Remedies.Retirement retirement = Remedies.of(new Ranking(engine)).retirement().orElseThrow();
    Remedies.Tolerance tolerance = Remedies.of(new Ranking(engine)).tolerance().orElseThrow();

    engine.amend(new Amendment(retirement.nodes(), List.of()));
    while (engine.changes().hasDue()) {
      engine.completeNext();
    }
    Engine tolerant =
        colored(new Requirements(22, Map.of(), tolerance.places(), false), GUARDED, stream);

    assertThat(retirement.nodes()).containsOnly(20, 21);
    assertThat(engine.covers()).isPositive().isEqualTo(retirement.covers());
    assertThat(engine.outlook().bound()).isEqualTo(retirement.bound());
    assertThat(tolerance.places()).isEqualTo(2);
    assertThat(tolerant.outlook().bound()).isEqualTo(tolerance.bound());
    assertThat(tolerant.covers()).isGreaterThan(tolerance.bound() / 2);
  }

  @Test
  void noRemedyIsOfferedThatThePolicyRefusesOrThatTheBoundDoesNotCallFor() {
    Generator stream = Generators.uniform(20, 1_000, 2, 1);
    Ranking det =
        new Ranking(colored(Requirements.plain(21), PolicySettings.of(Policy.DET), stream));
    Ranking even =
        new Ranking(colored(Requirements.plain(20), PolicySettings.of(Policy.GREEDY), stream));

    assertThat(Remedies.of(det).retirement()).isEmpty();
    assertThat(Remedies.of(even).retirement()).isEmpty();
    assertThat(Remedies.of(even).tolerance()).isEmpty();
  }

  private static Engine withGaps(int nodes, int[]... gaps) {
    Engine engine = new Engine(nodes, GUARDED);
    for (int color = 1; color <= gaps.length; color++) {
      int[] lacked = gaps[color - 1];
      int[] edge =
          IntStream.range(0, nodes).filter(node -> Arrays.binarySearch(lacked, node) < 0).toArray();
      engine.replay(edge, edge.length, color, false);
    }
    return engine;
  }

  private static Engine colored(
      Requirements required, PolicySettings policy, Iterable<int[]> stream) {
    Engine engine = new Engine(required, policy);
    stream.forEach(edge -> engine.color(edge, Engine.normalize(edge, edge.length)));
    return engine;
  }

  private static List<Integer> scarcest(Ranking ranking, int count) {
    return IntStream.range(0, count).mapToObj(ranking::scarcest).toList();
  }

  private static long gain(Engine engine, List<Integer> nodes, int edges) {
    long before = engine.covers();
    int[] edge = nodes.stream().mapToInt(node -> node).sorted().toArray();
    IntStream.range(0, edges).forEach(i -> engine.color(edge, edge.length));
    return engine.covers() - before;
  }
}
