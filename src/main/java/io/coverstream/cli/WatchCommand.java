package io.coverstream.cli;

import io.coverstream.admin.HypergraphProducer;
import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.cli.options.WaitOptions;
import io.coverstream.cli.output.RowWriter;
import io.coverstream.cli.output.TopicTable;
import io.coverstream.clients.TopicReader;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.BadRecordException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "watch",
    description = "Print committed records of an output topic, as CSV, until stopped.",
    footer = {
      "",
      "Examples:",
      "  coverstream watch assignments --hypergraph shifts",
      "  coverstream watch covers --from-beginning --max 10 --json",
      "  coverstream watch dead-letters --from-beginning"
    })
final class WatchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "TOPIC", description = "assignments, covers or dead-letters.")
  private String what;

  @Option(names = "--hypergraph", paramLabel = "ID", description = "Only this hypergraph's.")
  private @Nullable String hypergraph;

  @Option(names = "--from-beginning", description = "Start with the oldest record, not the next.")
  private boolean fromBeginning;

  @Option(names = "--max", paramLabel = "N", description = "Exit after this many records.")
  private long max = Long.MAX_VALUE;

  @Option(names = "--json", description = "Print JSON Lines.")
  private boolean json;

  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() {
    if (max < 0) {
      throw new UsageException("--max must be 0 or more, not " + max);
    }
    Settings settings = cluster.settings();
    TopicTable table = TopicTable.named(what, settings);
    byte[] key = hypergraph == null ? null : HypergraphProducer.keyOf(hypergraph);
    PrintWriter err = spec.commandLine().getErr();
    try (TopicReader reader = new TopicReader(settings, table.topic())) {
      WaitOptions.warnIfNoJob(settings, err);
      if (!fromBeginning) {
        reader.seek(reader.ends());
        err.println("Waiting for new records in " + Text.quote(table.topic()) + ".");
      }
      RowWriter rows =
          new RowWriter(spec.commandLine().getOut(), json, table.columns().toArray(String[]::new));
      rows.flush();
      for (long left = max; left > 0; rows.flush()) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
          if (left > 0 && (key == null || Arrays.equals(key, record.key()))) {
            left -= print(table, record, rows, err) ? 1 : 0;
          }
        }
      }
    }
    return 0;
  }

  private static boolean print(
      TopicTable table, ConsumerRecord<byte[], byte[]> record, RowWriter rows, PrintWriter err) {
    try {
      rows.row(table.cells().apply(record).toArray());
      return true;
    } catch (BadRecordException e) {
      err.printf(
          "Skipped offset %d of partition %d, which the job did not write: %s%n",
          record.offset(), record.partition(), Text.printable(String.valueOf(e.getMessage())));
      return false;
    }
  }
}
