package io.coverstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.coverstream.core.engine.Requirements;
import io.coverstream.files.text.Flag;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

/** Reads text for a test, and shows the result as {@code id:node,node} with nodes sorted. */
record Read(
    List<String> nodes, List<String> edges, String report, String fingerprint, long minDegree) {
  static Read text(String text, String... flags) {
    return bytes("test", text.getBytes(UTF_8), flags);
  }

  static Read named(String name, String text, String... flags) {
    return bytes(name, text.getBytes(UTF_8), flags);
  }

  static Read bytes(String name, byte[] bytes, String... flags) {
    return stream(name, new ByteArrayInputStream(bytes), flags);
  }

  static Read stream(String name, InputStream in, String... flags) {
    try (EdgeSource source =
            EdgeSource.open(name, in, options(flags), EdgeSource.Pace.WHOLE, read -> {});
        EdgeFile file = source.check()) {
      List<String> edges = new ArrayList<>();
      file.forEach(edge -> edges.add(show(edge)));
      assertThat(file.edges()).isEqualTo(edges.size());
      List<String> report = new ArrayList<>(file.report());
      report.addAll(file.isHeldBack() ? file.advice() : List.of());
      return new Read(
          file.nodes().stream().sorted().toList(),
          edges,
          String.join("\n", report),
          file.fingerprint(),
          file.minDegree());
    }
  }

  static String show(FileEdge edge) {
    return edge.id() + ":" + edge.nodes().stream().sorted().collect(Collectors.joining(","));
  }

  /** Takes flags such as {@code format=csv}, {@code no-header} and {@code nodes=a,b}. */
  static ReadOptions options(String... flags) {
    Map<Flag, String> given = new EnumMap<>(Flag.class);
    List<String> nodes = null;
    long minDegree = 0;
    for (String flag : flags) {
      String[] parts = flag.split("=", 2);
      String value = parts.length == 2 ? parts[1] : "";
      switch (parts[0]) {
        case "nodes" -> nodes = List.of(value.split(","));
        case "min-degree" -> minDegree = Long.parseLong(value);
        default ->
            given.put(Flag.valueOf(parts[0].toUpperCase(Locale.ROOT).replace('-', '_')), value);
      }
    }
    return new ReadOptions(
        given, nodes, minDegree, all -> Requirements.plain(all.size()), Read::command);
  }

  private static String command(Map<Flag, String> flags) {
    return flags.entrySet().stream()
        .map(flag -> (flag.getKey() + " " + flag.getValue()).strip())
        .collect(Collectors.joining(" ", "read ", ""));
  }

  /** Returns the flags of the commands that a refusal offers. */
  static List<String> offered(String text, String... flags) {
    InputException refusal = assertThrows(InputException.class, () -> text(text, flags));
    return commandsIn(refusal.getMessage());
  }

  static List<String> commandsIn(String message) {
    return message
        .lines()
        .filter(line -> line.startsWith("  read "))
        .map(line -> line.substring(7))
        .toList();
  }

  static void assertRefused(String text, String expected, String... flags) {
    assertThatThrownBy(() -> text(text, flags))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(expected);
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toByteArray();
  }
}
