package io.coverstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.coverstream.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Loads the script in bash, and asks it for completions as the Tab key does. */
class CompletionCommandTest {
  private static final Path BASH = Path.of("/bin/bash");

  /** With no match, bash offers file names, unless the script has turned that off. */
  private static final String PRESS_TAB =
      """
      source ./completion.bash
      read -r -a COMP_WORDS <<<"$1"
      COMP_LINE=$1 COMP_POINT=${#1} COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
      [[ $(complete -p coverstream) =~ -F\\ ([^ ]+) ]] || exit 1
      files=yes
      compopt() { [ "$*" != '+o default' ] || files=; }
      "${BASH_REMATCH[1]}"
      [ ${#COMPREPLY[@]} != 0 ] || [ -z "$files" ] || compgen -f -- "${COMP_WORDS[COMP_CWORD]}"
      printf '%s\\n' "${COMPREPLY[@]}"
      """;

  @TempDir Path dir;

  @BeforeEach
  void saveTheScript() throws IOException {
    assumeTrue(Files.isExecutable(BASH), "needs bash");
    Files.writeString(dir.resolve("completion.bash"), Cli.run("completion").succeeded().out());
  }

  @Test
  void completesCommands() throws Exception {
    assertThat(complete("coverstream comp")).containsExactlyInAnyOrder("compare", "completion");
  }

  @Test
  void completesTheFlagsOfTheCommandThatWasTyped() throws Exception {
    assertThat(complete("coverstream watch covers --from")).containsExactly("--from-beginning");
    assertThat(complete("coverstream dev --kafka")).containsExactly("--kafka-port");
    assertThat(complete("coverstream watch covers --kafka")).isEmpty();
  }

  @Test
  void completesFileNames() throws Exception {
    Files.createFile(dir.resolve("staff.properties"));

    assertThat(complete("coverstream run --config sta")).containsExactly("staff.properties");
    assertThat(complete("coverstream color sta")).containsExactly("staff.properties");
  }

  private List<String> complete(String line) throws Exception {
    Process bash =
        new ProcessBuilder(BASH.toString(), "-c", PRESS_TAB, "bash", line)
            .directory(dir.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String words = new String(bash.getInputStream().readAllBytes(), UTF_8);
    assertThat(bash.waitFor()).as("the script registers a function").isZero();
    return words.lines().filter(word -> !word.isEmpty()).toList();
  }
}
