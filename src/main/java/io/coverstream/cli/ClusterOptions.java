package io.coverstream.cli;

import io.coverstream.settings.Setting;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that reaches a cluster. */
final class ClusterOptions {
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
  Map<String, String> settings() {
    Map<String, String> settings = serviceSettings();
    settings.putIfAbsent(Setting.REGISTRY_WAIT_MS.key(), "10000");
    return settings;
  }

  /** Returns the settings from all sources, under the two flags. */
  Map<String, String> serviceSettings() {
    Map<String, String> settings = sources.read();
    settings.putIfAbsent(BOOTSTRAP_SERVERS, "localhost:9092");
    settings.putIfAbsent(REGISTRY_URL, "http://localhost:8081");
    override(settings, BOOTSTRAP_SERVERS, bootstrapServers);
    override(settings, REGISTRY_URL, registryUrl);
    return settings;
  }

  /** Applies a flag, if it was given. */
  static void override(Map<String, String> settings, String key, @Nullable Object flag) {
    if (flag != null) {
      settings.put(key, flag.toString());
    }
  }
}
