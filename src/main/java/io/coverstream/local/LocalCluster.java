package io.coverstream.local;

import io.coverstream.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** The embedded stack in a directory, which is a temporary one unless the user names it. */
public final class LocalCluster implements AutoCloseable {
  private final Path dir;
  private final boolean temporary;
  private final EmbeddedStack stack;

  public LocalCluster(
      @Nullable Path kept, int kafkaPort, int registryPort, Map<String, String> broker)
      throws IOException {
    temporary = kept == null;
    dir = kept == null ? Files.createTempDirectory("coverstream-") : kept;
    try {
      stack = EmbeddedStack.start(dir, kafkaPort, registryPort, broker);
    } catch (RuntimeException e) {
      deleteIfTemporary();
      throw e;
    }
  }

  public EmbeddedStack stack() {
    return stack;
  }

  /** Returns {@code given}, pointed at this cluster. */
  public Settings settings(Settings given) {
    return given
        .with("bootstrap.servers", stack.bootstrapServers())
        .with("schema.registry.url", stack.registryUrl())
        .with("state.dir", dir.resolve("state"));
  }

  @Override
  public void close() throws IOException {
    try {
      stack.close();
    } finally {
      deleteIfTemporary();
    }
  }

  private void deleteIfTemporary() throws IOException {
    if (temporary) {
      Utils.delete(dir.toFile());
    }
  }
}
