package io.coverstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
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
    try (EdgeSource source = EdgeSource.open(name, in, options(flags), false, read -> {});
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

  static String show(Edge edge) {
    return edge.id() + ":" + edge.nodes().stream().sorted().collect(Collectors.joining(","));
  }

  /** Takes flags such as {@code format=csv}, {@code no-header} and {@code nodes=a,b}. */
  static ReadOptions options(String... flags) {
    Map<String, String> given = new HashMap<>();
    for (String flag : flags) {
      String[] parts = flag.split("=", 2);
      given.put(parts[0], parts.length == 2 ? parts[1] : "");
    }
    Function<String, Optional<String>> take = name -> Optional.ofNullable(given.remove(name));
    ReadOptions options =
        new ReadOptions(
            take.apply("format").map(Format::named).orElse(null),
            take.apply("encoding").map(Charset::forName).orElse(null),
            take.apply("separator").map(s -> s.charAt(0)).orElse(null),
            take.apply("list-separator").map(s -> s.charAt(0)).orElse(null),
            take.apply("edge-column").orElse(null),
            take.apply("node-column").orElse(null),
            take.apply("no-header").isPresent(),
            take.apply("skip").map(Integer::valueOf).orElse(0),
            take.apply("comments").orElse(null),
            take.apply("nodes").map(s -> List.of(s.split(","))).orElse(null),
            take.apply("min-degree").map(Long::valueOf).orElse(0L));
    assertThat(given).as("unknown flags").isEmpty();
    return options;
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
