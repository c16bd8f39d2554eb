package io.coverstream.benchmark;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.coverstream.avro.Change;
import io.coverstream.avro.Hypergraph;
import io.coverstream.cli.Main;
import io.coverstream.settings.Settings;
import io.coverstream.stream.runtime.Job;
import io.coverstream.stream.state.CommittedState;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the job in a JVM with a small heap, which reports its own memory as it goes. */
final class Memory {
  private static final int SAMPLES = 5;

  private Memory() {}

  static void measure(Bench bench, Map<String, Object> result) throws Exception {
    result.put(
        "longStream", run(bench, "256m", Workload.uniform(1, 1_000, 10_000_000).withRandomIds()));
    result.put("manyNodes", run(bench, "1g", Workload.uniform(1, 100_000, 5_000_000)));
    result.put(
        "manyHypergraphs", run(bench, "1g", Workload.uniform(100_000, 20, 20, 5, 3_000_000)));
    result.put("absentNode", run(bench, "1g", Workload.uniform(1, 1_000, 999, 20, 5_000_000)));
    result.put("brokenCovers", brokenCovers(bench));
  }

  /**
   * Breaks 3,000 covers of 1,000 nodes, each by the withdrawal of its one edge, and adds 1,000
   * nodes.
   */
  private static Object brokenCovers(Bench bench) throws Exception {
    Workload whole = Workload.uniform(1, 1_000, 1_000, 1_000, 3_001);
    Workload workload =
        whole.with(Hypergraph.newBuilder(whole.definition()).setWithdrawals(true).build());
    try (Input input = new Input(bench, workload)) {
      input.append(3_000);
      IntStream.rangeClosed(1, 3_000).forEach(edge -> input.withdraw("edge-" + edge));
      input.change(
          Change.newBuilder()
              .setKind("amend")
              .setAdd(
                  IntStream.range(0, 1_000).<CharSequence>mapToObj(node -> "new" + node).toList()));
      input.append(1);
      input.flush();
      return run("256m", workload, input);
    }
  }

  private static Object run(Bench bench, String heap, Workload workload) throws Exception {
    try (Input input = Input.filled(bench, workload)) {
      return run(heap, workload, input);
    }
  }

  private static Object run(String heap, Workload workload, Input input) throws Exception {
    List<String> args = new ArrayList<>(List.of(workload.keyOf(0), "" + workload.edges()));
    input.newRun().forEach((key, value) -> args.addAll(List.of(key, value)));
    Process job = Bench.java(heap, Memory.class, args);
    try {
      String report = job.inputReader().readLine();
      if (job.waitFor() != 0) {
        return "failed in a heap of " + heap + ": " + report;
      }
      System.err.println(report);
      return new ObjectMapper().readValue(report, Map.class);
    } finally {
      job.destroyForcibly();
    }
  }

  /** The measured JVM. Takes a hypergraph to look at, the number of edges, then keys and values. */
  public static void main(String[] args) throws IOException {
    Main.tuneJvm();
    long edges = Long.parseLong(args[1]);
    Map<String, String> settings = new HashMap<>();
    for (int i = 2; i < args.length; i += 2) {
      settings.put(args[i], args[i + 1]);
    }
    List<Long> heap = new ArrayList<>();
    List<Long> cached = new ArrayList<>();
    List<Long> resident = new ArrayList<>();
    Map<String, Object> report = new LinkedHashMap<>();
    try (Job job = Job.start(Settings.parse(settings))) {
      Contender running = Contender.of(job);
      long start = System.nanoTime();
      for (int sample = 1; sample <= SAMPLES; sample++) {
        running.awaitEdges(edges * sample / SAMPLES);
        System.gc();
        heap.add(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20);
        cached.add(job.cachedBytes() >> 10);
        resident.add(residentMegabytes());
      }
      report.put("edgesPerSecond", Math.round(edges * 1e9 / (System.nanoTime() - start)));
      CommittedState state = job.committed(job.partitionOf(args[0])).orElseThrow();
      var first = state.find(args[0]).flatMap(state::snapshot).orElseThrow().hypergraph().engine();
      report.put("edges", edges);
      report.put("heapLimitMb", Runtime.getRuntime().maxMemory() >> 20);
      report.put("liveHeapMb", heap);
      report.put("hypergraphsKb", cached);
      report.put("residentMb", resident);
      report.put("covers", first.covers());
      report.put("unfinishedColors", first.unfinishedCount());
    }
    Path state = Path.of(settings.get("state.dir"), settings.get("application.id"));
    try (Stream<Path> files = Files.walk(state)) {
      report.put("diskMb", files.mapToLong(file -> file.toFile().length()).sum() >> 20);
    }
    System.out.println(new ObjectMapper().writeValueAsString(report));
  }

  /** Returns the process's resident memory, RocksDB's included; -1 where Linux does not tell it. */
  private static long residentMegabytes() throws IOException {
    Path status = Path.of("/proc/self/status");
    return (Files.exists(status) ? Files.readAllLines(status) : List.<String>of())
        .stream()
            .filter(line -> line.startsWith("VmRSS:"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("[^0-9]", "")) >> 10)
            .findFirst()
            .orElse(-1);
  }
}
