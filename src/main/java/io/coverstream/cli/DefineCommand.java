package io.coverstream.cli;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.admin.JobAnswers;
import io.coverstream.admin.OpenDefinition;
import io.coverstream.avro.Hypergraph;
import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.cli.options.FileOptions;
import io.coverstream.cli.options.PolicyOptions;
import io.coverstream.cli.options.RequirementOptions;
import io.coverstream.cli.options.WaitOptions;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import io.coverstream.files.NodeList;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.input.CheckedDefinition;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "define",
    description = "Open a hypergraph: name its nodes and choose its policy.",
    footer = {
      "",
      "Examples:",
      "  coverstream define shifts keys first-aid spanish --target-covers 7",
      "  coverstream define rota keys first-aid spanish --need first-aid=2 --withdrawals",
      "  coverstream define field --node-count 100 --policy det",
      "  coverstream define store --nodes items.txt --ignore-unknown-nodes"
    })
final class DefineCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "ID", description = "The hypergraph's id.")
  private String id;

  @Parameters(index = "1..*", paramLabel = "NODE", description = "The names of its nodes.")
  private List<String> listed = new ArrayList<>();

  @Option(
      names = "--nodes",
      paramLabel = "FILE",
      description = "Read the names from a file, each with its need after a comma if not 1.")
  private @Nullable String file;

  @Option(names = "--node-count", paramLabel = "N", description = "Name the nodes 1 to N.")
  private @Nullable Integer count;

  @Option(
      names = "--nodes-of",
      paramLabel = "OTHER",
      description = "Take the nodes and needs that the open hypergraph OTHER was defined with.")
  private @Nullable String other;

  @Option(
      names = "--ignore-unknown-nodes",
      description = "Leave unknown nodes out of an edge, instead of refusing the edge.")
  private boolean ignoreUnknown;

  @Option(
      names = "--withdrawals",
      description = "Allow edges to be withdrawn. The job then keeps every edge's nodes.")
  private boolean withdrawals;

  @Option(
      names = "--wait",
      description = "Wait until the job has read the definition. Exits 2 if it refuses it.")
  private boolean waits;

  @Mixin private RequirementOptions requirements;
  @Mixin private PolicyOptions policy;
  @Mixin private WaitOptions wait;
  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    if (Stream.of(listed.isEmpty() ? null : listed, file, count, other)
            .filter(Objects::nonNull)
            .count()
        != 1) {
      throw new UsageException(
          "give the nodes in one way: as arguments, --nodes, --node-count or --nodes-of");
    }
    NodeList list =
        other != null
            ? nodesOf(other)
            : file == null
                ? new NodeList(listed, Map.of())
                : FileOptions.readNodes(file, null, err);
    NodeNames names = names(list);
    Requirements required = requirements.of(names, list.needs()).withWithdrawals(withdrawals);
    PolicySettings chosen = PolicyOptions.honoring(required, policy.settings());
    Hypergraph definition = HypergraphProducer.definition(names, required, chosen, ignoreUnknown);
    Settings settings = cluster.settings();
    listed.stream()
        .filter(name -> name.contains(","))
        .findFirst()
        .ifPresent(
            name ->
                err.println(
                    "Warning: "
                        + Text.quote(name)
                        + " is one node. Separate nodes with spaces, not commas."));
    try (HypergraphProducer producer = new HypergraphProducer(settings, id);
        JobAnswers answers = waits ? JobAnswers.toRecords(settings, wait.timeout()) : null) {
      WaitOptions.warnIfNoJob(settings, err);
      boolean conflicts = OpenDefinition.read(settings, id).warnIfOtherThan(definition, err);
      producer.define(definition);
      err.printf(
          "Sent the definition of %s: %d nodes, policy %s%s.%n",
          Text.quote(id),
          names.size(),
          chosen.policy(),
          conflicts ? ". The open definition stays in force" : "");
      return answers == null ? 0 : WaitOptions.report(answers, producer, err);
    }
  }

  private NodeList nodesOf(String hypergraph) {
    OpenDefinition open = OpenDefinition.read(cluster.settings(), hypergraph);
    CheckedDefinition found = open.checked();
    if (found == null) {
      throw new UsageException(
          open.readable()
              ? "--nodes-of " + Text.quote(hypergraph) + ": no hypergraph with that id is open"
              : "--nodes-of needs permission to read the topic of definitions");
    }
    NodeNames names = found.names();
    Map<String, Integer> needs = new HashMap<>();
    found.requirements().needs().forEach((node, need) -> needs.put(names.name(node), need));
    return new NodeList(IntStream.range(0, names.size()).mapToObj(names::name).toList(), needs);
  }

  private NodeNames names(NodeList list) {
    try {
      return count != null ? NodeNames.numbered(count) : NodeNames.of(list.names());
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }
}
