package io.coverstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The runnable jar in a process of its own, with both its outputs in one log. */
public final class JobProcess implements AutoCloseable {
  public static final Path JAR = Path.of("target/coverstream.jar").toAbsolutePath();
  public static final String JAVA = Path.of(System.getProperty("java.home"), "bin/java").toString();

  /** As in bin/coverstream: JDK 24 and later would warn about a call inside the broker. */
  public static final String NO_UNSAFE_WARNING = "-Dsun.misc.unsafe.memory.access=allow";

  /** What {@code run} logs once it has its partitions. */
  public static final String RUNNING = "The job is RUNNING";

  /** Generous, since it only bounds a failing test. */
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Process process;
  private final Path log;

  private JobProcess(Process process, Path log) {
    this.process = process;
    this.log = log;
  }

  /** Starts a command, with its log and its temporary files in {@code dir}. */
  public static JobProcess start(Path dir, List<String> args) {
    return start(dir, List.of(), Map.of(), args);
  }

  public static JobProcess start(
      Path dir, List<String> jvmOptions, Map<String, String> environment, List<String> args) {
    return start(JAR, dir, jvmOptions, environment, args);
  }

  /** Starts a command of another runnable jar, such as that of an earlier release. */
  public static JobProcess start(
      Path jar,
      Path dir,
      List<String> jvmOptions,
      Map<String, String> environment,
      List<String> args) {
    List<String> all = new ArrayList<>(jvmOptions);
    all.addAll(List.of("-jar", jar.toString()));
    all.addAll(args);
    return java(dir, environment, all);
  }

  /** Starts any Java program, given the JVM's arguments. */
  public static JobProcess java(Path dir, List<String> args) {
    return java(dir, Map.of(), args);
  }

  private static JobProcess java(Path dir, Map<String, String> environment, List<String> args) {
    try {
      Path temp = Files.createDirectories(dir.resolve("tmp"));
      List<String> command = new ArrayList<>();
      // Tests start many short-lived JVMs on few cores.
      command.addAll(List.of(JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx1g"));
      command.addAll(List.of(NO_UNSAFE_WARNING, "-Djava.io.tmpdir=" + temp));

      command.addAll(args);
      Path log = Files.createTempFile(dir, "process-", ".log");
      ProcessBuilder builder =
          new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
      builder.environment().keySet().removeIf(name -> name.startsWith("COVERSTREAM_"));
      builder.environment().putAll(environment);
      return new JobProcess(builder.directory(dir.toFile()).start(), log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Process process() {
    return process;
  }

  public String log() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for the log to match, and returns the match's last group. Fails if the process ends. */
  public String awaitLog(String regex) {
    Pattern pattern = Pattern.compile(regex);
    await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .until(this::log, text -> pattern.matcher(text).find() || !process.isAlive());
    Matcher match = pattern.matcher(log());
    if (!match.find()) {
      throw new AssertionError("The process ended without logging " + regex + ":\n" + log());
    }
    return match.group(match.groupCount());
  }

  /** Waits for the process to end, and returns its exit status. */
  public int awaitExit() {
    try {
      if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
        throw new AssertionError("The process is still running:\n" + log());
      }
      return process.exitValue();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }

  /** Sends SIGTERM, and returns the exit status. */
  public int terminate() {
    process.destroy();
    return awaitExit();
  }

  /** Sends SIGKILL, and waits. */
  @Override
  public void close() {
    process.destroyForcibly();
    awaitExit();
  }
}
