package io.coverstream.cli;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.admin.OpenDefinition;
import io.coverstream.avro.Change;
import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.cli.options.WaitOptions;
import io.coverstream.cli.output.ErrorReporter;
import io.coverstream.clients.Causes;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.CheckedChange;
import io.coverstream.wire.RegistryException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "close",
    description = {
      "Close a hypergraph, after all the edges that were sent before.",
      "The job deletes its state, and its id can be defined anew at once."
    },
    footer = {"", "Example:", "  coverstream close shifts"})
final class CloseCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ID", description = "The hypergraph's id.")
  private String id;

  @Option(
      names = "--wait",
      description = "Wait until the job has closed it. Exits 2 if it was not open.")
  private boolean waits;

  @Mixin private WaitOptions wait;
  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    Settings settings = cluster.settings();
    Change.Builder close = Change.newBuilder().setKind(CheckedChange.Kind.CLOSE.code());
    if (waits) {
      return wait.change(
          settings,
          id,
          Map.of("The close of " + Text.quote(id), close),
          spec.commandLine().getOut(),
          err);
    }
    try (HypergraphProducer producer = new HypergraphProducer(settings, id)) {
      WaitOptions.warnIfNoJob(settings, err);
      try {
        OpenDefinition.read(settings, id).warnIfNotOpen("There is nothing to close", err);
        producer.change(close);
        producer.flush();
      } catch (KafkaException e) {
        if (!(e instanceof RegistryException) && !Causes.include(e, AuthorizationException.class)) {
          throw e;
        }
        producer.closeByTombstone();
        err.println(
            "Warning: the close is a bare tombstone, which can overtake edges that are on their way. An ordered close failed: "
                + ErrorReporter.describe(e));
      }
    }
    err.println("Sent the close of " + Text.quote(id) + ".");
    return 0;
  }
}
