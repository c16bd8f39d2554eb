package io.coverstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.coverstream.testing.JobProcess;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Only a process of its own has a real standard output to fail. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FailedWriteTest {
  private static final File FULL = new File("/dev/full");

  @TempDir Path dir;
  private Process process;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "generate uniform",
        "generate uniform --edges 1",
        "color edges.txt --covers covers.csv",
        "compare edges.txt"
      })
  void aFullDiskIsNamedOnce(String command) throws Exception {
    assumeTrue(FULL.exists());
    Files.writeString(dir.resolve("edges.txt"), "a b\nb a\n");

    start(command, Redirect.to(FULL));

    assertThat(process.waitFor()).isEqualTo(1);
    assertThat(dir.resolve("err")).content().containsOnlyOnce("Cannot write to standard output");
  }

  @Test
  void aClosedPipeEndsALongStreamQuietly() throws Exception {
    start("generate uniform --edges 1000000000", Redirect.PIPE);

    assertThat(process.inputReader(UTF_8).readLine()).isNotEmpty();
    process.getInputStream().close();

    assertThat(process.waitFor()).isZero();
    assertThat(dir.resolve("err")).isEmptyFile();
  }

  @AfterEach
  void endTheProcess() {
    if (process != null) {
      process.destroyForcibly();
    }
  }

  private void start(String words, Redirect output) throws IOException {
    List<String> command = new ArrayList<>(List.of(JobProcess.JAVA, "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(words.split(" ", -1)));
    process =
        new ProcessBuilder(command)
            .directory(dir.toFile())
            .redirectOutput(output)
            .redirectError(dir.resolve("err").toFile())
            .start();
  }
}
