package io.coverstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.settings.Settings;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.JobProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.common.utils.Utils;

/** One place where the job runs: a state directory, and the process that now uses it. */
final class Instance implements AutoCloseable {
  private static final String LOG_OF =
      "-Dorg.slf4j.simpleLogger.log.org.apache.kafka.streams.processor.internals.";
  private static final List<String> JVM_OPTIONS =
      List.of(
          "-Xmx256m", LOG_OF + "StoreChangelogReader=info", LOG_OF + "ProcessorStateManager=info");

  private final Deployment deployment;
  private final Path dir;
  private JobProcess process;
  private int starts;

  Instance(Deployment deployment, Path dir) {
    this.deployment = deployment;
    this.dir = dir;
  }

  /**
   * With tiny caches, every switch between hypergraphs decodes one from the store, and RocksDB
   * flushes often, so that a crash finds the stores saved up to different points.
   */
  void start(boolean tinyCaches) {
    starts++;
    List<String> command =
        deployment.command(
            "run",
            "--state-dir=" + dir.resolve("state"),
            "-Xclient.id=" + clientId(),
            "-Xcoverstream.cache.bytes=" + (tinyCaches ? 1 : 0),
            "-Xcoverstream.rocksdb.bytes=" + (tinyCaches ? 16 << 20 : 256 << 20));
    process = JobProcess.start(dir, JVM_OPTIONS, Map.of(), command);
  }

  /** Differs at each start, so that a dead member of the group is not taken for this one. */
  String clientId() {
    return dir.getFileName() + "-" + starts + "-job";
  }

  JobProcess process() {
    return process;
  }

  boolean isAlive() {
    return process.process().isAlive();
  }

  long timesLogged(String regex) {
    return Pattern.compile(regex).matcher(process.log()).results().count();
  }

  /** Streams names its transactions after the process id that it keeps in the state directory. */
  boolean owns(String transactionalId) throws IOException {
    String metadata = Files.readString(state().resolve("kafka-streams-process-metadata"));
    return Pattern.compile("[0-9a-f-]{36}")
        .matcher(metadata)
        .results()
        .anyMatch(processId -> transactionalId.contains(processId.group()));
  }

  boolean hasStoresOf(int partition) {
    return Files.isDirectory(state().resolve("0_" + partition).resolve("rocksdb"));
  }

  void loseState() throws IOException {
    Utils.delete(dir.resolve("state").toFile());
  }

  void signal(String name) throws IOException, InterruptedException {
    String command = "kill -" + name + " " + process.process().pid();
    assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).as(command).isZero();
  }

  void terminate() {
    assertThat(process.terminate()).as("status after SIGTERM; log:%n%s", process.log()).isZero();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() throws IOException {
    if (process != null) {
      process.close();
      // A killed JVM leaves its copy of RocksDB's library behind.
      Utils.delete(dir.resolve("tmp").toFile());
    }
  }

  private Path state() {
    return dir.resolve("state").resolve(Settings.parse(deployment.settings()).applicationId());
  }
}
