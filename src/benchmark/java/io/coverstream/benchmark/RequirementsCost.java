package io.coverstream.benchmark;

import io.coverstream.avro.Hypergraph;
import io.coverstream.settings.Setting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;

/**
 * What needs, a tolerance, withdrawals and the tables cost the job, beside a plain hypergraph in
 * the same run.
 */
final class RequirementsCost {
  private static final int WITHDRAWN_ONE_IN = 10;

  private RequirementsCost() {}

  static void measure(Bench bench, Workload plain, Map<String, Object> result) throws Exception {
    int nodes = plain.definition().getNodeCount();
    Map<CharSequence, Integer> needs = new HashMap<>();
    IntStream.range(0, nodes).forEach(node -> needs.put(Integer.toString(node + 1), 1 + node % 3));
    Workload needy =
        plain.with(
            Hypergraph.newBuilder(plain.definition())
                .setNeeds(needs)
                .setTolerance(nodes / 10)
                .build());
    Workload changing =
        plain.with(Hypergraph.newBuilder(plain.definition()).setWithdrawals(true).build());
    try (Input first = Input.filled(bench, plain);
        Input second = Input.filled(bench, needy);
        Input third = Input.filled(bench, changing);
        Input fourth = new Input(bench, changing)) {
      Random random = new Random(1);
      while (fourth.edges() < plain.edges()) {
        fourth.append(WITHDRAWN_ONE_IN);
        fourth.withdraw("edge-" + (1 + random.nextLong(fourth.edges())));
      }
      List<String> names =
          List.of("plain", "needsAndTolerance", "withdrawalsAllowed", "aTenthWithdrawn");
      List<Input> inputs = List.of(first, second, third, fourth);
      List<Callable<double[]>> sides = new ArrayList<>();
      inputs.forEach(input -> sides.add(() -> Throughput.run(input, Contender::job)));
      sides.add(() -> Throughput.run(first, settings -> withTables(settings, "json")));
      sides.add(() -> Throughput.run(first, settings -> withTables(settings, "connect-json")));
      List<double[]> medians = bench.alternate(1, sides);
      result.put("tablesTimeRatio", Bench.rounded(medians.get(0)[0] / medians.get(4)[0]));
      result.put("connectTablesTimeRatio", Bench.rounded(medians.get(0)[0] / medians.get(5)[0]));
      for (int i = 0; i < inputs.size(); i++) {
        result.put(names.get(i) + "EdgesPerSecond", Math.round(medians.get(i)[0]));
        result.put(
            names.get(i) + "TimeRatio", Bench.rounded(medians.get(0)[0] / medians.get(i)[0]));
        result.put(
            names.get(i) + "ChangelogBytesPerEdge",
            Math.round(Changelog.bytesWritten(inputs.get(i)) / plain.edges()));
      }
    }
  }

  private static Contender withTables(Map<String, String> settings, String format) {
    settings.put(Setting.TOPIC_MEMBERS.key(), settings.get("application.id") + "-members");
    settings.put(Setting.TOPIC_GROUPS.key(), settings.get("application.id") + "-groups");
    settings.put(Setting.TABLES_FORMAT.key(), format);
    return Contender.job(settings);
  }
}
