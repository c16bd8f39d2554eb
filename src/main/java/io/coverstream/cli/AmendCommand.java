package io.coverstream.cli;

import io.coverstream.admin.OpenDefinition;
import io.coverstream.avro.Change;
import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.cli.options.RequirementOptions;
import io.coverstream.cli.options.WaitOptions;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.input.CheckedChange;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "amend",
    description = {
      "Retire or add nodes of an open hypergraph, and print what that changed.",
      "No edge changes its color. Exits 2 if the job refuses the amendment."
    },
    footer = {
      "",
      "Examples:",
      "  coverstream amend shifts --retire pilot",
      "  coverstream amend shifts --add first-aid --need first-aid=2"
    })
final class AmendCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ID", description = "The hypergraph's id.")
  private String id;

  @Option(
      names = "--retire",
      paramLabel = "NODE",
      description = "The node is no longer needed. Colors that lacked only it become covers.")
  private List<String> retire = new ArrayList<>();

  @Option(
      names = "--add",
      paramLabel = "NODE",
      description = "Unfinished and later colors need the node. Covers stay covers.")
  private List<String> add = new ArrayList<>();

  @Option(names = "--need", paramLabel = "NODE=K", description = "An added node's need, if not 1.")
  private List<String> needs = new ArrayList<>();

  @Mixin private WaitOptions wait;
  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    if (retire.isEmpty() && add.isEmpty()) {
      throw new UsageException("give --retire or --add, or both");
    }
    Change.Builder change =
        Change.newBuilder()
            .setKind(CheckedChange.Kind.AMEND.code())
            .setRetire(List.copyOf(retire))
            .setAdd(List.copyOf(add))
            .setNeeds(Map.copyOf(RequirementOptions.parseNeeds(needs)));
    Settings settings = cluster.settings();
    PrintWriter err = spec.commandLine().getErr();
    OpenDefinition.read(settings, id)
        .warnIfNotOpen("The amendment will wait for a definition", err);
    return wait.change(
        settings,
        Map.of(id, Map.of("The amendment of " + Text.quote(id), change)),
        spec.commandLine().getOut(),
        err);
  }
}
