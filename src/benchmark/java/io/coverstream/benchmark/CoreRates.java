package io.coverstream.benchmark;

import java.util.List;
import java.util.Map;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link CoreBenchmark} at several sizes, each in a fresh JVM, beside the pass-through. */
final class CoreRates {
  private static final int SHORT = 200_000;
  private static final int LONG = 2_000_000;

  private CoreRates() {}

  static void measure(Bench bench, Workload standard, Map<String, Object> result) throws Exception {
    try (Input input = Input.filled(bench, standard)) {
      for (int i = 0; i < Throughput.WARM_UPS; i++) {
        Throughput.run(input, PassThrough::start);
      }
      List<double[]> nanos =
          bench.alternate(
              0,
              List.of(
                  () -> new double[] {1e9 / Throughput.run(input, PassThrough::start)[0]},
                  () -> jmh("guarded", 1_000, standard.edges()),
                  () -> jmh("guarded", 1_000, SHORT),
                  () -> jmh("guarded", 1_000, LONG),
                  () -> jmh("det", 1_000, SHORT),
                  () -> jmh("det", 1_000, LONG),
                  () -> jmh("guarded", 10_000, standard.edges()),
                  () -> jmh("guarded", 100_000, standard.edges())));
      report(result, "coreToPassThrough", nanos.get(1), nanos.get(0));
      report(result, "guardedAt10xLength", nanos.get(2), nanos.get(3));
      report(result, "detAt10xLength", nanos.get(4), nanos.get(5));
      report(result, "guardedAt10xNodes", nanos.get(6), nanos.get(7));
    }
  }

  private static void report(
      Map<String, Object> result, String name, double[] base, double[] other) {
    result.put(name + "NanosPerEdge", List.of(Math.round(base[0]), Math.round(other[0])));
    result.put(name, Bench.rounded(other[0] / base[0]));
  }

  /** Returns the nanoseconds an edge, after a warm-up of a million edges or more. */
  private static double[] jmh(String policy, int nodes, int edges) throws RunnerException {
    var options =
        new OptionsBuilder()
            .include(CoreBenchmark.class.getName())
            .param("policy", policy)
            .param("nodes", Integer.toString(nodes))
            .param("edges", Integer.toString(edges))
            .forks(1)
            .warmupIterations(Math.max(1, 1_000_000 / edges))
            .measurementIterations(1)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    return new double[] {new Runner(options).runSingle().getPrimaryResult().getScore() / edges};
  }
}
