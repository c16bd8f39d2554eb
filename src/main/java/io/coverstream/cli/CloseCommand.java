package io.coverstream.cli;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.core.names.Text;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "close",
    description = "Close a hypergraph. The job deletes its state, and its id can be defined anew.",
    footer = {"", "Example:", "  coverstream close shifts"})
final class CloseCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ID", description = "The hypergraph's id.")
  private String id;

  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    try (HypergraphProducer producer = new HypergraphProducer(cluster.settings(), id)) {
      producer.closeHypergraph();
    }
    spec.commandLine().getErr().println("Sent the tombstone that closes " + Text.quote(id) + ".");
    return 0;
  }
}
