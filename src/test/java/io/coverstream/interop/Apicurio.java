package io.coverstream.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real Apicurio registry, in memory and on loopback. */
final class Apicurio implements AutoCloseable {
  private static final Pattern LISTENING = Pattern.compile("Listening on: (http://127.0.0.1:\\d+)");

  private final Process process;
  private final Path log;

  Apicurio(Path dir) throws IOException {
    log = dir.resolve("apicurio.log");
    process =
        new ProcessBuilder(
                JobProcess.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx512m",
                "-Djava.io.tmpdir=" + dir,
                "-Dquarkus.http.host=127.0.0.1",
                "-Dquarkus.http.port=0",
                "-jar",
                Program.installed("apicurio/runner.jar").toString())
            .directory(dir.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  /** Waits for it to start, and returns where it serves Confluent's API. */
  String url() throws IOException {
    await()
        .atMost(Deployment.PATIENCE)
        .until(() -> !process.isAlive() || LISTENING.matcher(Files.readString(log)).find());
    Matcher address = LISTENING.matcher(Files.readString(log));
    assertThat(address.find()).as("Apicurio started:%n%s", Files.readString(log)).isTrue();
    return address.group(1) + "/apis/ccompat/v6";
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
