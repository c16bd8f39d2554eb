package io.coverstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.admin.OpenDefinition;
import io.coverstream.avro.Hypergraph;
import io.coverstream.cli.output.Progress;
import io.coverstream.clients.KafkaClients;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import io.coverstream.files.EdgeFile;
import io.coverstream.files.FileEdge;
import io.coverstream.files.text.InputException;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.CheckedDefinition;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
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
  /** Room for the key, the id and the framing of a record. */
  private static final int RECORD_OVERHEAD_BYTES = 1024;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The edges; - reads standard input.")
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

  @Mixin private PolicyOptions policy;
  @Mixin private FileOptions reading;
  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    Map<String, String> settings = cluster.settings();
    for (String flag : List.of("--policy", "--target-covers", "--seed", "--known-degree")) {
      if (!define && spec.commandLine().getParseResult().hasMatchedOption(flag)) {
        throw new UsageException(flag + " is part of a definition, so it needs --define");
      }
    }
    try (EdgeFile edges = reading.open(file, err)) {
      PolicySettings chosen = policy.settings(edges.minDegree());
      int recordBytes = KafkaClients.maxRequestBytes(settings) - RECORD_OVERHEAD_BYTES;
      edges.forEach(edge -> requireFit(edges, edge, recordBytes));
      try (HypergraphProducer producer = new HypergraphProducer(settings, hypergraph)) {
        OpenDefinition open = OpenDefinition.read(settings, hypergraph);
        warnOfDeadLetters(open, edges, err);
        if (define) {
          Hypergraph definition =
              HypergraphProducer.definition(
                  NodeNames.of(edges.nodes()),
                  Requirements.plain(edges.nodes().size()),
                  chosen,
                  false);
          open.warnIfOtherThan(definition, err);
          producer.define(definition);
        }
        publish(edges, producer, err);
      }
      err.printf("Sent %d edges to %s.%n", edges.edges(), Text.quote(hypergraph));
    }
    return 0;
  }

  private void publish(EdgeFile edges, HypergraphProducer producer, PrintWriter err) {
    try (Progress progress = new Progress(err, "Sending", edges.edges())) {
      long[] sent = {0};
      edges.forEach(
          edge -> {
            producer.edge(idOf(edges, edge), edge.nodes());
            progress.update(++sent[0]);
          });
      producer.flush();
    }
  }

  private String idOf(EdgeFile edges, FileEdge edge) {
    if (idPrefix != null) {
      return idPrefix + edge.id();
    }
    return edge.positional() ? edges.fingerprint() + "-" + edge.id() : edge.id();
  }

  private void requireFit(EdgeFile edges, FileEdge edge, int recordBytes) {
    if (idOf(edges, edge).getBytes(UTF_8).length > Limits.NAME_BYTES) {
      throw new InputException(
          FileOptions.name(file),
          "with its prefix, the id of edge %s is longer than %d bytes"
              .formatted(Text.quote(edge.id()), Limits.NAME_BYTES));
    }
    // Most edges are too short to need their bytes counted.
    if ((long) edge.nodes().size() * (Limits.NAME_BYTES + 2) > recordBytes
        && edge.nodes().stream().mapToLong(name -> name.getBytes(UTF_8).length + 2L).sum()
            > recordBytes) {
      throw new InputException(
          FileOptions.name(file),
          "edge %s is too large for one record; shorten the names, or raise max.request.size and the topic's max.message.bytes"
              .formatted(Text.quote(edge.id())));
    }
  }

  private void warnOfDeadLetters(OpenDefinition open, EdgeFile edges, PrintWriter err) {
    CheckedDefinition checked = open.checked();
    if (checked == null) {
      if (open.readable() && !define) {
        err.printf(
            "Warning: %s is not defined. Its edges will wait for a definition for a while, then"
                + " become dead letters. See --define.%n",
            Text.quote(hypergraph));
      }
    } else if (!checked.definition().ignoreUnknownNodes()) {
      List<String> unknown =
          edges.nodes().stream().filter(name -> checked.names().indexOf(name) < 0).toList();
      if (!unknown.isEmpty()) {
        err.printf(
            "Warning: %s lacks %d of the file's nodes, such as %s. Their edges will become dead"
                + " letters.%n",
            Text.quote(hypergraph), unknown.size(), Text.quote(unknown.get(0)));
      }
    }
  }
}
