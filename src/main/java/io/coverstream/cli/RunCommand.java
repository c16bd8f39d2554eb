package io.coverstream.cli;

import io.coverstream.cli.options.ClusterOptions;
import io.coverstream.http.HttpService;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.runtime.Job;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.kafka.streams.errors.StreamsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = "Run the job against a Kafka cluster, until stopped.",
    footer = {
      "",
      "Examples:",
      "  coverstream run --bootstrap-server kafka:9092 --schema-registry-url http://registry:8081",
      "  coverstream run --config job.properties --state-dir /var/lib/coverstream"
    })
final class RunCommand implements Callable<Integer> {
  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Where to keep the state stores; one directory an instance.")
  private @Nullable Path stateDir;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description =
          "The port for probes, metrics, queries and the dashboard; 0 picks one (default: 8080, or a free one if that is taken).")
  private @Nullable Integer httpPort;

  @Option(names = "--no-create-topics", description = "Refuse to start if a topic is missing.")
  private boolean noCreateTopics;

  @Mixin private ClusterOptions cluster;

  @Override
  public Integer call() throws ReflectiveOperationException {
    Settings settings =
        cluster
            .serviceSettings()
            .with("state.dir", stateDir)
            .with(Setting.HTTP_PORT.key(), httpPort)
            .with(Setting.CREATE_TOPICS.key(), noCreateTopics ? false : null);
    try (HttpService http = HttpService.bindOrPick(settings)) {
      LoggerFactory.getLogger(RunCommand.class).info("Serving HTTP at {}/", http.url());
      // Until the job has started there is nothing to commit, so a signal simply ends the process.
      Job started = start(http, settings);
      try (StopSignal stop = new StopSignal();
          Job job = started) {
        stop.awaitOr(job.ended());
      }
    }
    return 0;
  }

  private static Job start(HttpService http, Settings settings) {
    try {
      return http.startJob(settings);
    } catch (StreamsException e) {
      // Streams has no type for this, the usual end of a first try at two instances.
      if (String.valueOf(e.getMessage()).contains("running in the same state directory")) {
        throw new UsageException(
            "another instance has the state directory; give each its own with --state-dir");
      }
      throw e;
    }
  }
}
