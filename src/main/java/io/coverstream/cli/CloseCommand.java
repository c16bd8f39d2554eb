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
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
      "Close hypergraphs, after all the edges that were sent before.",
      "The job deletes their state, and an id can be defined anew at once."
    },
    footer = {"", "Example:", "  coverstream close shifts"})
final class CloseCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "ID", arity = "1..*", description = "The hypergraphs' ids.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--wait",
      description = "Wait until the job has closed them. Exits 2 if one was not open.")
  private boolean waits;

  @Mixin private WaitOptions wait;
  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    Settings settings = cluster.settings();
    Map<String, Map<String, Change.Builder>> closes = new LinkedHashMap<>();
    for (String id : ids) {
      HypergraphProducer.keyOf(id);
      closes.put(
          id,
          Map.of(
              "The close of " + Text.quote(id),
              Change.newBuilder().setKind(CheckedChange.Kind.CLOSE.code())));
    }
    if (waits) {
      return wait.change(settings, closes, spec.commandLine().getOut(), err);
    }
    try (HypergraphProducer producer = new HypergraphProducer(settings, ids.get(0))) {
      WaitOptions.warnIfNoJob(settings, err);
      Deque<String> left = new ArrayDeque<>(closes.keySet());
      try {
        OpenDefinition.readAll(settings, left)
            .forEach(open -> open.warnIfNotOpen("There is nothing to close", err));
        for (; !left.isEmpty(); left.remove()) {
          producer
              .turnTo(left.element())
              .changes(Objects.requireNonNull(closes.get(left.element())).values());
          producer.flush();
        }
      } catch (KafkaException e) {
        if (!(e instanceof RegistryException) && !Causes.include(e, AuthorizationException.class)) {
          throw e;
        }
        left.forEach(id -> producer.turnTo(id).closeByTombstone());
        err.println(
            "Warning: the close is a bare tombstone, which can overtake edges that are on their way. An ordered close failed: "
                + ErrorReporter.describe(e));
      }
    }
    closes.keySet().forEach(id -> err.println("Sent the close of " + Text.quote(id) + "."));
    return 0;
  }
}
