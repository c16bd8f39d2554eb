package io.coverstream.cli;

import io.coverstream.audit.Audit;
import io.coverstream.audit.AuditReport;
import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.core.names.Text;
import io.coverstream.settings.UsageException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "verify",
    description = {
      "Audit the committed topics: one color an edge, and true, disjoint covers.",
      "The job may be running. Give it the job's settings. Exits 1 if it finds a violation."
    },
    footer = {"", "Examples:", "  coverstream verify", "  coverstream verify --hypergraph shifts"})
final class VerifyCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(names = "--hypergraph", paramLabel = "ID", description = "Only this hypergraph.")
  private @Nullable String hypergraph;

  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    AuditReport report = Audit.of(cluster.settings(), hypergraph);
    if (report.isEmpty() && hypergraph != null) {
      throw new UsageException("no topic has a record of hypergraph " + Text.quote(hypergraph));
    } else if (report.isEmpty()) {
      spec.commandLine().getErr().println("The topics hold no records.");
    }
    report.print(spec.commandLine().getOut());
    return report.isClean() ? 0 : 1;
  }
}
