package io.coverstream.benchmark;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Edges a second on a backlog, from the first edge processed to the commit of the last. */
final class Throughput {
  /** On two cores the JIT compiler is still busy in the third run. */
  static final int WARM_UPS = 3;

  private Throughput() {}

  static void measure(Bench bench, Workload workload, Map<String, Object> result) throws Exception {
    try (Input input = Input.filled(bench, workload)) {
      List<double[]> medians =
          bench.alternate(
              WARM_UPS,
              List.of(() -> run(input, Contender::job), () -> run(input, PassThrough::start)));
      double[] job = medians.get(0);
      double[] limit = medians.get(1);
      result.put("edges", workload.edges());
      result.put("jobEdgesPerSecond", Math.round(job[0]));
      result.put("passThroughEdgesPerSecond", Math.round(limit[0]));
      bench.putPairedRatio("ratio", 0, 1, result);
      result.put("jobThreadNanosPerEdge", Math.round(job[1]));
      result.put("passThroughThreadNanosPerEdge", Math.round(limit[1]));
    }
  }

  /** Runs each side on one stream thread and on two. */
  static void measureScaling(Bench bench, Workload workload, Map<String, Object> result)
      throws Exception {
    try (Input input = Input.filled(bench, workload)) {
      List<double[]> medians =
          bench.alternate(
              WARM_UPS - 1,
              List.of(
                  () -> run(input, settings -> Contender.job(withThreads(settings, 1))),
                  () -> run(input, settings -> Contender.job(withThreads(settings, 2))),
                  () -> run(input, settings -> PassThrough.start(withThreads(settings, 1))),
                  () -> run(input, settings -> PassThrough.start(withThreads(settings, 2)))));
      for (int side = 0; side < 2; side++) {
        String name = side == 0 ? "job" : "passThrough";
        double one = medians.get(2 * side)[0];
        double two = medians.get(2 * side + 1)[0];
        result.put(name + "EdgesPerSecond", List.of(Math.round(one), Math.round(two)));
        result.put(name + "Scaling", Bench.rounded(two / one));
      }
    }
  }

  private static Map<String, String> withThreads(Map<String, String> settings, int threads) {
    settings.put("num.stream.threads", Integer.toString(threads));
    return settings;
  }

  /** Returns the edges a second, and the stream threads' CPU time an edge in nanoseconds. */
  static double[] run(Input input, Function<Map<String, String>, Contender> side) {
    Map<String, String> settings = input.newRun();
    System.gc();
    try (Contender running = side.apply(settings)) {
      running.awaitEdges(1);
      long cpu = streamThreadNanos();
      long start = System.nanoTime();
      double edges = (double) input.edges() - running.edges().getAsLong();
      running.awaitEdges(input.edges());
      input.awaitCommitted(settings);
      return new double[] {
        edges * 1e9 / (System.nanoTime() - start), (streamThreadNanos() - cpu) / edges
      };
    }
  }

  private static long streamThreadNanos() {
    var threads = ManagementFactory.getThreadMXBean();
    long nanos = 0;
    for (var thread : threads.getThreadInfo(threads.getAllThreadIds())) {
      if (thread != null && thread.getThreadName().matches(".*-StreamThread-[0-9]+")) {
        nanos += threads.getThreadCpuTime(thread.getThreadId());
      }
    }
    return nanos;
  }
}
