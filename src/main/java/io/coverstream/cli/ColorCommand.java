package io.coverstream.cli;

import io.coverstream.cli.output.CoverWriter;
import io.coverstream.cli.output.OutputClosedException;
import io.coverstream.cli.output.OutputFile;
import io.coverstream.cli.output.Progress;
import io.coverstream.cli.output.StandardStreams;
import io.coverstream.core.names.Text;
import io.coverstream.files.EdgeFile;
import io.coverstream.files.EdgeSource;
import io.coverstream.files.FileEdge;
import java.io.PrintWriter;
import java.util.List;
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
      "  coverstream color sales.csv --edge-column receipt --node-column article",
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
    policy.settings(1);
    if (covers != null) {
      OutputFile.check("--covers", covers, file, files.nodesFile());
    }
    boolean live = file.equals(FileOptions.STANDARD_INPUT) && !policy.needsFileDegree();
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
        return e.exitStatus(err);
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

  private void color(EdgeFile edges, PrintWriter out, PrintWriter err) {
    // Rows that scroll by on the same terminal would tear the bar.
    boolean bar = StandardStreams.isTerminal(2) && !StandardStreams.isTerminal(1);
    try (Colorer colorer = new Colorer(out, json, coverWriter());
        Progress progress = new Progress(err, "Coloring", edges.edges(), bar)) {
      colorer.define(edges.nodes(), policy.settings(edges.minDegree()));
      edges.forEach(edge -> progress.update(colorer.color(edge)));
      colorer.flush();
      progress.clear();
      err.println(colorer.summary());
      if (!edges.isHeldBack() && colorer.isNearMinDegree()) {
        edges.advice().forEach(err::println);
      }
    }
  }

  private void colorLive(EdgeSource source, PrintWriter out, PrintWriter err) {
    try (Colorer colorer = new Colorer(out, json, coverWriter())) {
      colorer.flush();
      source.stream(
          new EdgeSource.Listener() {
            @Override
            public void nodes(List<String> nodes) {
              colorer.define(nodes, policy.settings());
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
    return covers == null ? null : new CoverWriter(covers, json);
  }
}
