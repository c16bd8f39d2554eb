package io.coverstream.cli;

import io.coverstream.cli.demo.DemoRun;
import io.coverstream.cli.demo.DemoScenario;
import io.coverstream.cli.options.FileOptions;
import io.coverstream.cli.options.PolicyOptions;
import io.coverstream.cli.output.OutputFile;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.core.engine.Requirements;
import io.coverstream.files.EdgeFile;
import io.coverstream.http.HttpService;
import io.coverstream.local.LocalCluster;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.runtime.Job;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = {
      "Start Kafka and the job on this machine, and stream a file or a sensor field through them.",
      "Shows each cover as it completes, then exits and leaves nothing behind."
    },
    footer = {
      "",
      "Examples:",
      "  coverstream demo",
      "  coverstream demo --keep",
      "  coverstream demo baskets.csv --tolerance 10%%",
      "  coverstream demo edges.txt --policy det --assignments colors.csv"
    })
final class DemoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(arity = "0..1", paramLabel = "FILE", description = "Edges; - reads standard input.")
  private @Nullable String file;

  @Option(
      names = "--assignments",
      paramLabel = "OUT",
      description = "Also write the colors as CSV.")
  private @Nullable String assignments;

  @Option(
      names = "--keep",
      description = "Feed the edges slowly, show them on the dashboard, and stay up until stopped.")
  private boolean keep;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description =
          "The dashboard's port, with --keep (default: 8080, or a free one if that is taken).")
  private @Nullable Integer httpPort;

  @Mixin private PolicyOptions policy;
  @Mixin private FileOptions reading;

  @Override
  public Integer call() throws IOException, ReflectiveOperationException {
    if (httpPort != null && !keep) {
      throw new UsageException("--http-port is the dashboard's, so it needs --keep");
    }
    if (file == null) {
      return show(DemoScenario.sensorField());
    }
    try (EdgeFile edges = reading.open(file, spec.commandLine().getErr())) {

      return show(DemoScenario.of(edges));
    }
  }

  private int show(DemoScenario scenario) throws IOException, ReflectiveOperationException {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Requirements required =
        reading.requirements(
            IntStream.range(0, scenario.names().size()).mapToObj(scenario.names()::name).toList());
    PolicySettings chosen = PolicyOptions.honoring(required, policy.settings(scenario.minDegree()));
    Settings given =
        Settings.parse(Map.of(Setting.PARTITIONS.key(), 1)).with(Setting.HTTP_PORT.key(), httpPort);
    try (HttpService http = keep ? HttpService.bindOrPick(given) : null;
        PrintWriter csv = openAssignments();
        StopSignal stop = new StopSignal()) {
      out.println(scenario.opening());
      out.flush();
      err.println("Starting Kafka, a schema registry and the job...");
      try (LocalCluster cluster = new LocalCluster(null, 0, 0, Map.of())) {
        if (stop.isReceived()) {
          return keep ? 0 : StopSignal.INTERRUPTED;
        }
        Settings settings = cluster.settings(given);
        try (Job job = http == null ? Job.start(settings) : http.startJob(settings)) {
          if (http != null) {
            stop.awaitOr(job.running());
            out.printf("Dashboard: %s/%n%n", http.url());
            out.flush();
          }
          boolean told =
              new DemoRun(
                      keep ? scenario.slowly() : scenario,
                      settings,
                      job,
                      stop::isReceived,
                      out,
                      err)
                  .play(required, chosen, csv);
          if (http == null) {
            return told ? 0 : StopSignal.INTERRUPTED;
          } else if (told) {
            err.println("The dashboard stays up at " + http.url() + "/. Press Ctrl-C to stop.");
            stop.awaitOr(job.ended());
          }
        }
      }
    }
    return 0;
  }

  private PrintWriter openAssignments() {
    if (assignments == null) {
      return new PrintWriter(Writer.nullWriter());
    }
    OutputFile.check("--assignments", assignments, file, reading.nodesFile());
    return OutputFile.open(assignments);
  }
}
