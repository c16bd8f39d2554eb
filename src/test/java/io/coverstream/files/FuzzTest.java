package io.coverstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import io.coverstream.files.text.Format;
import io.coverstream.files.text.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FuzzTest {
  private static final List<String> PIECES =
      List.of(
          ",",
          ";",
          "\t",
          " ",
          "|",
          "\n",
          "\r",
          "\"",
          "'",
          "#",
          "%",
          "[",
          "]",
          "{",
          "}",
          "(",
          ")",
          ":",
          "\\",
          "0",
          "1",
          "-1",
          "1e9",
          "99999999999999999999",
          "id",
          "edge",
          "node",
          "nodes",
          "item1",
          "p hs ",
          "c ",
          "é",
          "null",
          "sep=;\n",
          "---");
  private static final List<String> FLAGS =
      List.of(
          "no-header",
          "skip=1",
          "skip=99",
          "separator=;",
          "separator= ",
          "list-separator=|",
          "edge-column=1",
          "edge-column=id",
          "node-column=2",
          "node-column=nodes",
          "comments=",
          "transpose",
          "marks=1,tea",
          "min-level=1",
          "mark-column=3",
          "edge-column=none",
          "node-column=1-2",
          "node-column=/nodes/0",
          "min-degree=2",
          "nodes=1,tea",
          "encoding=UTF-16");

  private static final List<List<String>> NAMES =
      List.of(
          List.of("1", "2", "3", "4", "5", "10", "12"),
          List.of("a", "b", "c", "x", "y", "t", "n"),
          List.of("n1", "n2", "item1", "item2", "node3", "é"),
          List.of("whole milk", "rye bread", "tea", "O'Brien", "7\" pie", "crème fraîche"));

  @ParameterizedTest
  @EnumSource
  void aDamagedFileIsReadSoundlyOrRefusedByName(Format format) {
    Random random = new Random(format.name().hashCode());
    int rounds = Integer.getInteger("fuzz.rounds", 200);
    int refused = 0;
    for (int round = 0; round < rounds; round++) {
      byte[] bytes = damage(Samples.TEXTS.get(format), random);
      List<String> flags = new ArrayList<>();
      if (random.nextBoolean()) {
        flags.add(
            "format=" + (random.nextBoolean() ? format : pick(List.of(Format.values()), random)));
      }
      while (random.nextInt(3) == 0) {
        flags.add(pick(FLAGS, random));
      }
      try {
        Read read = Read.bytes("fuzz", bytes, flags.toArray(String[]::new));
        // The core refuses names that are empty, repeated, too long or not Unicode.
        assertThat(read.nodes().isEmpty() ? 0 : NodeNames.of(read.nodes()).size())
            .isEqualTo(read.nodes().size());
      } catch (InputException e) {
        assertThat(e.getMessage()).startsWith("fuzz").doesNotContain("Exception");
        // Only an offered command, and what it gives, may follow on further lines.
        assertThat(e.getMessage().lines().skip(1)).allMatch(line -> line.startsWith("  "));
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(flags + " " + Text.printable(new String(bytes, UTF_8)), e);
      }
    }
    assertThat(refused).isBetween(1, rounds - 1);
  }

  private static byte[] damage(String sample, Random random) {
    StringBuilder text = new StringBuilder(sample);
    do {
      int at = random.nextInt(text.length() + 1);
      int end = Math.min(text.length(), at + (random.nextInt(8) == 0 ? 200 : random.nextInt(6)));
      switch (random.nextInt(3)) {
        case 0 -> text.delete(at, end);
        case 1 -> text.insert(random.nextInt(at + 1), text.substring(at, end));
        default -> text.insert(at, pick(PIECES, random));
      }
    } while (random.nextInt(3) > 0);
    byte[] bytes = text.toString().getBytes(UTF_8);
    if (bytes.length > 0 && random.nextInt(8) == 0) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
    }
    return bytes;
  }

  /** The worst fault is a wrong reading with no error, so the right answer is known here. */
  @ParameterizedTest
  @EnumSource(names = {"LINES", "CSV", "PAIRS", "LIST", "MATRIX", "JSONL"})
  void aRandomHypergraphIsReadBackOrRefusedButNeverMisread(Format format) {
    Random random = new Random(format.name().hashCode());
    int rounds = Integer.getInteger("fuzz.rounds", 200) / 2;
    int refused = 0;
    for (int round = 0; round < rounds; round++) {
      List<String> names =
          new ArrayList<>(pick(format == Format.LINES ? NAMES.subList(0, 3) : NAMES, random));
      Collections.shuffle(names, random);
      List<String> nodes = names.subList(0, 2 + random.nextInt(names.size() - 1));
      List<List<String>> edges = new ArrayList<>();
      for (int i = 1 + random.nextInt(12); i > 0; i--) {
        edges.add(
            random
                .ints(1 + random.nextInt(4), 0, nodes.size())
                .mapToObj(nodes::get)
                .distinct()
                .sorted()
                .toList());
      }
      edges.add(random.nextInt(edges.size()), nodes.stream().sorted().toList());
      String text = write(format, nodes, edges, pick(List.of(",", ";", "\t"), random));
      try {
        assertThat(Read.text(text).edges())
            .as(text)
            .isEqualTo(
                IntStream.range(0, edges.size())
                    .mapToObj(i -> (i + 1) + ":" + String.join(",", edges.get(i)))
                    .toList());
      } catch (InputException e) {
        assertThat(e.getMessage()).as(text).contains("--");
        refused++;
      }
    }
    assertThat(refused).isLessThan(rounds / 20);
  }

  private static String write(
      Format format, List<String> nodes, List<List<String>> edges, String separator) {
    List<String> lines = new ArrayList<>();
    switch (format) {
      case PAIRS -> lines.add("edge" + separator + "node");
      case LIST -> lines.add("id" + separator + "nodes");
      case MATRIX -> lines.add("id" + separator + String.join(separator, nodes));
      default -> {}
    }
    for (int i = 0; i < edges.size(); i++) {
      List<String> edge = edges.get(i);
      String id = (i + 1) + separator;
      switch (format) {
        case LINES -> lines.add(String.join(" ", edge));
        case CSV -> lines.add(String.join(separator, edge));
        case PAIRS -> edge.forEach(node -> lines.add(id + node));
        case LIST -> lines.add(id + String.join("|", edge));
        case MATRIX ->
            lines.add(
                id
                    + nodes.stream()
                        .map(n -> edge.contains(n) ? "1" : "0")
                        .collect(Collectors.joining(separator)));
        default ->
            lines.add(
                edge.stream().map(n -> '"' + n.replace("\"", "\\\"") + '"').toList().toString());
      }
    }
    return String.join("\n", lines);
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
