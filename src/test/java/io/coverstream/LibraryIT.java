package io.coverstream;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Installs the library in the local Maven repository, and builds and runs examples/embedded. */
@Tag("interop")
@Timeout(600)
class LibraryIT {
  @TempDir Path dir;

  @Test
  void aSeparateProjectRunsTheCoreTheAvroClassesAndTheTopologyWithoutTheBroker() throws Exception {
    Path libraries = dir.resolve("classpath");
    maven("-Dquick", "jar:jar", "install:install");
    maven(
        "-f",
        "examples/embedded",
        "compile",
        "dependency:build-classpath",
        "-Dmdep.outputFile=" + libraries);
    String classpath = Files.readString(libraries);
    assertThat(classpath)
        .contains("coverstream-1.0.0.jar", "kafka-streams")
        .doesNotContain("kafka_2.13", "kafka-server", "scala", "picocli", "slf4j-simple");

    Deployment cluster = new Deployment(2);
    CoverstreamTopology.prepareTopics(cluster.settings());
    Path file = Files.writeString(dir.resolve("edges.txt"), "a b\nb\n");
    cluster.cli("send", file.toString(), "--hypergraph", "h", "--define").succeeded();
    List<String> command = new ArrayList<>(List.of(JobProcess.JAVA, "-cp"));
    command.add("examples/embedded/target/classes" + File.pathSeparator + classpath);
    command.addAll(List.of("example.Embedded", "state.dir=" + dir.resolve("state")));
    cluster.settings().forEach((key, value) -> command.add(key + "=" + value));
    Process example = start(command);
    try {
      assertThat(cluster.awaitAssignments(2)).hasSize(2);
      example.getOutputStream().close();
      assertSucceeds(example);
      assertThat(log()).content().contains("Covers: 1", "\"id\": \"ann\"");
    } finally {
      example.destroyForcibly();
    }
  }

  private void maven(String... args) throws Exception {
    List<String> command = new ArrayList<>(List.of("mvn", "-B", "-q"));
    command.addAll(List.of(args));
    assertSucceeds(start(command));
  }

  private Process start(List<String> command) throws Exception {
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(log().toFile())
        .start();
  }

  private void assertSucceeds(Process process) throws Exception {
    int status = process.waitFor();
    assertThat(status).as(Files.readString(log())).isZero();
  }

  private Path log() {
    return dir.resolve("log");
  }
}
