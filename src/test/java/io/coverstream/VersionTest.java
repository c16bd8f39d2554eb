package io.coverstream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.testing.Releases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every other mention of the version to pom.xml, and the guards to .ci/releases. */
class VersionTest {
  /** An image's tag, a jar's name, short coordinates, or what {@code --version} prints. */
  private static final Pattern IN_TEXT = Pattern.compile("\\bcoverstream[-: ](\\d+\\.\\d+\\.\\d+)");

  @Test
  void theManifestsExamplesAndDocsNameTheVersionOfTheBuild() throws IOException {
    List<String> mentions = new ArrayList<>();
    for (String root :
        List.of(
            "README.md", "CONTRIBUTING.md", "docker-compose.yml", "deploy", "docs", "examples")) {
      for (Path file : sourcesIn(root)) {
        String text = Files.readString(file, ISO_8859_1);
        Stream.of(IN_TEXT, Releases.COORDINATES)
            .flatMap(pattern -> pattern.matcher(text).results())
            .forEach(match -> mentions.add(file + " " + match.group(1)));
      }
    }

    assertThat(mentions)
        .allMatch(mention -> mention.endsWith(" " + Releases.CURRENT))
        .anyMatch(mention -> mention.contains("statefulset.yaml"))
        .anyMatch(mention -> mention.contains("pom.xml"));
  }

  @Test
  void theChangelogHasThisVersionAndThenEachRelease() throws IOException {
    List<String> versions = new ArrayList<>(Releases.earlier());
    versions.add(Releases.CURRENT);
    Collections.reverse(versions);

    assertThat(Files.readAllLines(Path.of("CHANGELOG.md")))
        .filteredOn(line -> line.startsWith("## "))
        .map(line -> line.substring(3))
        .doesNotHaveDuplicates()
        .isEqualTo(versions);
  }

  @ParameterizedTest
  @MethodSource("io.coverstream.testing.Releases#earlier")
  void eachReleaseHasItsApiComparedAndItsSchemasSaved(String version) {
    assertThat(Path.of("pom.xml")).content().contains("/releases/" + version + "/library.jar");
    String series = version.substring(0, version.lastIndexOf('.'));
    assertThat(Path.of("src/test/resources/io/coverstream/wire/schemas-" + series))
        .isNotEmptyDirectory();
  }

  private static List<Path> sourcesIn(String root) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(root))) {
      return files
          .filter(Files::isRegularFile)
          .filter(file -> !file.toString().matches(".*\\b(target|node_modules)\\b.*"))
          .toList();
    }
  }
}
