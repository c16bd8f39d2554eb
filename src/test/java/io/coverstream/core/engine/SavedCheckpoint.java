package io.coverstream.core.engine;

import io.coverstream.core.Policy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Engines whose checkpoints are saved, from version 2 on. Never change one, since it describes
 * saved rows. Add another.
 */
enum SavedCheckpoint {
  NEEDS(PolicySettings.of(Policy.GREEDY), 0, false),
  TOLERANCE(PolicySettings.of(Policy.GUARDED), 2, false),
  WITHDRAWALS(new PolicySettings(Policy.GUARDED, 20, 0, 0), 0, true),

  /** Also has added nodes, and a retirement whose covers are half announced. */
  AMENDED(PolicySettings.of(Policy.GUARDED), 1, true);

  /** More than a block of nodes, and more than a page of colors. */
  private static final int NODES = 34;

  private static final int COLORS = 70;
  private static final HexFormat HEX = HexFormat.of();

  @SuppressWarnings("ImmutableEnumChecker") // It is a record of values.
  private final PolicySettings settings;

  private final int tolerance;
  private final boolean withdrawals;

  SavedCheckpoint(PolicySettings settings, int tolerance, boolean withdrawals) {
    this.settings = settings;
    this.tolerance = tolerance;
    this.withdrawals = withdrawals;
  }

  /** Saves today's rows, and what they mean, in the new directory that the argument names. */
  public static void main(String[] args) throws IOException {
    Path target = Files.createDirectory(Path.of(args[0]));
    for (SavedCheckpoint checkpoint : values()) {
      Files.write(checkpoint.file(target, "rows"), checkpoint.write());
      Files.write(checkpoint.file(target, "meaning"), describeAndCarryOn(checkpoint.build()));
    }
  }

  /** Describes an engine, and then the covers that it makes of its colors as nodes are retired. */
  static List<String> describeAndCarryOn(Engine engine) {
    List<String> lines = new ArrayList<>(List.of(CheckpointTest.describe(engine)));
    lines.add("needs " + IntStream.range(0, engine.nodeCount()).mapToObj(engine::need).toList());
    lines.add("due " + announce(engine));
    for (long color = 1; color <= COLORS; color++) {
      lines.add(
          color
              + (engine.isCover(color)
                  ? " is a cover"
                  : " lacks " + Arrays.toString(engine.missing(color))));
    }
    for (int node = 1; node < 30; node++) {
      engine.amend(new Amendment(List.of(node), List.of()));
      lines.add("retiring " + node + " completes " + announce(engine) + ": " + engine.covers());
    }
    return lines;
  }

  private static List<Long> announce(Engine engine) {
    List<Long> colors = new ArrayList<>();
    while (engine.changes().hasDue()) {
      colors.add(engine.completeNext());
    }
    return colors.stream().filter(color -> color != 0).toList();
  }

  Path file(Path saved, String kind) {
    return saved.resolve(name().toLowerCase(Locale.ROOT) + "-" + kind + ".txt");
  }

  /** Returns the rows that today's code writes, each as its key and its value in hexadecimal. */
  List<String> write() {
    return checkpointOver(List.of(), build());
  }

  static List<String> checkpointOver(List<String> before, Engine engine) {
    TreeMap<String, String> rows = new TreeMap<>();
    before.forEach(row -> rows.put(row.substring(0, row.indexOf(' ')), row));
    engine.checkpoint(
        (key, value) ->
            rows.compute(
                HEX.formatHex(key),
                (hex, old) -> value == null ? null : hex + " " + HEX.formatHex(value)));
    return List.copyOf(rows.values());
  }

  Engine restore(List<String> rows) {
    return Engine.restore(
        requirements(),
        settings,
        rows.stream()
            .map(row -> row.split(" "))
            .map(row -> Map.entry(HEX.parseHex(row[0]), HEX.parseHex(row[1])))
            .iterator());
  }

  private Requirements requirements() {
    return new Requirements(NODES, Map.of(1, 2, 33, 3), tolerance, withdrawals);
  }

  private Engine build() {
    Engine engine = new Engine(requirements(), settings);
    Random random = new Random(1);
    Map<Long, List<int[]>> members = new HashMap<>();
    for (int step = 0; step < 6 * COLORS; step++) {
      long color = 1L + step % COLORS;
      int[] nodes = IntStream.range(0, NODES).filter(node -> random.nextBoolean()).toArray();
      if (!engine.isCover(color)) {
        engine.replay(nodes, nodes.length, color, false);
        members.computeIfAbsent(color, first -> new ArrayList<>()).add(nodes);
      }
    }
    if (withdrawals) {
      withdrawFromEveryFourth(engine, members, 1);
      if (this == AMENDED) {
        engine.amend(new Amendment(List.of(), List.of(2, 1)));
      }
      withdrawFromEveryFourth(engine, members, 2);
      // These fill places that the withdrawals opened.
      for (int i = 0; i < 3; i++) {
        engine.color(IntStream.range(0, engine.nodeCount()).toArray(), engine.nodeCount());
      }
    }
    if (this == AMENDED) {
      engine.amend(new Amendment(List.of(0, 33, 34), List.of()));
      engine.completeNext();
      engine.completeNext();
    }
    return engine;
  }

  private static void withdrawFromEveryFourth(
      Engine engine, Map<Long, List<int[]>> members, long first) {
    for (long color = first; color <= COLORS; color += 4) {
      List<int[]> others = members.get(color);
      int[] leaving = others.remove(0);
      Streams.withdraw(engine, color, leaving, others);
    }
  }
}
