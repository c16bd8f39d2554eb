package io.coverstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What needs a process of its own: real pipes and a small heap. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ColorProcessTest {
  @TempDir Path directory;
  private Process process;

  private void start(String... flags) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx32m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), Main.class.getName(), "color", "-"));
    command.addAll(List.of(flags));
    process = new ProcessBuilder(command).redirectError(directory.resolve("err").toFile()).start();
  }

  private String err() throws IOException {
    return Files.readString(directory.resolve("err"));
  }

  private String nodes() throws IOException {
    return Files.writeString(directory.resolve("nodes"), "a\nb\n").toString();
  }

  /** Writes from another thread, until the pieces run out or the process stops reading. */
  private void feed(String start, LongFunction<String> piece, long pieces) {
    new Thread(
            () -> {
              try (Writer in = process.outputWriter(UTF_8)) {
                in.write(start);
                for (long i = 0; i < pieces; i++) {
                  in.write(piece.apply(i));
                }
              } catch (IOException e) {
                // The process has ended, which the test checks.
              }
            })
        .start();
  }

  @AfterEach
  void endTheProcess() {
    process.destroyForcibly();
  }

  @ParameterizedTest
  @ValueSource(strings = {"lines", "list", "matrix", "pairs"})
  void aStreamOfKnownNodesMayEndWithNoEdge(String format) throws Exception {
    start("--nodes", nodes(), "--format", format);
    process.getOutputStream().close();

    assertThat(process.waitFor()).isZero();
    assertThat(err()).contains("made 0 covers");
  }

  @Test
  void eachLineIsAnsweredBeforeTheNextIsWritten() throws Exception {
    start("--nodes", nodes(), "--policy", "greedy");
    Writer in = process.outputWriter(UTF_8);
    BufferedReader out = process.inputReader(UTF_8);
    in.append("a\n").flush();
    assertThat(out.readLine()).startsWith("edge,color");
    assertThat(out.readLine()).isEqualTo("1,1,1,1,1");
    in.append("stranger\nb a\r").flush();
    assertThat(out.readLine()).isEqualTo("3,1,2,1,0");
    in.close();
    assertThat(process.waitFor()).isZero();
    assertThat(err()).contains("'stranger'", "made 1 cover");
  }

  @Test
  void aClosedPipeEndsAnEndlessStreamQuietly() throws Exception {
    start("--nodes", nodes());
    feed("", i -> "a b\n", Long.MAX_VALUE);
    process.inputReader(UTF_8).readLine();
    process.getInputStream().close();
    assertThat(process.waitFor()).isZero();
    assertThat(err().lines()).hasSize(1);
  }

  @Test
  void idsThatWouldOverflowTheHeapDoNot() throws Exception {
    start("--policy", "greedy");
    feed("id,nodes\n", i -> "an-id-that-is-rather-long-" + i + ",a b\n", 400_000);
    assertThat(process.inputReader(UTF_8).lines().count()).isEqualTo(400_001);
    assertThat(process.waitFor()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "``|word|line 1: the line is longer",
        "a,b~\"|open~|line 2: a quote is not closed",
        "[\"|text|too long",
        "p hs 2000000000 2000000000~|1~|line 1: the header claims",
        "``|%d-is-a-new-node~|give Java more"
      })
  void endlessInputIsRefusedUnderASmallHeap(String start, String piece, String message)
      throws Exception {
    start();
    feed(
        start.replace('~', '\n'),
        i -> piece.replace('~', '\n').replace("%d", "n" + i),
        Long.MAX_VALUE);
    assertThat(process.waitFor()).isEqualTo(2);
    assertThat(err()).contains("standard input", message).doesNotContain("\tat ");
  }
}
