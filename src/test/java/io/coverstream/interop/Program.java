package io.coverstream.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.testing.Deployment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs other people's programs, which .ci/install-clients puts in place. */
final class Program {
  private Program() {}

  static Path installed(String name) {
    String cache = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    Path path =
        (cache.isEmpty() ? Path.of(home, ".cache") : Path.of(cache))
            .resolve("coverstream-ci")
            .resolve(name);
    assertThat(path).as("what .ci/install-clients installs").exists();
    return path;
  }

  /** Runs a command to its successful end, and returns the lines of its standard output. */
  static List<String> run(Path dir, Map<String, String> environment, String... command)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile(dir, "out", ".txt");
    Path err = Files.createTempFile(dir, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());
    builder.environment().put("no_proxy", "127.0.0.1,localhost");
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      boolean ended = process.waitFor(Deployment.PATIENCE.toSeconds(), TimeUnit.SECONDS);
      assertThat(ended ? process.exitValue() : null)
          .as("exit status, after:%n%s%s", Files.readString(out), Files.readString(err))
          .isZero();
      return Files.readAllLines(out);
    } finally {
      process.destroyForcibly();
    }
  }
}
