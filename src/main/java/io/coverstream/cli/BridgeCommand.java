package io.coverstream.cli;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.admin.OpenDefinition;
import io.coverstream.avro.Hypergraph;
import io.coverstream.bridge.Bridge;
import io.coverstream.bridge.BridgeOptions;
import io.coverstream.bridge.DryRun;
import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.cli.output.ErrorReporter;
import io.coverstream.cli.output.OutcomeTable;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.names.Text;
import io.coverstream.http.HttpService;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.input.CheckedDefinition;
import io.coverstream.stream.runtime.StreamsRunner;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "bridge",
    description = {
      "Turn a topic of your own JSON or Avro events into edges, until stopped.",
      "A POINTER is a JSON Pointer into the value, such as /worker/id; or key, key/FIELD or key:integer."
    },
    footer = {
      "",
      "Examples:",
      "  coverstream bridge --from signups --nodes /skills --hypergraph shifts --dry-run",
      "  coverstream bridge --from signups --nodes /skills --id key --hypergraph-from /site \\",
      "      --withdraw-if /status=cancelled",
      "  coverstream bridge --table --from db.public.volunteers --nodes /skills \\",
      "      --hypergraph-from /site --define-like north"
    })
final class BridgeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(names = "--from", paramLabel = "TOPIC", required = true, description = "Your events.")
  private String from;

  @Option(
      names = "--table",
      description =
          "Take each key's latest event for a row of a table, as from Debezium, and send only the differences.")
  private boolean table;

  @Option(
      names = "--nodes",
      paramLabel = "POINTER",
      required = true,
      description =
          "The nodes: an array, a delimited string, or a field of each item, as in /items/*/sku.")
  private String nodes;

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      description =
          "What splits a string of nodes: a character, tab, space or none (default: a comma).")
  private @Nullable String separator;

  @Option(
      names = "--id",
      paramLabel = "POINTER",
      description = "The edge's id (default: the event's position; with --table, its key).")
  private @Nullable String id;

  @Option(names = "--hypergraph", paramLabel = "ID", description = "The hypergraph of every event.")
  private @Nullable String hypergraph;

  @Option(
      names = "--hypergraph-from",
      paramLabel = "POINTER",
      description = "Where each event names its hypergraph.")
  private @Nullable String hypergraphFrom;

  @Option(
      names = "--define-like",
      paramLabel = "ID",
      description = "Define each hypergraph that is not open as the open hypergraph ID is defined.")
  private @Nullable String defineLike;

  @Option(
      names = "--withdraw-if",
      paramLabel = "CONDITION",
      description =
          "Events that withdraw their id's edge: POINTER=VALUE, POINTER!=VALUE or tombstone. May be repeated; one match is enough.")
  private List<String> withdrawIf = new ArrayList<>();

  @Option(
      names = "--group",
      paramLabel = "ID",
      description = "The consumer group (default: one for this topic and this hypergraph).")
  private @Nullable String group;

  @Option(
      names = "--dry-run",
      paramLabel = "N",
      arity = "0..1",
      fallbackValue = "10",
      description = "Print what the first N events would become, and write nothing (default: 10).")
  private @Nullable Long dryRun;

  @Option(names = "--json", description = "With --dry-run, print JSON Lines.")
  private boolean json;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description =
          "The port for probes and metrics; 0 picks one (default: 8080, or a free one if that is taken).")
  private @Nullable Integer httpPort;

  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() throws ReflectiveOperationException {
    if (hypergraph != null) {
      HypergraphProducer.keyOf(hypergraph);
    }
    BridgeOptions options =
        new BridgeOptions(
            from, nodes, separator, id, hypergraph, hypergraphFrom, withdrawIf, group, table);
    if (dryRun != null) {
      preview(options, dryRun);
    } else if (json) {
      throw new UsageException("--json goes with --dry-run");
    } else {
      run(options);
    }
    return 0;
  }

  private void preview(BridgeOptions options, long max) {
    if (max < 1) {
      throw new UsageException("--dry-run takes 1 event or more, not " + max);
    }
    var unused = model(options, cluster.settings());
    OutcomeTable rows = new OutcomeTable(spec.commandLine().getOut(), json);
    long events = DryRun.show(options, cluster.settings(), max, rows::add);
    rows.finish(events, spec.commandLine().getErr());
  }

  /** Returns the definition that {@code --define-like} names, without later amendments. */
  private @Nullable Hypergraph model(BridgeOptions options, Settings settings) {
    if (defineLike == null) {
      return null;
    }
    OpenDefinition open = OpenDefinition.read(settings, defineLike);
    CheckedDefinition model = open.checked();
    String flag = "--define-like " + Text.quote(defineLike);
    if (model == null) {
      throw new UsageException(
          open.readable()
              ? flag + ": no hypergraph with that id is open; define it first"
              : flag + " needs permission to read the topic of definitions");
    } else if (options.withdraws() && !model.definition().withdrawals()) {
      throw new UsageException(
          flag + ": the bridge sends withdrawals, so name one that was defined with --withdrawals");
    }
    return HypergraphProducer.definition(
        model.names(),
        model.requirements(),
        model.definition().settings(),
        model.definition().ignoreUnknownNodes());
  }

  private void run(BridgeOptions options) throws ReflectiveOperationException {
    Settings settings = cluster.serviceSettings().with(Setting.HTTP_PORT.key(), httpPort);
    Bridge bridge = new Bridge(options, settings);
    try (HttpService http = HttpService.monitor(settings, bridge::runner, bridge.meters())) {
      LoggerFactory.getLogger(BridgeCommand.class).info("Serving HTTP at {}/", http.url());
      // Until it has started there is nothing to commit, so a signal simply ends the process.
      StreamsRunner started =
          bridge.start(
              TopicAdmin.untilKafkaAnswers(() -> Optional.ofNullable(model(options, settings)))
                  .orElse(null));
      try (StopSignal stop = new StopSignal();
          StreamsRunner runner = started) {
        if (hypergraph != null) {
          warnOfDefinition(hypergraph, options, spec.commandLine().getErr());
        }
        stop.awaitOr(runner.ended());
      }
    }
  }

  private void warnOfDefinition(String target, BridgeOptions options, PrintWriter err) {
    try {
      OpenDefinition open = OpenDefinition.read(cluster.settings(), target);
      if (defineLike == null) {
        open.warnIfNotOpen("Its edges will wait for a definition", err);
      }
      if (options.withdraws()
          && open.checked() != null
          && !open.checked().definition().withdrawals()) {
        err.printf(
            "Warning: %s was defined without --withdrawals, so the job will refuse each withdrawal.%n",
            Text.quote(target));
      }
    } catch (KafkaException e) {
      err.println(
          "Warning: cannot check the hypergraph's definition: " + ErrorReporter.describe(e));
    }
  }
}
