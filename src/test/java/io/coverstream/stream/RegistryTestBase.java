package io.coverstream.stream;

import io.coverstream.local.EmbeddedRegistry;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Gives a test class a registry, and the settings that reach it. */
abstract class RegistryTestBase {
  private static EmbeddedRegistry registry;

  final Map<String, String> settings =
      new HashMap<>(
          Map.of("schema.registry.url", registry.url(), "bootstrap.servers", "unused.invalid:1"));

  @BeforeAll
  static void startRegistry(@TempDir Path dir) {
    registry = EmbeddedRegistry.start(dir, 0);
  }

  @AfterAll
  static void stopRegistry() {
    registry.close();
  }
}
