package io.coverstream.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.local.EmbeddedRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Keeps the stored bytes from changing by accident. After a deliberate change, save a new directory
 * with {@link SavedScenario#main} and point {@link #NEWEST} at it.
 */
class WrittenRowsTest {
  private static final Path NEWEST = Path.of("src/test/resources/stored/v3/scenarios");

  @ParameterizedTest
  @EnumSource
  void todaysRowsAreTheNewestSavedOnes(SavedScenario scenario, @TempDir Path dir)
      throws IOException {
    try (EmbeddedRegistry registry = SavedScenario.startRegistry(NEWEST, dir)) {
      assertThat(comparable(scenario.write(registry))).isEqualTo(comparable(scenario.read(NEWEST)));
    }
  }

  /** The index of ids has a random seed, so only the keys and versions of its rows repeat. */
  private static List<String> comparable(List<String> rows) {
    return rows.stream().map(row -> row.replaceFirst("^(edges ..04\\w* ..).*", "$1")).toList();
  }
}
