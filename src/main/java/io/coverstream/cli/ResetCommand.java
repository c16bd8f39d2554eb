package io.coverstream.cli;

import io.coverstream.admin.JobReset;
import io.coverstream.admin.ResetForecast;
import io.coverstream.admin.ResetRisk;
import io.coverstream.bridge.Bridge;
import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.cli.output.ErrorReporter;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "reset",
    description = {
      "Delete the job's state and all its output, so that it starts again from its input.",
      "It says what it will delete and which hypergraphs may turn out differently, then asks.",
      "It refuses while the job runs."
    },
    footer = {"", "Examples:", "  coverstream reset", "  coverstream reset --inputs --yes"})
final class ResetCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(names = "--inputs", description = "Also delete every definition and every edge.")
  private boolean inputs;

  @Option(names = "--yes", description = "Do not ask.")
  private boolean yes;

  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() throws IOException {
    Settings settings = cluster.settings();
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      JobReset reset = new JobReset(settings, admin, inputs);
      reset.describe().forEach(out::println);
      for (String group : Bridge.tableGroups(admin)) {
        out.printf(
            "Warning: the bridge %s does not send its table's rows again. If it feeds this job and"
                + " their edges are gone, start it with a new --group.%n",
            group);
      }
      if (!inputs) {
        out.flush();
        forecast(settings, admin, out);
      }
      out.flush();
      if (!yes && !confirm(err)) {
        err.println("Nothing was deleted.");
        return 1;
      }
      reset.run();
    }
    err.println("Done. Each instance drops its old state directory when it next starts.");
    return 0;
  }

  private static void forecast(Settings settings, TopicAdmin admin, PrintWriter out) {
    Map<String, Set<ResetRisk>> atRisk;
    try {
      atRisk = ResetForecast.of(settings, admin);
    } catch (KafkaException e) {
      out.println(
          "Warning: any hypergraph may get another history. The check of that failed: "
              + ErrorReporter.describe(e));
      return;
    }
    if (atRisk.isEmpty()) {
      out.println("The job will read every hypergraph's input again in the same order.");
      return;
    }
    out.println("Warning: these hypergraphs may get another history:");
    atRisk.forEach(
        (id, risks) ->
            out.println(
                "  "
                    + Text.quote(id)
                    + ": "
                    + risks.stream()
                        .map(ResetRisk::description)
                        .collect(Collectors.joining("; "))));
  }

  private static boolean confirm(PrintWriter err) throws IOException {
    err.print("This cannot be undone. Type yes to go on: ");
    err.flush();
    String answer =
        new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset())).readLine();
    if (answer == null) {
      err.println();
      throw new UsageException("there is no answer on standard input; to go on, give --yes");
    }
    return answer.strip().equalsIgnoreCase("yes");
  }
}
