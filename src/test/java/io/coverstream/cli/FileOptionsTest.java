package io.coverstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class FileOptionsTest {
  private static final String CASES = "src/test/resources/io/coverstream/files/cases/";
  private static final Pattern SHELL_WORD = Pattern.compile("(?:'[^']*'|\\\\'|[^ ])+");

  @TempDir Path directory;

  private static Cli color(String file, String flags) {
    List<String> args = new ArrayList<>(List.of("color", file));
    args.addAll(flags == null ? List.of() : List.of(flags.split(" ")));
    return Cli.run(args);
  }

  /**
   * Runs each command that was printed, checks that it gives what was promised, and counts them.
   */
  private static int paste(Cli result) {
    List<String> lines = result.err().lines().toList();
    int commands = 0;
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).startsWith("  coverstream ")) {
        List<String> words =
            SHELL_WORD
                .matcher(lines.get(i))
                .results()
                .skip(1)
                .map(word -> word.group().replaceAll("'([^']*)'|\\\\(')", "$1$2"))
                .toList();
        String counts = lines.get(i + 1).strip().replaceFirst("\\. An edge.*", ".");
        assertThat(Cli.run(words).succeeded().err())
            .contains(": " + counts)
            .doesNotContain("Warning");
        commands++;
      }
    }
    return commands;
  }

  @ParameterizedTest
  @CsvFileSource(files = CASES + "expected.csv", numLinesToSkip = 1)
  void eachKindOfFileIsReadOrRefused(
      String file, String flags, String nodes, String edges, String minDegree) {
    Cli result = color(CASES + file, flags);
    if (nodes == null) {
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).containsAnyOf("Matrix Market", "ARFF", "a header with no rows");
      return;
    }
    String counts = nodes + " nodes, " + edges + " edges, minimum degree δ = " + minDegree + ".";
    assertThat(result.succeeded().err()).contains(": " + counts).doesNotContain("Warning");
    // With no flags, it is read the same or refused with commands that work.
    Cli bare = color(CASES + file, null);
    assertThat(bare.status() == 0 ? bare.err().contains(": " + counts) : paste(bare) > 0)
        .as(bare.err())
        .isTrue();
  }

  @Test
  void printedCommandsKeepTheUsersFlagsAndQuoteTheirText() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("Bo's rota.csv"),
            "Name,Mon,Tue\nAnn,-$(x),-$(x)\nBo,\"it's, ok\",\"it's, ok\"\nCy,-$(x),\n");
    Cli result = Cli.run("color", "--policy", "greedy", "--", file.toString());
    assertThat(result.err())
        .contains("coverstream color --policy greedy --marks='-$(x)' -- '", "Bo'\\''s rota.csv'");
    assertThat(paste(result)).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "header_name_skill.csv,--marks x",
    "header_name_skill.csv,--sheet 1",
    "matrix_ticks.csv,--min-level 1",
    "matrix_ticks.csv,--mark-column 2",
    "matrix_ticks.csv,--list-separator ;",
    "dict_of_lists.json,--no-header",
    "dict_of_lists.json,--comments !",
    "dict_of_lists.json,--edge-column x"
  })
  void aFlagWithNoEffectGetsAWarning(String file, String flags) {
    assertThat(color(CASES + file, flags).succeeded().err())
        .contains("Warning: " + flags.replaceFirst(" .*", "") + " has no effect");
  }

  @Test
  void aMarkThatNeverOccursGetsAWarning() {
    assertThat(color(CASES + "matrix_maybe.csv", "--marks Yes,Mabye").succeeded().err())
        .contains("Warning: --marks lists 'mabye'");
  }
}
