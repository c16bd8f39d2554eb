package io.coverstream.cli;

import io.coverstream.cli.color.Colorer;
import io.coverstream.cli.options.FileOptions;
import io.coverstream.cli.options.PolicyOptions;
import io.coverstream.cli.options.SearchOptions;
import io.coverstream.cli.output.CoverWriter;
import io.coverstream.cli.output.OutputClosedException;
import io.coverstream.cli.output.OutputFile;
import io.coverstream.cli.output.Progress;
import io.coverstream.cli.output.StandardStreams;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.names.Text;
import io.coverstream.files.EdgeFile;
import io.coverstream.files.EdgeSource;
import io.coverstream.files.FileEdge;
import io.coverstream.offline.InMemoryHypergraph;
import io.coverstream.offline.OfflineColoring;
import io.coverstream.offline.OfflineSearch;
import io.coverstream.settings.UsageException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Colors a file's edges with the job's own core, and no Kafka. */
@Command(
    name = "color",
    description = "Color a file's edges as the job would, with no Kafka.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  coverstream color edges.txt > colors.csv",
      "  coverstream color baskets.csv --min-degree 100 --covers covers.csv",
      "  coverstream color staff.csv --need first-aid=2 --tolerance 1",
      "  coverstream color sales.csv --edge-column receipt --node-column article",
      "  coverstream color staff.csv --offline --target-covers 12",
      "  tail -f edges.txt | coverstream color - --nodes nodes.txt"
    })
final class ColorCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description =
          "The edges, or - for standard input, which is answered line by line if the nodes are known.")
  private String file;

  @Mixin private PolicyOptions policy;

  @Option(
      names = "--offline",
      description =
          "Search the whole file for the most covers; an edge in no cover gets color 0. With"
              + " --target-covers K, stop at K covers and spread the other edges over them.")
  private boolean offline;

  @Mixin private SearchOptions search;

  @Option(names = "--json", description = "Print JSON Lines instead of CSV.")
  private boolean json;

  @Option(
      names = "--covers",
      paramLabel = "OUT",
      description = "Write each cover's members to OUT, as CSV or JSON Lines by its extension.")
  private @Nullable String covers;

  @Mixin private FileOptions files;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    // Refuses bad flags before a long read.
    checkOfflineFlags();
    policy.settings(1);
    if (covers != null) {
      OutputFile.check("--covers", covers, file, files.nodesFile());
    }
    boolean live = !offline && file.equals(FileOptions.STANDARD_INPUT) && !policy.needsFileDegree();
    if (live && files.nodesFile() == null) {
      err.println("Without --nodes or a header that gives them, colors come when the input ends.");
      err.flush();
    }
    try (Progress reading = FileOptions.progress(file, err);
        EdgeSource source = files.source(file, live, reading)) {
      if (live && source.knowsNodes()) {
        reading.hide();
        colorLive(source, out, err);
      } else {
        try (EdgeFile edges = FileOptions.check(source, reading, err)) {
          color(edges, out, err);
        }
      }
      return 0;
    } catch (OutputClosedException e) {

      if (covers == null) {
        return 0;
      }
      err.println(
          "The output was closed early, so " + Text.printable(covers) + " may lack covers.");
      return 1;
    } catch (OutOfMemoryError e) {
      throw FileOptions.outOfMemory(file);
    } finally {
      err.flush();
    }
  }

  private void checkOfflineFlags() {
    List<String> unused =
        offline ? List.of("--policy", "--seed", "--known-degree") : List.of("--search-seconds");
    for (String flag : unused) {
      if (spec.commandLine().getParseResult().hasMatchedOption(flag)) {
        throw new UsageException(flag + (offline ? " does not apply to" : " needs") + " --offline");
      }
    }
    search.time();
  }

  private void color(EdgeFile edges, PrintWriter out, PrintWriter err) {
    PolicySettings settings = policy.settings(edges.minDegree());
    OfflineColoring found =
        offline && !edges.nodes().isEmpty() ? search(edges, settings.targetCovers(), err) : null;
    // Rows that scroll by on the same terminal would tear the bar.
    boolean bar = StandardStreams.isTerminal(2) && !StandardStreams.isTerminal(1);
    try (Colorer colorer = new Colorer(out, json, coverWriter());
        Progress progress = new Progress(err, "Coloring", edges.edges(), bar)) {
      if (found == null) {
        colorer.define(edges.nodes(), files::requirements, settings);
      } else {
        colorer.follow(edges.nodes(), edges.requirements(), found);
      }
      edges.forEach(edge -> progress.update(colorer.color(edge)));
      colorer.flush();
      progress.clear();
      err.println(colorer.summary());
      if (found != null && found.covers() < settings.targetCovers()) {
        err.printf(
            Locale.ROOT, "That is fewer than --target-covers %d.%n", settings.targetCovers());
      }
      if (!edges.isHeldBack() && colorer.isNearBound()) {
        edges.advice().forEach(err::println);
      }
    }
  }

  private OfflineColoring search(EdgeFile edges, long target, PrintWriter err) {
    InMemoryHypergraph hypergraph = Colorer.load(edges);
    try (Progress progress = new Progress(err, "Searching", 100)) {
      OfflineColoring found =
          OfflineSearch.run(
              hypergraph,
              OfflineColoring.online(hypergraph, Policy.GUARDED),
              target,
              search.time(),
              share -> progress.update((long) (100 * share)));
      return target > 0 ? found.spread() : found;
    }
  }

  private void colorLive(EdgeSource source, PrintWriter out, PrintWriter err) {
    try (Colorer colorer = new Colorer(out, json, coverWriter())) {
      colorer.flush();
      source.stream(
          new EdgeSource.Listener() {
            @Override
            public void nodes(List<String> nodes) {
              colorer.define(nodes, files::requirements, policy.settings());
            }

            @Override
            public void edge(FileEdge edge) {
              colorer.color(edge);
              colorer.flush();
            }

            @Override
            public void note(String note) {
              err.println(note);
              err.flush();
            }
          });
      err.println(colorer.summary());
    }
  }

  private @Nullable CoverWriter coverWriter() {
    return covers == null ? null : new CoverWriter(covers, json, files.hasTolerance());
  }
}
