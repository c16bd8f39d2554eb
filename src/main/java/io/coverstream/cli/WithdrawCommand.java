package io.coverstream.cli;

import io.coverstream.admin.OpenDefinition;
import io.coverstream.avro.Change;
import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.cli.options.WaitOptions;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.input.CheckedChange;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "withdraw",
    description = {
      "Take edges out of their colors, and print what that changed.",
      "The hypergraph must be defined with --withdrawals. Exits 2 if the job refuses one."
    },
    footer = {"", "Example:", "  coverstream withdraw shifts ann bo"})
final class WithdrawCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "ID", description = "The hypergraph's id.")
  private String id;

  @Parameters(index = "1..*", arity = "1..*", paramLabel = "EDGE", description = "The edges' ids.")
  private List<String> edges = new ArrayList<>();

  @Mixin private WaitOptions wait;
  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    Map<String, Change.Builder> changes = new LinkedHashMap<>();
    for (String edge : edges) {
      if (edge.isEmpty()) {
        throw new UsageException("an edge's id cannot be empty");
      }
      changes.put(
          "Edge '" + Text.printable(edge) + "'",
          Change.newBuilder().setKind(CheckedChange.Kind.WITHDRAW.code()).setEdgeId(edge));
    }
    Settings settings = cluster.settings();
    PrintWriter err = spec.commandLine().getErr();
    OpenDefinition.read(settings, id)
        .warnIfNotOpen("The withdrawal will wait for a definition", err);
    return wait.change(settings, Map.of(id, changes), spec.commandLine().getOut(), err);
  }
}
