package io.coverstream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.testing.JobProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the console blocks of the docs as written, but on free ports, and compares their output. */
@Tag("interop")
@Timeout(300)
class WalkthroughIT {
  private static final Pattern STEP = Pattern.compile("(?m)^\\$ (.*)\\n((?:(?!\\$ |```).*\\n)*)");

  @TempDir Path dir;

  @Test
  void theManualsExamplesRunAsWritten() throws Exception {
    for (String linked : List.of("bin", "examples", "target")) {
      Files.createSymbolicLink(dir.resolve(linked), Path.of(linked).toAbsolutePath());
    }
    List<String> command = List.of("dev", "--kafka-port=0", "--registry-port=0", "--http-port=0");
    try (JobProcess dev = JobProcess.start(dir, command)) {
      dev.awaitLog("Ready");
      String kafka = dev.awaitLog("Kafka: +(\\S+)");
      String registry = dev.awaitLog("Schema registry: +(\\S+)");
      Map<String, String> environment =
          Map.of(
              "COVERSTREAM_BOOTSTRAP_SERVERS",
              kafka,
              "BOOTSTRAP_SERVERS",
              kafka,
              "COVERSTREAM_SCHEMA_REGISTRY_URL",
              registry,
              "SCHEMA_REGISTRY_URL",
              registry,
              "COVERSTREAM_HTTP_PORT",
              dev.awaitLog("Dashboard: +http://[0-9.]+:([0-9]+)"),
              "HOME",
              dir.toString(),
              "JAVA_OPTS",
              "-XX:TieredStopAtLevel=1");

      assertThat(follow("docs/walkthrough.md", environment)).hasSize(10);
      for (String page :
          List.of("README.md", "docs/fit.md", "docs/install.md", "docs/quality.md")) {
        assertThat(follow(page, environment)).isNotEmpty();
      }
    }
  }

  /** Returns the commands that it ran. */
  private List<String> follow(String page, Map<String, String> environment) throws Exception {
    List<String> commands = new ArrayList<>();
    for (Matcher step = STEP.matcher(Files.readString(Path.of(page))); step.find(); ) {
      Path errors = dir.resolve("errors");
      ProcessBuilder shell =
          new ProcessBuilder("bash", "-o", "pipefail", "-c", step.group(1))
              .directory(dir.toFile())
              .redirectError(errors.toFile());
      shell.environment().putAll(environment);
      Process process = shell.start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      int status = process.waitFor();
      assertThat(status).as("%s%n%s", step.group(1), Files.readString(errors)).isZero();
      if (!step.group(2).isEmpty()) {
        assertThat(output).as(step.group(1)).isEqualTo(step.group(2));
      }
      commands.add(step.group(1));
    }
    return commands;
  }
}
