package io.coverstream.benchmark;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.coverstream.cli.Main;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code bin/benchmark} command. */
@Command(
    name = "benchmark",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    usageHelpWidth = 100,
    description = {
      "Measure the job against a pass-through topology on a real broker, and the core with JMH.",
      "Use an otherwise idle machine."
    },
    footer = {
      "",
      "Benchmarks:",
      "  random-ids   one hypergraph of 1,000 nodes, 20 nodes an edge, UUIDs as ids",
      "  throughput   the same with counted ids",
      "  floor        UUIDs again, beside the pass-through with the core added to it",
      "  handwritten  UUIDs again, against a plain greedy topology with two stores",
      "  many         1,000 such hypergraphs on 8 partitions",
      "  scaling      the same, on two stream threads against one",
      "  file         one hypergraph from --file, repeated up to --edges",
      "  latency      produce to committed assignment, under load and beside bulk changes",
      "  parts        withdrawals in four parts against one",
      "  changelog    changelog bytes against input bytes",
      "  takeover     restart on a warm store, at --edges / 10 and at --edges",
      "  core         the core alone, against pass-through and as the stream and n grow",
      "  memory       the job in small heaps, on streams that strain them",
      "  extras       needs, a tolerance, withdrawals and the tables, against a plain hypergraph",
      "  bridge       bridge --table against the plain bridge, on --edges rows",
      "  requirements covers under needs, a tolerance and withdrawals; needs no broker",
      "  ladder       covers of guarded and det on the cases in FOLDER; needs no broker",
      "  targets      covers with a target from a sample, and with one too high; needs no broker",
      "  offline      covers of the offline search on the same cases; needs no broker"
    })
public final class Benchmarks implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "BENCHMARK", description = "One of those below.")
  private String name;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FOLDER",
      description = "For those with no broker: the ladder (default: ${DEFAULT-VALUE}).")
  private Path ladder = Path.of("../shared/ladder");

  @Option(
      names = "--search-seconds",
      description = "For offline: processor time for each thread (default: ${DEFAULT-VALUE}).")
  private int searchSeconds = 5;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Option(names = "--edges", description = "Edges a run (default: ${DEFAULT-VALUE}).")
  private int edges = 1_000_000;

  @Option(names = "--runs", description = "Measured runs of each side (default: ${DEFAULT-VALUE}).")
  private int runs = 5;

  @Option(names = "--file", description = "For file: one edge a line, split by spaces.")
  private Path file;

  @Option(names = "-X", paramLabel = "KEY=VALUE", description = "A setting, for both sides.")
  private Map<String, String> settings = new LinkedHashMap<>();

  public static void main(String[] args) {
    Main.tuneJvm();
    System.exit(new CommandLine(new Benchmarks()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    Map<String, Measurement> all = all();
    boolean onLadder = List.of("ladder", "offline", "requirements", "targets").contains(name);
    if (!(onLadder || all.containsKey(name))
        || name.equals("file") == (file == null)
        || edges < 10
        || runs < 1) {
      new CommandLine(this).usage(System.err);
      return CommandLine.ExitCode.USAGE;
    }
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("benchmark", name);
    if (!onLadder) {
      try (Bench bench = new Bench(settings, runs)) {
        all.get(name).run(bench, result);
      }
    } else if (!measureLadder(result)) {
      return CommandLine.ExitCode.USAGE;
    }
    if (json) {
      System.out.println(new ObjectMapper().writeValueAsString(result));
    } else {
      result.forEach((key, value) -> System.out.printf(Locale.ROOT, "%-36s %s%n", key, value));
    }
    return 0;
  }

  /** Returns false, after saying why, if the ladder cannot be read. */
  private boolean measureLadder(Map<String, Object> result) {
    try {
      if (name.equals("ladder")) {
        Ladder.measurePolicies(ladder, result);
      } else if (name.equals("targets")) {
        Targets.measure(ladder, result);
      } else if (name.equals("requirements")) {
        RequirementsQuality.measure(ladder, result);
      } else {
        Ladder.measureSearch(ladder, Duration.ofSeconds(searchSeconds), result);
      }
      return true;
    } catch (NoSuchFileException e) {
      System.err.println("benchmark: there is no file " + e.getFile());
    } catch (IOException e) {
      System.err.println("benchmark: " + e.getMessage());
    }
    return false;
  }

  private interface Measurement {
    void run(Bench bench, Map<String, Object> result) throws Exception;
  }

  private Map<String, Measurement> all() {
    Workload standard = Workload.uniform(1, 1_000, edges);
    Workload many = Workload.uniform(1_000, 1_000, edges);
    Map<String, Measurement> all = new HashMap<>();
    all.put("random-ids", (bench, out) -> Throughput.measure(bench, standard.withRandomIds(), out));
    all.put("throughput", (bench, out) -> Throughput.measure(bench, standard, out));
    all.put(
        "handwritten", (bench, out) -> Handwritten.measure(bench, standard.withRandomIds(), out));
    all.put("floor", (bench, out) -> Floor.measure(bench, standard.withRandomIds(), out));
    all.put("many", (bench, out) -> Throughput.measure(bench, many, out));
    all.put("scaling", (bench, out) -> Throughput.measureScaling(bench, many, out));
    all.put("file", (bench, out) -> Throughput.measure(bench, Workload.file(file, edges), out));
    all.put(
        "latency",
        (bench, out) -> {
          Latency.measure(bench, standard.withRandomIds(), out);
          BulkChanges.measureNeighbor(bench, out);
        });
    all.put("parts", (bench, out) -> BulkChanges.measureParts(bench, 3_000, out));
    all.put(
        "changelog",
        (bench, out) -> Changelog.measure(bench, List.of(standard, standard.withRandomIds()), out));
    all.put("takeover", (bench, out) -> Takeover.measure(bench, edges, out));
    all.put("core", (bench, out) -> CoreRates.measure(bench, standard, out));
    all.put("extras", (bench, out) -> RequirementsCost.measure(bench, standard, out));
    all.put("bridge", (bench, out) -> BridgeRates.measure(bench, edges, out));
    all.put("memory", Memory::measure);
    return all;
  }
}
