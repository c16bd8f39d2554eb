package io.coverstream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs a copy of the launcher, with a Maven that prints its arguments and fails. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String CONFLUENTS =
      "io/confluent/kafka/serializers/KafkaAvroSerializer.class";

  @TempDir Path root;

  @BeforeEach
  void copyTheLauncher() throws IOException {
    for (String folder : List.of("bin", "src/main", "schemas", "target")) {
      Files.createDirectories(root.resolve(folder));
    }
    for (String file : List.of("bin/coverstream", "bin/build.sh")) {
      Files.copy(Path.of(file), root.resolve(file));
    }
    Files.createFile(root.resolve("pom.xml"));
    Path maven = Files.writeString(root.resolve("bin/mvn"), "#!/bin/sh\necho mvn \"$@\"\nexit 1\n");
    assertThat(maven.toFile().setExecutable(true)).isTrue();
  }

  private void leaveAStaleJarWith(String entry) throws IOException {
    Path jar = root.resolve("target/coverstream.jar");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry(entry));
    }
    Files.setLastModifiedTime(jar, FileTime.fromMillis(0));
  }

  private String launch() throws IOException {
    ProcessBuilder launcher =
        new ProcessBuilder("bash", root.resolve("bin/coverstream").toString());
    launcher.environment().put("JAVA_HOME", System.getProperty("java.home"));
    launcher
        .environment()
        .put("PATH", root.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    return new String(
        launcher.redirectErrorStream(true).start().getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void aStaleJarIsRebuiltWithTheProfileThatItHadEvenAfterAFailedBuild() throws IOException {
    assertThat(launch()).contains("mvn -B").doesNotContain("-Pconfluent");

    leaveAStaleJarWith(CONFLUENTS);
    assertThat(launch()).contains("-Pconfluent");
    assertThat(root.resolve("target/coverstream.jar")).doesNotExist();
    assertThat(launch()).contains("-Pconfluent");

    leaveAStaleJarWith("io/coverstream/cli/Main.class");
    assertThat(launch()).contains("mvn -B").doesNotContain("-Pconfluent");
  }
}
