package io.coverstream.benchmark;

import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;

/**
 * The time from when an edge is due to be produced until a read-committed consumer has its
 * assignment. Both sides get the same load: a third of what the job carries at most.
 */
final class Latency {
  private static final int SETTLE_SECONDS = 2;
  private static final int SECONDS = 6;

  private Latency() {}

  static void measure(Bench bench, Workload workload, Map<String, Object> result) throws Exception {
    int rate;
    try (Input backlog = Input.filled(bench, workload)) {
      List<double[]> full =
          bench.alternate(1, List.of(() -> Throughput.run(backlog, Contender::job)));
      rate = (int) (full.get(0)[0] / 3);
    }
    List<double[]> medians =
        bench.alternate(
            1,
            List.of(
                () -> run(bench, workload, rate, Contender::job),
                () -> run(bench, workload, rate, PassThrough::start)));
    result.put("edgesPerSecond", rate);
    List<String> names = List.of("P50", "P99");
    for (int i = 0; i < names.size(); i++) {
      result.put("job" + names.get(i) + "Ms", Math.round(medians.get(0)[i]));
      result.put("passThrough" + names.get(i) + "Ms", Math.round(medians.get(1)[i]));
      result.put("ratio" + names.get(i), Bench.rounded(medians.get(0)[i] / medians.get(1)[i]));
    }
  }

  private static double[] run(
      Bench bench, Workload workload, int rate, Function<Map<String, String>, Contender> side) {
    try (Input input = new Input(bench, workload)) {
      Map<String, String> settings = input.newRun();
      try (Contender running = side.apply(settings);
          TopicReader reader =
              new TopicReader(
                  Settings.parse(settings), Settings.parse(settings).topics().assignments())) {
        input.append(1);
        running.awaitEdges(1);
        long[] millis = new long[rate * (SETTLE_SECONDS + SECONDS)];
        long start = System.nanoTime();
        CompletableFuture<Void> feeding =
            CompletableFuture.runAsync(() -> feed(input, millis.length, rate, start));
        // One hypergraph's assignments come in order. The first is of the edge sent above.
        for (int next = -1; next < millis.length; ) {
          int count = reader.poll().count();
          long elapsed = System.nanoTime() - start;
          if (elapsed > Contender.PATIENCE_NANOS) {
            throw new IllegalStateException("assignments stopped coming at " + next);
          }
          for (int end = next + count; next < end; next++) {
            millis[Math.max(0, next)] = (elapsed - next * 1_000_000_000L / rate) / 1_000_000;
          }
        }
        feeding.join();
        long[] sorted = Arrays.stream(millis).skip((long) rate * SETTLE_SECONDS).sorted().toArray();
        return new double[] {
          (double) sorted[sorted.length / 2], (double) sorted[(int) (sorted.length * 0.99)]
        };
      }
    }
  }

  private static void feed(Input input, int edges, int rate, long start) {
    for (int sent = 0; sent < edges; LockSupport.parkNanos(1_000_000)) {
      int due = (int) Math.min(edges, (System.nanoTime() - start) * rate / 1_000_000_000L);
      input.append(due - sent);
      sent = due;
    }
  }
}
