package io.coverstream.benchmark;

import java.util.List;
import java.util.Map;

/** The time from starting the job on a warm store until it has committed one more edge. */
final class Takeover {
  private Takeover() {}

  static void measure(Bench bench, int edges, Map<String, Object> result) throws Exception {
    try (Input small = Input.filled(bench, Workload.uniform(1, 1_000, edges / 10).withRandomIds());
        Input large = Input.filled(bench, Workload.uniform(1, 1_000, edges).withRandomIds())) {
      Map<String, String> smallRun = withHistory(small);
      Map<String, String> largeRun = withHistory(large);
      List<double[]> medians =
          bench.alternate(1, List.of(() -> resume(small, smallRun), () -> resume(large, largeRun)));
      result.put("shortHistoryEdges", edges / 10);
      result.put("longHistoryEdges", edges);
      result.put("shortHistoryMs", Math.round(medians.get(0)[0]));
      result.put("longHistoryMs", Math.round(medians.get(1)[0]));
      result.put("ratio", Bench.rounded(medians.get(1)[0] / medians.get(0)[0]));
    }
  }

  private static Map<String, String> withHistory(Input input) {
    Map<String, String> settings = input.newRun();
    try (Contender job = Contender.job(settings)) {
      job.awaitEdges(input.edges());
      input.awaitCommitted(settings);
    }
    return settings;
  }

  private static double[] resume(Input input, Map<String, String> settings) {
    input.append(1);
    long start = System.nanoTime();
    try (Contender job = Contender.job(settings)) {
      job.awaitEdges(1);
      input.awaitCommitted(settings);
      return new double[] {(System.nanoTime() - start) / 1e6};
    }
  }
}
