package io.coverstream.cli.options;

import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that reaches a cluster. */
public final class ClusterOptions {
  private static final String BOOTSTRAP_SERVERS = "bootstrap.servers";
  private static final String REGISTRY_URL = "schema.registry.url";

  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description = "Kafka's brokers, split by commas (default: localhost:9092).")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--schema-registry-url",
      paramLabel = "URL",
      description = "The registry's URLs, split by commas (default: http://localhost:8081).")
  private @Nullable String registryUrl;

  @Mixin private SettingSources sources;

  /** Returns the settings for a command that a person waits for. */
  public Settings settings() {
    return serviceSettings().withDefault(Setting.REGISTRY_WAIT_MS.key(), "10000");
  }

  /** Returns the settings from all sources, under the two flags. */
  public Settings serviceSettings() {
    return sources
        .read()
        .withDefault(BOOTSTRAP_SERVERS, "localhost:9092")
        .withDefault(REGISTRY_URL, "http://localhost:8081")
        .with(BOOTSTRAP_SERVERS, bootstrapServers)
        .with(REGISTRY_URL, registryUrl);
  }
}
