package io.coverstream.cli;

import io.coverstream.cli.color.Colorer;
import io.coverstream.cli.options.FileOptions;
import io.coverstream.cli.options.SearchOptions;
import io.coverstream.cli.output.OutputClosedException;
import io.coverstream.cli.output.OutputFile;
import io.coverstream.cli.output.Progress;
import io.coverstream.cli.output.RowWriter;
import io.coverstream.compare.Comparison;
import io.coverstream.compare.Plot;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.Text;
import io.coverstream.files.EdgeFile;
import io.coverstream.offline.InMemoryHypergraph;
import java.io.File;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs every policy on a file, beside an offline search and the upper bound. */
@Command(
    name = "compare",
    description = "Run every policy on a file, beside an offline search and the upper bound.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  coverstream compare edges.txt",
      "  coverstream compare baskets.csv --min-degree 100 --plot covers.svg",
      "  coverstream compare edges.txt --json --search-seconds 60"
    })
final class CompareCommand implements Callable<Integer> {
  private static final String ROW = "%-19s %9s %11s %17s %12s";

  private static final int NAMED_NODES = 200;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The edges, or - for standard input.")
  private String file;

  @Option(names = "--json", description = "Print JSON Lines instead of a table.")
  private boolean json;

  @Option(
      names = "--plot",
      paramLabel = "OUT.svg",
      description = "Draw covers against edges for every policy.")
  private @Nullable String plot;

  @Mixin private SearchOptions search;

  @Mixin private FileOptions files;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Duration searchTime = search.time();
    if (plot != null) {
      OutputFile.check("--plot", plot, file, files.nodesFile());
    }
    try {
      InMemoryHypergraph hypergraph;
      List<String> names;
      try (EdgeFile edges = files.open(file, err)) {
        hypergraph = Colorer.load(edges);
        names = edges.nodes();
      }
      Comparison comparison;
      try (Progress progress = new Progress(err, "Comparing", Comparison.STEPS)) {
        comparison = Comparison.of(hypergraph, searchTime, progress::update);
      }
      if (plot != null) {
        writePlot(comparison, plot);
      }
      if (json) {
        printJson(comparison, out);
      } else {
        printTable(comparison, out);
      }
      long target = comparison.runs().get(comparison.runs().size() - 1).target();
      if (target > 0) {
        PrintWriter notes = json ? err : out;
        notes.printf(
            "%nFor a stream that is like this file, and as long:%n  %s%n",
            defineCommand(names, hypergraph.requirements(), target));
      }
      return 0;
    } catch (OutOfMemoryError e) {
      throw FileOptions.outOfMemory(file);
    }
  }

  /** Names the nodes if they are few. Otherwise the user needs a file of them. */
  private String defineCommand(List<String> names, Requirements required, long target) {
    List<String> words =
        new ArrayList<>(List.of("coverstream define ID --target-covers " + target));
    required
        .needs()
        .forEach((node, need) -> words.add(Text.shellFlag("--need", names.get(node) + "=" + need)));
    if (required.tolerance() > 0) {
      words.add("--tolerance " + required.tolerance());
    }
    String nodesFile = files.nodesFile();
    if (nodesFile != null || names.size() > NAMED_NODES) {
      words.add(Text.shellFlag("--nodes", Objects.requireNonNullElse(nodesFile, "NODES.txt")));
    } else {
      words.add("--");
      names.forEach(name -> words.add(Text.shellWord(name)));
    }
    return String.join(" ", words);
  }

  private void writePlot(Comparison comparison, String target) {
    try (PrintWriter svg = OutputFile.open(target)) {
      svg.print(Plot.svg(comparison, new File(FileOptions.name(file)).getName()));
      if (svg.checkError()) {
        throw OutputFile.failed(target);
      }
    }
  }

  private static void printJson(Comparison comparison, PrintWriter out) {
    RowWriter rows =
        new RowWriter(
            out,
            true,
            "policy",
            "covers",
            "minDegree",
            "shareOfMinDegree",
            "shareOfOffline",
            "edgesPerSecond",
            "optimal",
            "bound",
            "targetCovers");
    long min = comparison.minDegree();
    long bound = comparison.bound();
    long offline = comparison.offline();
    for (Comparison.Run run : comparison.runs()) {
      long covers = run.covers();
      rows.row(
          run.name(),
          covers,
          min,
          share(covers, min),
          share(covers, offline),
          run.edgesPerSecond(),
          covers == bound,
          bound,
          run.target() == 0 ? null : run.target());
    }
    rows.row(
        "offline",
        offline,
        min,
        share(offline, min),
        share(offline, offline),
        null,
        offline == bound,
        bound,
        null);
    rows.flush();
  }

  private static @Nullable Double share(long part, long whole) {
    return whole == 0 ? null : Math.round(10_000.0 * part / whole) / 10_000.0;
  }

  private static void printTable(Comparison comparison, PrintWriter out) {
    out.println(
        String.format(
            Locale.ROOT,
            ROW,
            "policy",
            "covers",
            "share of " + comparison.boundName(),
            "share of offline",
            "edges/s"));
    for (Comparison.Run run : comparison.runs()) {
      out.println(row(comparison, run.name(), run.covers(), number(run.edgesPerSecond())));
    }
    boolean optimal = comparison.offline() == comparison.bound();
    out.println(
        row(comparison, "offline", comparison.offline(), optimal ? "optimal" : "best found"));
    out.println(
        String.format(
            Locale.ROOT,
            "%-19s %9s",
            comparison.boundName().equals("δ") ? "δ (bound)" : "bound",
            number(comparison.bound())));
    if (out.checkError()) {
      throw new OutputClosedException();
    }
  }

  private static String row(Comparison comparison, String name, long covers, String last) {
    return String.format(
        Locale.ROOT,
        ROW,
        name,
        number(covers),
        percent(covers, comparison.bound()),
        percent(covers, comparison.offline()),
        last);
  }

  private static String number(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  private static String percent(long part, long whole) {
    return whole == 0 ? "-" : String.format(Locale.ROOT, "%.1f%%", 100.0 * part / whole);
  }
}
