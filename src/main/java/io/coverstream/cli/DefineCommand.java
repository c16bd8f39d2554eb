package io.coverstream.cli;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.admin.OpenDefinition;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.NodeNames;
import io.coverstream.core.names.Text;
import io.coverstream.settings.UsageException;
import java.io.PrintWriter;
import java.util.ArrayList;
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
    name = "define",
    description = "Open a hypergraph: name its nodes and choose its policy.",
    footer = {
      "",
      "Examples:",
      "  coverstream define shifts cook cashier driver --target-covers 7",
      "  coverstream define field --node-count 100 --policy det",
      "  coverstream define store --nodes items.txt --ignore-unknown-nodes"
    })
final class DefineCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "ID", description = "The hypergraph's id.")
  private String id;

  @Parameters(index = "1..*", paramLabel = "NODE", description = "The names of its nodes.")
  private List<String> listed = new ArrayList<>();

  @Option(names = "--nodes", paramLabel = "FILE", description = "Read the names from a file.")
  private @Nullable String file;

  @Option(names = "--node-count", paramLabel = "N", description = "Name the nodes 1 to N.")
  private @Nullable Integer count;

  @Option(
      names = "--ignore-unknown-nodes",
      description = "Leave unknown nodes out of an edge, instead of refusing the edge.")
  private boolean ignoreUnknown;

  @Mixin private PolicyOptions policy;
  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    NodeNames names = names();
    Hypergraph definition = HypergraphProducer.definition(names, policy.settings(), ignoreUnknown);
    Map<String, String> settings = cluster.settings();
    PrintWriter err = spec.commandLine().getErr();
    try (HypergraphProducer producer = new HypergraphProducer(settings, id)) {
      OpenDefinition.read(settings, id).warnIfOtherThan(definition, err);
      producer.define(definition);
    }
    err.printf(
        "Sent the definition of %s: %d nodes, policy %s.%n",
        Text.quote(id), names.size(), definition.getPolicy());
    return 0;
  }

  private NodeNames names() {
    if ((listed.isEmpty() ? 0 : 1) + (file == null ? 0 : 1) + (count == null ? 0 : 1) != 1) {
      throw new UsageException("give the nodes in one way: as arguments, --nodes or --node-count");
    }
    try {
      return count != null
          ? NodeNames.numbered(count)
          : NodeNames.of(file != null ? FileOptions.readNodes(file) : listed);
    } catch (IllegalArgumentException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }
}
