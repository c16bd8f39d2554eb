package io.coverstream.cli;

import io.coverstream.cli.output.OutputClosedException;
import io.coverstream.core.names.Text;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import io.coverstream.settings.UsageException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "generate",
    description = "Print a seeded stream: one edge a line, with nodes numbered from 1.",
    sortOptions = false,
    footer = {
      "",
      "Kinds:",
      "  sensors    sensors dropped at random in a field of targets",
      "  sweep      the same, arriving from left to right",
      "  uniform    every node equally likely",
      "  skewed     node k about as likely as 1/k",
      "  late-node  the last node appears only in the last tenth",
      "  planted    random partitions, shuffled; the optimum is --copies",
      "  star       hard for any online policy; the optimum is (nodes - 1) x copies",
      "",
      "Examples:",
      "  coverstream generate sensors > field.txt",
      "  coverstream generate uniform --nodes 1000 --edges 500000 --size 20 --seed 7",
      "  coverstream generate star --nodes 128 --copies 16 > star.txt"
    })
final class GenerateCommand implements Callable<Integer> {
  private static final int DEFAULT_SIZE = 10;
  private static final int CHARS_PER_WRITE = 1 << 16;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "KIND", description = "One of the kinds below.")
  private String kind;

  @Option(names = "--nodes", paramLabel = "N", description = "Nodes (default: ${DEFAULT-VALUE}).")
  private int nodes = 100;

  @Option(
      names = "--edges",
      paramLabel = "N",
      description = "Edges, except for planted and star (default: ${DEFAULT-VALUE}).")
  private long edges = 10_000;

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "Nodes in a typical edge (default: 10, or half the nodes if that is less).")
  private int size;

  @Option(
      names = "--copies",
      paramLabel = "N",
      description = "Partitions of planted, or repeats in star (default: ${DEFAULT-VALUE}).")
  private long copies = 100;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same stream (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Override
  public Integer call() {
    Generator generator;
    try {
      generator = generator();
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
    PrintWriter out = spec.commandLine().getOut();
    StringBuilder lines = new StringBuilder();
    for (int[] edge : generator) {
      for (int i = 0; i < edge.length; i++) {
        lines.append(edge[i] + 1).append(i + 1 < edge.length ? ' ' : '\n');
      }
      if (lines.length() >= CHARS_PER_WRITE) {
        write(lines, out);
      }
    }
    out.append(lines);
    return 0;
  }

  private Generator generator() {
    int edgeSize = given("--size") ? size : Math.max(1, Math.min(DEFAULT_SIZE, nodes / 2));
    Generator generator =
        switch (kind) {
          case "sensors" -> Generators.sensorField(nodes, edges, edgeSize, seed);
          case "sweep" -> Generators.sweep(nodes, edges, edgeSize, seed);
          case "uniform" -> Generators.uniform(nodes, edges, edgeSize, seed);
          case "skewed" -> Generators.skewed(nodes, edges, edgeSize, seed);
          case "late-node" -> Generators.lateNode(nodes, edges, edgeSize, seed);
          case "planted" -> Generators.planted(nodes, copies, edgeSize, seed);
          case "star" -> Generators.star(nodes, copies);
          default ->
              throw new UsageException(
                  "unknown kind "
                      + Text.quote(kind)
                      + "; choose one of sensors, sweep, uniform, skewed, late-node, planted, star");
        };
    List<String> ignored =
        switch (kind) {
          case "star" -> List.of("--edges", "--size", "--seed");
          case "planted" -> List.of("--edges");
          default -> List.of("--copies");
        };
    for (String option : ignored) {
      if (given(option)) {
        throw new UsageException(option + " does not apply to " + kind);
      }
    }
    return generator;
  }

  private boolean given(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
  }

  private static void write(StringBuilder lines, PrintWriter out) {
    out.append(lines);
    lines.setLength(0);
    if (out.checkError()) {
      throw new OutputClosedException();
    }
  }
}
