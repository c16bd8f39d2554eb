package io.coverstream.benchmark;

import io.coverstream.compare.TargetSearch;
import io.coverstream.offline.InMemoryHypergraph;
import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a target gains when it is chosen on a sample, and what it costs when it is too high. */
final class Targets {
  private static final String DRIFTING = "later";

  private Targets() {}

  /** Reads the ladder, and the folder {@code targets} beside it. */
  static void measure(Path ladder, Map<String, Object> out) throws IOException {
    Map<String, DoubleSummaryStatistics> shares = new LinkedHashMap<>();
    List<TargetCase> cases = TargetCase.readAll(ladder.resolveSibling("targets"));
    for (TargetCase source : cases) {
      TargetCase.Halves halves = source.load();
      long target = TargetSearch.bestTenth(halves.sample()).covers();
      add(
          shares,
          source.band() + " with no target",
          covers(halves.stream(), 0) / source.bestOffline());
      add(shares, source.band(), covers(halves.stream(), target) / source.bestOffline());
    }
    for (String band : cases.stream().map(TargetCase::band).distinct().toList()) {
      for (String kind :
          band.equals(DRIFTING) ? List.<String>of() : List.of(" with no target", "")) {
        add(shares, "mean of the bands" + kind, shares.get(band + kind).getAverage());
      }
    }
    for (LadderCase source : LadderCase.readAll(ladder)) {
      InMemoryHypergraph hypergraph = source.load();
      long fair = Math.round(source.bestOffline() * (source.band().equals("uniform") ? 0.7 : 0.9));
      add(
          shares,
          "ladder, fair target: share reached",
          Math.min(1, covers(hypergraph, fair) / fair));
      double tooHigh = covers(hypergraph, Math.round(1.25 * source.bestOffline()));
      add(shares, "ladder, target too high", tooHigh / source.bestOffline());
      add(shares, "ladder, target too high: " + source.band(), tooHigh / source.bestOffline());
    }
    shares.forEach((name, all) -> out.put(name, Math.round(1000 * all.getAverage()) / 1000.0));
  }

  private static double covers(InMemoryHypergraph hypergraph, long target) {
    return (double) TargetSearch.run(hypergraph, target).covers();
  }

  private static void add(Map<String, DoubleSummaryStatistics> shares, String name, double share) {
    shares.computeIfAbsent(name, first -> new DoubleSummaryStatistics()).accept(share);
  }
}
