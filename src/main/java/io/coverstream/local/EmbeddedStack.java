package io.coverstream.local;

import io.coverstream.core.names.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * The embedded broker and registry, with their data in one directory.
 *
 * <p>The directory holds {@code version}, {@code lock}, {@code kafka/} and {@code registry/}. Other
 * names in it are free for the caller.
 */
public final class EmbeddedStack implements AutoCloseable {
  private static final String VERSION_FILE = "version";
  private static final String VERSION = "coverstream-dev 1";

  private final DataDirectory directory;
  private final EmbeddedRegistry registry;
  private final EmbeddedBroker broker;

  private EmbeddedStack(DataDirectory directory, EmbeddedRegistry registry, EmbeddedBroker broker) {
    this.directory = directory;
    this.registry = registry;
    this.broker = broker;
  }

  /**
   * Starts both, on the data in {@code dir} if there is any. A port of 0 means any free one.
   *
   * @throws StartupException if a port or the directory cannot be had
   */
  public static EmbeddedStack start(Path dir, int kafkaPort, int registryPort) {
    return start(dir, kafkaPort, registryPort, Map.of());
  }

  /** The same with more broker properties. */
  static EmbeddedStack start(Path dir, int kafkaPort, int registryPort, Map<String, String> more) {
    DataDirectory directory = DataDirectory.open(dir);
    EmbeddedRegistry registry = null;
    try {
      checkVersion(directory);
      registry = EmbeddedRegistry.start(directory.resolve("registry"), registryPort);
      EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("kafka"), kafkaPort, more);
      return new EmbeddedStack(directory, registry, broker);
    } catch (RuntimeException e) {
      if (registry != null) {
        registry.close();
      }
      directory.close();
      throw e;
    }
  }

  private static void checkVersion(DataDirectory directory) {
    Path file = directory.resolve(VERSION_FILE);
    try {
      if (!Files.exists(file)) {
        directory.write(VERSION_FILE, VERSION + "\n");
      }
      String found = Files.readString(file).strip();
      if (!found.equals(VERSION)) {
        throw new StartupException(
            file
                + " says "
                + Text.quote(found)
                + ", so the directory belongs to a newer Coverstream or to something else.");
      }
    } catch (IOException e) {
      throw new StartupException("Cannot use " + file, e);
    }
  }

  public String bootstrapServers() {
    return broker.bootstrapServers();
  }

  public String registryUrl() {
    return registry.url();
  }

  @Override
  public void close() {
    try (directory;
        registry) {
      broker.close();
    }
  }
}
