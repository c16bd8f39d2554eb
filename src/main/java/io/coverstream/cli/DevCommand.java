package io.coverstream.cli;

import io.coverstream.cli.options.SettingSources;
import io.coverstream.http.HttpService;
import io.coverstream.local.LocalCluster;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.stream.runtime.Job;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "dev",
    description = {
      "Run a Kafka broker, a schema registry and the job on this machine, until stopped.",
      "They listen on loopback only, and are not for production.",
      "The broker creates a topic on first use, unless -X auto.create.topics.enable=false."
    },
    footer = {
      "",
      "Examples:",
      "  coverstream dev",
      "  coverstream dev --dir data --kafka-port 19092 --registry-port 18081",
      "  coverstream dev --no-job"
    })
final class DevCommand implements Callable<Integer> {
  private static final String AUTO_CREATE = "auto.create.topics.enable";

  @Spec private CommandSpec spec;

  @Option(names = "--kafka-port", paramLabel = "N", description = "Default: 9092; 0 picks one.")
  private int kafkaPort = 9092;

  @Option(names = "--registry-port", paramLabel = "N", description = "Default: 8081; 0 picks one.")
  private int registryPort = 8081;

  @Option(names = "--http-port", paramLabel = "N", description = "Default: 8080; 0 picks one.")
  private @Nullable Integer httpPort;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Keep the data here, across restarts. Without it, the data goes at exit.")
  private @Nullable Path dir;

  @Option(names = "--no-job", description = "Start only the broker and the registry.")
  private boolean noJob;

  @Mixin private SettingSources sources;

  @Override
  public Integer call() throws IOException, ReflectiveOperationException {
    requirePort("--kafka-port", kafkaPort);
    requirePort("--registry-port", registryPort);
    requirePort("--http-port", httpPort == null ? 0 : httpPort);
    Settings given = sources.read().with(Setting.HTTP_PORT.key(), httpPort);
    // The HTTP port comes first, so that a taken one is refused before the broker's slow start.
    try (HttpService http = noJob ? null : HttpService.bind(given);
        StopSignal stop = new StopSignal();
        LocalCluster cluster = startCluster(given)) {
      if (http == null) {
        announce(cluster, null);
        stop.awaitOr(new CompletableFuture<>());
      } else if (!stop.isReceived()) {
        try (Job job = http.startJob(cluster.settings(given))) {
          stop.awaitOr(job.running());
          if (!stop.isReceived()) {
            announce(cluster, http);
          }
          stop.awaitOr(job.ended());
        }
      }
    }
    return 0;
  }

  private LocalCluster startCluster(Settings given) throws IOException {
    String creates = given.given().getOrDefault(AUTO_CREATE, "true").toString().strip();
    if (!creates.matches("(?i)true|false")) {
      throw new UsageException(AUTO_CREATE + " must be true or false");
    }
    spec.commandLine().getErr().println("Starting Kafka and a schema registry...");
    return new LocalCluster(dir, kafkaPort, registryPort, Map.of(AUTO_CREATE, creates));
  }

  private void announce(LocalCluster cluster, @Nullable HttpService http) {
    PrintWriter out = spec.commandLine().getOut();
    out.println("Kafka:           " + cluster.stack().bootstrapServers());
    out.println("Schema registry: " + cluster.stack().registryUrl());
    if (http != null) {
      out.println("Dashboard:       " + http.url() + "/");
    }
    out.println("Ready. Press Ctrl-C to stop.");
    out.flush();
  }

  private static void requirePort(String flag, int port) {
    if (port < 0 || port > 65_535) {
      throw new UsageException(flag + " must be from 0 to 65535, not " + port);
    }
  }
}
