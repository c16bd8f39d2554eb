package io.coverstream.testing;

import io.coverstream.local.EmbeddedStack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;

/**
 * A broker and a registry for the integration tests of one JVM, which keep apart by their topics'
 * names.
 */
public final class TestCluster {
  private static TestCluster shared;

  private final String bootstrapServers;
  private final String registryUrl;

  private TestCluster(String bootstrapServers, String registryUrl) {
    this.bootstrapServers = bootstrapServers;
    this.registryUrl = registryUrl;
  }

  /** Starts the cluster at the first call. It stops when the JVM does. */
  public static synchronized TestCluster shared() {
    if (shared == null) {
      shared = embedded();
    }
    return shared;
  }

  public String bootstrapServers() {
    return bootstrapServers;
  }

  public String registryUrl() {
    return registryUrl;
  }

  private static TestCluster embedded() {
    try {
      Path dir = Files.createTempDirectory("coverstream-test");
      EmbeddedStack stack = EmbeddedStack.start(dir, 0, 0);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(stack, dir)));
      return new TestCluster(stack.bootstrapServers(), stack.registryUrl());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void discard(EmbeddedStack stack, Path dir) {
    stack.close();
    try {
      Utils.delete(dir.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
