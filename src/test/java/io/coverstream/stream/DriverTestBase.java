package io.coverstream.stream;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Starts a {@link Driver} once a test has chosen its settings, and closes it after. */
abstract class DriverTestBase extends RegistryTestBase {
  @TempDir Path dir;
  private Driver started;

  final Driver start() {
    started = new Driver(settings, dir);
    return started;
  }

  @AfterEach
  final void closeDriver() {
    if (started != null) {
      started.close();
    }
  }
}
