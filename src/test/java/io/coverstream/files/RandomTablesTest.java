package io.coverstream.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.files.text.InputException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Reads tables of every kind, in mixtures that no single example has. */
class RandomTablesTest {
  private static final int TABLES = 1_000;

  @Test
  void aTableIsReadRightOrRefusedOrDoubtedAndMostAreReadRight() {
    int right = 0;
    for (int seed = 0; seed < TABLES; seed++) {
      RandomTable table = new RandomTable(seed);
      try {
        Read read = table.read(List.of());
        if (table.isMeantBy(read)) {
          right++;
        } else {
          assertThat(offeredReadings(table, read.report()))
              .as("seed %d%n%s%s", seed, table.text, read.report())
              .anyMatch(table::isMeantBy);
        }
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageStartingWith("table.csv, line ");
        assertThat(offeredReadings(table, refusal.getMessage()))
            .allMatch(read -> !read.edges().isEmpty());
      }
    }

    assertThat(right).isGreaterThan(TABLES * 8 / 10);
  }

  private static List<Read> offeredReadings(RandomTable table, String message) {
    return Read.commandsIn(message).stream()
        .map(
            command ->
                Stream.of(command.substring(2).split(" --"))
                    .map(flag -> flag.replaceFirst(" ", "="))
                    .toList())
        .map(table::read)
        .toList();
  }
}
