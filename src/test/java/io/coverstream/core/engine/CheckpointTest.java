package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.coverstream.core.Assignment;
import io.coverstream.core.Policy;
import io.coverstream.files.generate.Generators;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class CheckpointTest {
  private static final PolicySettings GUARDED = PolicySettings.of(Policy.GUARDED);
  private static final HexFormat HEX = HexFormat.of();

  private final TreeMap<byte[], byte[]> store = new TreeMap<>(Arrays::compareUnsigned);

  @ParameterizedTest
  @MethodSource("io.coverstream.core.engine.Streams#allSettings")
  void aRestartAtAnyEdgeChangesNoColorAndNoBitOfState(PolicySettings settings) {
    for (int n : new int[] {1, 3, 40}) {
      store.clear();
      Random random = new Random(n);
      List<int[]> edges = Streams.random(n, 900, 0.3, n);
      List<Assignment> journal = new ArrayList<>();
      Engine undisturbed = new Engine(n, settings);
      for (int[] edge : edges) {
        Engine engine = restore(n, settings);
        for (Assignment entry : journal.subList((int) engine.edges(), journal.size())) {
          int[] nodes = edges.get((int) entry.sequence() - 1);
          assertThat(engine.replay(nodes, nodes.length, entry.color(), entry.vetoed()))
              .isEqualTo(entry);
        }
        journal.add(undisturbed.color(edge, edge.length));
        assertThat(engine.color(edge, edge.length)).isEqualTo(journal.get(journal.size() - 1));
        assertThat(describe(engine)).isEqualTo(describe(undisturbed));
        if (random.nextInt(5) == 0) {
          save(engine);
        }
      }
    }
  }

  @Test
  void onlyChangedRowsAreWritten() {
    Engine engine = Streams.colorAll(10_000, GUARDED, Generators.uniform(10_000, 5_000, 20, 1));
    long estimate = engine.checkpointBytes();
    assertThat(save(engine)).isBetween(estimate / 2, estimate * 2);
    assertThat(save(engine)).isZero();
    engine.color(new int[] {17}, 1);
    assertThat(save(engine)).isBetween(1L, 2_000L);
  }

  @Test
  void rowsOfFinishedColorsAreDeleted() {
    Engine engine = new Engine(4, GUARDED);
    for (int[] edge : Generators.uniform(4, 50_000, 2, 1)) {
      if (engine.color(edge, edge.length).sequence() % 100 == 0) {
        save(engine);
      }
    }
    assertThat(engine.covers()).isGreaterThan(20_000);
    assertThat(store).hasSizeLessThan(12);
  }

  @Test
  void aLargeRecordComesInBoundedPartsThatGoWhenItShrinks() {
    Engine engine = new Engine(1, PolicySettings.of(Policy.GREEDY));
    long colors = 64 * 10_000;
    for (long color = 1; color <= colors; color += 64) {
      engine.replay(new int[1], 1, color, false);
    }
    save(engine);
    assertThat(store.values()).allMatch(value -> value.length <= 65_538);
    assertThat(store.keySet()).anyMatch(key -> key[key.length - 1] == 1);

    engine = restore(1, PolicySettings.of(Policy.GREEDY));
    for (long color = colors; color >= 1; color--) {
      engine.replay(new int[1], 1, color, false);
    }
    save(engine);
    assertThat(store).hasSize(2);
    assertThat(restore(1, PolicySettings.of(Policy.GREEDY)).covers()).isEqualTo(colors);
  }

  @Test
  void anUnknownVersionInAnyRowIsRefused() {
    save(Streams.colorAll(40, GUARDED, Streams.random(40, 100, 0.1, 1)));
    assertThat(store).hasSizeGreaterThan(3);
    for (byte[] value : store.values()) {
      value[0] = (byte) (value[0] + 3);
      assertThatIllegalStateException()
          .isThrownBy(() -> restore(40, GUARDED))
          .withMessageContaining("format version 4");
      value[0] = (byte) (value[0] - 3);
    }
  }

  @Test
  void rowsOfAnotherDefinitionAndDamagedRowsAreRefused() {
    save(Streams.colorAll(5, GUARDED, Streams.random(5, 100, 0.1, 1)));
    assertRefused(6, GUARDED, "number of nodes");
    assertRefused(5, PolicySettings.of(Policy.DET), "another policy");
    store.compute(store.lastKey(), (key, value) -> Arrays.copyOf(value, value.length - 1));
    assertRefused(5, GUARDED, "cut short");
    store.pollFirstEntry();
    assertRefused(5, GUARDED, "summary is missing");
  }

  /**
   * Each fixture has the state in words, then its rows in hexadecimal. Stores in use hold such
   * rows, so a new format adds fixtures and never replaces these.
   */
  @ParameterizedTest
  @EnumSource
  void rowsSavedInVersionOneStillRestore(Policy policy) throws IOException {
    List<String> lines;
    try (InputStream in = getClass().getResourceAsStream("checkpoint-v1/" + policy + ".txt")) {
      lines = new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
    for (String line : lines.subList(1, lines.size())) {
      int space = line.indexOf(' ');
      store.put(HEX.parseHex(line, 0, space), HEX.parseHex(line, space + 1, line.length()));
    }
    long knownDegree = policy == Policy.KNOWN_DEGREE ? 400 : 0;
    assertThat(describe(restore(34, new PolicySettings(policy, 0, 0, knownDegree))))
        .isEqualTo(lines.get(0));
  }

  /** Returns everything observable, with doubles to the last bit. */
  static String describe(Engine engine) {
    List<Object> nodes = new ArrayList<>();
    for (int index = 0; index < engine.nodeCount(); index++) {
      NodeState node = engine.node(index);
      nodes.add(List.of(node.phase(), node.w(), node.wStar(), node.credited(), node.degree()));
      nodes.add(List.of(node.colorsHeld(), Double.doubleToLongBits(node.exponent())));
    }
    List<Object> colors = new ArrayList<>();
    engine
        .unfinishedColors()
        .forEachRemaining(
            (long color) ->
                colors.add(List.of(color, engine.missingNodes(color), engine.holds(0, color))));
    return ("edges=" + engine.edges() + " covers=" + engine.covers())
        + (" minDegree=" + engine.minDegree() + " vetoes=" + engine.vetoes())
        + (" unfinished=" + engine.unfinishedCount())
        + (" potential=" + Double.toHexString(engine.potential()))
        + (" budget=" + Double.toHexString(engine.budget()))
        + (" nodes#" + nodes.hashCode() + " colors#" + colors.hashCode());
  }

  private void assertRefused(int nodes, PolicySettings settings, String reason) {
    assertThatIllegalStateException()
        .isThrownBy(() -> restore(nodes, settings))
        .withMessageContaining(reason);
  }

  /** Returns the bytes written. */
  private long save(Engine engine) {
    long[] bytes = new long[1];
    engine.checkpoint(
        (key, value) -> {
          store.compute(key, (same, old) -> value);
          bytes[0] += key.length + (value == null ? 0 : value.length);
        });
    return bytes[0];
  }

  private Engine restore(int nodes, PolicySettings settings) {
    return Engine.restore(Requirements.plain(nodes), settings, store.entrySet().iterator());
  }
}
