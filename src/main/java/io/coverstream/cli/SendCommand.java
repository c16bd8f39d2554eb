package io.coverstream.cli;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.admin.JobAnswers;
import io.coverstream.admin.OpenDefinition;
import io.coverstream.avro.Hypergraph;
import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.cli.options.FileOptions;
import io.coverstream.cli.options.PolicyOptions;
import io.coverstream.cli.options.WaitOptions;
import io.coverstream.cli.output.Progress;
import io.coverstream.cli.send.EdgeSender;
import io.coverstream.cli.send.PipedInput;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import io.coverstream.files.EdgeFile;
import io.coverstream.files.EdgeSource;
import io.coverstream.files.FileEdge;
import io.coverstream.files.text.InputException;
import io.coverstream.files.text.Messages;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.input.CheckedDefinition;
import java.io.PrintWriter;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "send",
    description = {
      "Check a file, then produce its edges.",
      "Sending the same file again adds no edge twice, so an interrupted send can be repeated."
    },
    footer = {
      "",
      "Examples:",
      "  coverstream send field.txt --hypergraph field --define",
      "  coverstream send baskets.csv --hypergraph store --define --min-degree 100",
      "  coverstream send tuesday.txt --hypergraph shifts --id-prefix tue-"
    })
final class SendCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description = "The edges; - reads standard input, line by line if it is written slowly.")
  private String file;

  @Option(names = "--hypergraph", paramLabel = "ID", required = true, description = "Its id.")
  private String hypergraph;

  @Option(names = "--define", description = "First open the hypergraph with the file's nodes.")
  private boolean define;

  @Option(
      names = "--id-prefix",
      paramLabel = "TEXT",
      description =
          "Put this before every edge's id (default: nothing before the file's own ids, and a"
              + " digest of the file before positions).")
  private @Nullable String idPrefix;

  @Option(names = "--withdrawals", description = "With --define: allow edges to be withdrawn.")
  private boolean withdrawals;

  @Option(
      names = "--wait",
      description = "Wait until the job has answered every edge. Exits 2 if it refuses any record.")
  private boolean waits;

  @Mixin private PolicyOptions policy;
  @Mixin private FileOptions reading;
  @Mixin private WaitOptions wait;
  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    Settings settings = cluster.settings();
    for (String flag :
        List.of(
            "--policy",
            "--target-covers",
            "--seed",
            "--known-degree",
            "--need",
            "--tolerance",
            "--withdrawals")) {
      if (!define && spec.commandLine().getParseResult().hasMatchedOption(flag)) {
        throw new UsageException(flag + " is part of a definition, so it needs --define");
      }
    }
    PipedInput piped =
        file.equals(FileOptions.STANDARD_INPUT)
            ? PipedInput.readAhead(System.in)
            : new PipedInput(System.in, false);
    EdgeSource.Pace pace =
        !piped.isLive()
            ? EdgeSource.Pace.WHOLE
            : define ? EdgeSource.Pace.ANSWERED : EdgeSource.Pace.FORWARDED;
    try (Progress progress = FileOptions.progress(file, err);
        EdgeSource source = reading.source(file, piped.bytes(), pace, progress)) {
      if (piped.isLive()) {
        if (define ? source.knowsNodes() && !policy.needsFileDegree() : source.streams()) {
          progress.hide();
          return deliver(
              settings,
              err,
              (producer, open) -> source.stream(new Live(settings, producer, open, err)));
        }
        err.println("With this format or these flags, the edges are sent when the input ends.");
        err.flush();
      }
      try (EdgeFile edges =
          FileOptions.requireNodes(
              define ? FileOptions.check(source, progress, err) : source.check(), file)) {
        progress.clear();
        return sendWhole(edges, settings, err);
      }
    }
  }

  private int sendWhole(EdgeFile edges, Settings settings, PrintWriter err) {
    Hypergraph definition =
        define ? definition(edges.nodes(), policy.settings(edges.minDegree())) : null;
    if (definition == null) {
      edges.reportWithoutDegree().forEach(err::println);
    }
    EdgeSender sender = new EdgeSender(file, idPrefix, edges.fingerprint(), settings);
    edges.forEach(sender::requireFit);
    return deliver(
        settings,
        err,
        (producer, open) -> {
          EdgeSender.warnOfUnknown(open, edges.nodes(), err);
          CheckedDefinition checked = open.checked();
          if (definition != null) {
            open.warnIfOtherThan(definition, err);
            producer.define(definition);
          } else if (checked != null) {
            err.println(
                Messages.format(
                    "By the definition of '{}', these edges alone allow {cover} at most.",
                    hypergraph,
                    checked.requirements().bound(edges.degrees(checked.names()))));
          }
          try (Progress progress = new Progress(err, "Sending", edges.edges())) {
            long[] sent = {0};
            edges.forEach(
                edge -> {
                  sender.send(producer, edge);
                  progress.update(++sent[0]);
                });
          }
        });
  }

  private int deliver(
      Settings settings, PrintWriter err, BiConsumer<HypergraphProducer, OpenDefinition> sending) {
    try (HypergraphProducer producer = new HypergraphProducer(settings, hypergraph);
        JobAnswers answers = waits ? JobAnswers.toRecords(settings, wait.timeout()) : null) {
      WaitOptions.warnIfNoJob(settings, err);
      OpenDefinition open = OpenDefinition.read(settings, hypergraph);
      if (!define) {
        open.warnIfNotOpen(
            "Its edges will wait for a definition for a while, then become dead letters. See --define",
            err);
      }
      try {
        sending.accept(producer, open);
      } catch (InputException e) {
        producer.flush();
        err.printf(
            "Sent %d edges to %s before this fault.%n",
            edgesSent(producer, settings), Text.quote(hypergraph));
        throw e;
      }
      producer.flush();
      err.printf("Sent %d edges to %s.%n", edgesSent(producer, settings), Text.quote(hypergraph));
      return answers == null ? 0 : WaitOptions.report(answers, producer, err);
    }
  }

  private static long edgesSent(HypergraphProducer producer, Settings settings) {
    return producer.sent().count(settings.topics().hyperedges());
  }

  private Hypergraph definition(List<String> nodes, PolicySettings chosen) {
    Requirements required = reading.requirements(nodes).withWithdrawals(withdrawals);
    return HypergraphProducer.definition(
        NodeNames.of(nodes), required, PolicyOptions.honoring(required, chosen), false);
  }

  /** Sends each edge as it is read. The end is not known, so no digest can name the positions. */
  private final class Live implements EdgeSource.Listener {
    private final HypergraphProducer producer;
    private final OpenDefinition open;
    private final PrintWriter err;
    private final EdgeSender sender;
    private boolean hasWarnedOfIds = idPrefix != null;
    private boolean hasWarnedOfNodes;

    Live(Settings settings, HypergraphProducer producer, OpenDefinition open, PrintWriter err) {
      this.producer = producer;
      this.open = open;
      this.err = err;
      sender = new EdgeSender(file, idPrefix, UUID.randomUUID().toString().substring(24), settings);
    }

    @Override
    public void nodes(List<String> nodes) {
      if (define) {
        Hypergraph definition = definition(nodes, policy.settings());
        open.warnIfOtherThan(definition, err);
        producer.define(definition);
      }
    }

    @Override
    public void edge(FileEdge edge) {
      if (edge.positional() && !hasWarnedOfIds) {
        hasWarnedOfIds = true;
        note(
            "Warning: these edges have no ids, so sending them again would add them again. See --id-prefix.");
      }
      hasWarnedOfNodes = hasWarnedOfNodes || EdgeSender.warnOfUnknown(open, edge.nodes(), err);
      sender.requireFit(edge);
      sender.send(producer, edge);
    }

    @Override
    public void note(String note) {
      err.println(note);
      err.flush();
    }
  }
}
