package io.coverstream.benchmark;

import io.coverstream.cli.Main;
import io.coverstream.testing.JobProcess;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;

/** A broker and a registry in a process of their own, and the way that runs are repeated. */
final class Bench implements AutoCloseable {
  final Path dir;
  private final int runs;
  private final Process stack;
  private final Map<String, String> settings;
  private int names;
  private List<List<double[]>> lastRounds = List.of();

  Bench(Map<String, String> given, int runs) throws IOException {
    this.runs = runs;
    dir = Files.createTempDirectory("coverstream-benchmark");
    stack =
        java(
            "1g",
            Main.class,
            List.of("dev", "--no-job", "--kafka-port=0", "--registry-port=0", "--dir=" + dir));
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    settings = new HashMap<>(given);
    BufferedReader lines = stack.inputReader();
    for (String key : List.of("bootstrap.servers", "schema.registry.url")) {
      String line = lines.readLine();
      if (line == null) {
        throw new IOException("the broker did not start");
      }
      settings.put(key, line.substring(line.lastIndexOf(' ') + 1));
    }
  }

  /** Starts a class of this class path in another JVM, whose standard output the caller reads. */
  static Process java(String heap, Class<?> main, List<String> args) throws IOException {
    List<String> command = new ArrayList<>();
    command.addAll(List.of(JobProcess.JAVA, "-Xmx" + heap, "-XX:+ExitOnOutOfMemoryError"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(args);
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  /** Returns settings that reach the cluster, for the caller to add to. */
  Map<String, String> settings() {
    return new HashMap<>(settings);
  }

  String newName() {
    return "bench" + ++names;
  }

  /**
   * Runs the sides in turn, first to warm up and then to measure.
   *
   * @return for each side, the median of each of its figures
   */
  List<double[]> alternate(int warmUps, List<Callable<double[]>> sides) throws Exception {
    List<List<double[]>> seen = sides.stream().<List<double[]>>map(s -> new ArrayList<>()).toList();
    for (int round = 1 - warmUps; round <= runs; round++) {
      StringBuilder progress = new StringBuilder(round < 1 ? "warm-up" : "run " + round);
      for (int side = 0; side < sides.size(); side++) {
        double[] figures = sides.get(side).call();
        progress.append(" |");
        Arrays.stream(figures)
            .forEach(x -> progress.append(String.format(Locale.ROOT, " %.1f", x)));
        if (round >= 1) {
          seen.get(side).add(figures);
        }
      }
      System.err.println(progress);
    }
    lastRounds = seen;
    return seen.stream().map(Bench::medians).toList();
  }

  /** Adds the median and the range of two sides' ratios, each within one round of the last call. */
  void putPairedRatio(String name, int side, int other, Map<String, Object> result) {
    List<double[]> ratios =
        IntStream.range(0, runs)
            .mapToObj(
                run ->
                    new double[] {
                      lastRounds.get(side).get(run)[0] / lastRounds.get(other).get(run)[0]
                    })
            .toList();
    DoubleSummaryStatistics all =
        ratios.stream().mapToDouble(ratio -> ratio[0]).summaryStatistics();
    result.put(name, rounded(medians(ratios)[0]));
    result.put(name + "Range", List.of(rounded(all.getMin()), rounded(all.getMax())));
  }

  static double rounded(double value) {
    return Math.round(value * 100) / 100.0;
  }

  @Override
  public synchronized void close() {
    stack.destroyForcibly().onExit().join();
    try {
      Utils.delete(dir.toFile());
    } catch (IOException e) {
      System.err.println("Could not delete " + dir);
    }
  }

  private static double[] medians(List<double[]> runs) {
    double[] medians = new double[runs.get(0).length];
    Arrays.setAll(
        medians,
        figure -> {
          double[] sorted = runs.stream().mapToDouble(run -> run[figure]).sorted().toArray();
          return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
        });
    return medians;
  }
}
