package io.coverstream.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.settings.TopicNames;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * One hypergraph's seeded, endless stream.
 *
 * @param misplaced whether its producer picks the wrong partition, as librdkafka would
 */
record Feed(String id, String policy, int nodes, boolean hasIds, boolean misplaced, long seed) {
  /** The hypergraph whose edges wait for their definition through the first faults. */
  static final String LATE = "late";

  private static final long KNOWN_DEGREE = 2_000;

  /** Long ids fill the journal, so that checkpoints come often at a low rate of edges. */
  private static final String PADDING = "-".repeat(150);

  static List<Feed> all(long seed) {
    return List.of(
        new Feed("guarded", "guarded", 200, true, false, seed),
        new Feed("guarded-misplaced", "guarded", 60, true, true, seed + 1),
        new Feed("guarded-no-ids", "guarded", 400, false, false, seed + 2),
        new Feed(LATE, "guarded", 30, true, true, seed + 7),
        new Feed("det", "det", 50, true, false, seed + 3),
        new Feed("greedy-misplaced", "greedy", 100, true, true, seed + 4),
        new Feed("random", "random", 40, true, false, seed + 5),
        new Feed("known-degree", "known-degree", 80, true, false, seed + 6));
  }

  byte[] key() {
    return id.getBytes(UTF_8);
  }

  int partition(int partitions) {
    return (TopicNames.partitionOf(key(), partitions) + (misplaced ? 1 : 0)) % partitions;
  }

  Hypergraph definition() {
    Long degree = policy.equals("known-degree") ? KNOWN_DEGREE : null;
    return new Hypergraph(List.of(), nodes, policy, null, null, degree, false);
  }

  /** Returns the edge at a position, from 1. */
  Hyperedge edge(long position) {
    Random random = new Random(new Random(seed).nextLong() ^ (position * 0x9E3779B97F4A7C15L));
    List<CharSequence> names = new ArrayList<>();
    for (int left = 1 + random.nextInt(nodes / 3); left > 0; left--) {
      names.add(Integer.toString(1 + random.nextInt(nodes)));
    }
    return new Hyperedge(hasIds ? nameOf(position) : null, names);
  }

  String nameOf(long position) {
    return hasIds ? "e" + position + PADDING : "#" + position;
  }

  /** Writes the first edges to files, and returns the command that colors them with no Kafka. */
  List<String> colorCommand(Path dir, long edges) throws IOException {
    Path file = dir.resolve(id + ".txt");
    try (Writer out = Files.newBufferedWriter(file)) {
      for (long position = 1; position <= edges; position++) {
        out.append(String.join(" ", edge(position).getNodes())).append('\n');
      }
    }
    Path names =
        Files.write(
            dir.resolve(id + "-nodes.txt"),
            IntStream.rangeClosed(1, nodes).mapToObj(Integer::toString).toList());
    List<String> command =
        new ArrayList<>(
            List.of(
                "color",
                file.toString(),
                "--format=lines",
                "--nodes=" + names,
                "--policy=" + policy));
    if (definition().getKnownDegree() != null) {
      command.add("--known-degree=" + KNOWN_DEGREE);
    }
    return command;
  }
}
