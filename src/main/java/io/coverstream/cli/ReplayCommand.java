package io.coverstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.admin.DeadLetterReplay;
import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.cli.output.RowWriter;
import io.coverstream.core.names.Text;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.ValueDecoder;
import io.coverstream.wire.headers.DeadLetter;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description = {
      "Send chosen dead letters back to the job, once their cause is mended.",
      "A dead letter must match each kind of choice given. None is sent back twice."
    },
    footer = {
      "",
      "Examples:",
      "  coverstream replay --reason undefined-hypergraph --hypergraph shifts --dry-run",
      "  coverstream replay --position 2:17,2:18"
    })
final class ReplayCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--reason",
      paramLabel = "CODE",
      split = ",",
      description = "Those with one of these reason codes.")
  private List<String> reasons = new ArrayList<>();

  @Option(names = "--hypergraph", paramLabel = "ID", description = "Those of this hypergraph.")
  private @Nullable String hypergraph;

  @Option(
      names = "--position",
      paramLabel = "PARTITION:OFFSET",
      split = ",",
      description = "Those at these places in the dead-letter topic, as watch prints them.")
  private List<String> positions = new ArrayList<>();

  @Option(names = "--all", description = "All of them.")
  private boolean all;

  @Option(names = "--dry-run", description = "List what would be sent, and send nothing.")
  private boolean dryRun;

  @Option(names = "--json", description = "Print JSON Lines.")
  private boolean json;

  @Mixin private ClusterOptions cluster;

  private final Set<String> wanted = new HashSet<>();
  private final Set<String> found = new HashSet<>();

  @Override
  public Integer call() {
    checkChoice();
    PrintWriter err = spec.commandLine().getErr();
    try (DeadLetterReplay replay = new DeadLetterReplay(cluster.settings(), this::isChosen)) {
      List<String> absent = positions.stream().filter(at -> !found.contains(at)).toList();
      if (!absent.isEmpty()) {
        throw new UsageException("there is no dead letter at " + String.join(", ", absent));
      }
      RowWriter rows =
          new RowWriter(
              spec.commandLine().getOut(),
              json,
              "hypergraph",
              "reason",
              "partition",
              "offset",
              "outcome");
      DeadLetterReplay.Totals totals =
          replay.run(
              dryRun,
              (record, letter, outcome) ->
                  rows.row(
                      ValueDecoder.keyOf(record),
                      letter.reason(),
                      record.partition(),
                      record.offset(),
                      outcome));
      rows.flush();
      err.printf(
          "%s: %d. Sent back before: %d. Cannot be sent: %d.%n",
          dryRun ? "Would be sent back" : "Sent back",
          totals.sent(),
          totals.sentBefore(),
          totals.failed());
      return totals.failed() == 0 ? 0 : 1;
    }
  }

  private void checkChoice() {
    if (all != (reasons.isEmpty() && hypergraph == null && positions.isEmpty())) {
      throw new UsageException("give --reason, --hypergraph or --position, or else --all alone");
    }
    List<String> codes = Arrays.stream(Reason.values()).map(Reason::code).toList();
    for (String reason : reasons) {
      if (!codes.contains(reason)) {
        throw new UsageException(
            "unknown reason " + Text.quote(reason) + "; the codes are " + String.join(", ", codes));
      }
    }
    for (String position : positions) {
      if (!position.matches("[0-9]+:[0-9]+")) {
        throw new UsageException("--position takes PARTITION:OFFSET, not " + Text.quote(position));
      }
    }
    wanted.addAll(positions);
  }

  private boolean isChosen(ConsumerRecord<byte[], byte[]> record, DeadLetter letter) {
    if (!wanted.isEmpty()) {
      String position = record.partition() + ":" + record.offset();
      if (!wanted.contains(position)) {
        return false;
      }
      found.add(position);
    }
    return (reasons.isEmpty() || reasons.contains(letter.reason()))
        && (hypergraph == null || Arrays.equals(hypergraph.getBytes(UTF_8), record.key()));
  }
}
