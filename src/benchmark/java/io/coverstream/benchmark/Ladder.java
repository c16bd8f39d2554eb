package io.coverstream.benchmark;

import io.coverstream.core.Policy;
import io.coverstream.offline.InMemoryHypergraph;
import io.coverstream.offline.OfflineColoring;
import io.coverstream.offline.OfflineSearch;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/** The quality benchmark: covers on every case of a ladder, as shares of the best known. */
final class Ladder {
  private record Result(LadderCase source, long guarded, long det) {
    boolean isFarBelowDet() {
      return guarded < 0.8 * det && guarded < det - 1;
    }
  }

  private Ladder() {}

  /** Counts the covers of {@code guarded} and {@code det}, which are the same on any machine. */
  static void measurePolicies(Path folder, Map<String, Object> out) throws IOException {
    List<Result> all = new ArrayList<>();
    for (LadderCase source : LadderCase.readAll(folder)) {
      InMemoryHypergraph hypergraph = source.load();
      all.add(
          new Result(
              source,
              OfflineColoring.online(hypergraph, Policy.GUARDED).covers(),
              OfflineColoring.online(hypergraph, Policy.DET).covers()));
    }
    for (String band : all.stream().map(result -> result.source().band()).distinct().toList()) {
      report(
          band, all.stream().filter(result -> result.source().band().equals(band)).toList(), out);
    }
    report("all", all, out);
    out.put(
        "cases far below det",
        all.stream()
            .filter(Result::isFarBelowDet)
            .map(result -> result.source() + ": " + result.guarded() + " to " + result.det())
            .toList());
  }

  /** Runs the search of {@code color --offline} on every case. */
  static void measureSearch(Path folder, Duration time, Map<String, Object> out)
      throws IOException {
    int optimal = 0;
    List<String> below = new ArrayList<>();
    double slowest = 0;
    for (LadderCase source : LadderCase.readAll(folder)) {
      InMemoryHypergraph hypergraph = source.load();
      long start = System.nanoTime();
      OfflineColoring online = OfflineColoring.online(hypergraph, Policy.GUARDED);
      int covers = OfflineSearch.run(hypergraph, online, 0, time, share -> {}).covers();
      slowest = Math.max(slowest, (System.nanoTime() - start) / 1e9);
      optimal += covers == hypergraph.minDegree() ? 1 : 0;
      if (covers < source.bestOffline()) {
        below.add(source.toString());
      }
      if (covers != source.bestOffline() || covers < hypergraph.minDegree()) {
        out.put(source.toString(), covers + " covers; best known " + source.bestOffline());
      }
    }
    out.put("cases solved to the upper bound", optimal);
    out.put("cases below the best known", below);
    out.put("seconds for the slowest case", Math.round(10 * slowest) / 10.0);
  }

  private static void report(String name, List<Result> results, Map<String, Object> out) {
    out.put(name + " cases", results.size());
    out.put(name + " det", meanShare(results, Result::det));
    out.put(name + " guarded", meanShare(results, Result::guarded));
    for (boolean tuning : new boolean[] {true, false}) {
      List<Result> part =
          results.stream().filter(result -> result.source().isTuning() == tuning).toList();
      if (!part.isEmpty()) {
        String key = name + " guarded, " + (tuning ? "tuning" : "held out");
        out.put(key, meanShare(part, Result::guarded));
      }
    }
  }

  private static double meanShare(List<Result> results, ToLongFunction<Result> covers) {
    double mean =
        results.stream()
            .mapToDouble(
                result -> (double) covers.applyAsLong(result) / result.source().bestOffline())
            .average()
            .orElseThrow();
    return Math.round(1000 * mean) / 1000.0;
  }
}
