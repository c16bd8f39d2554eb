package io.coverstream.interop;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs a script of src/test/js with the packages that .ci/install-deploy-checks installs. */
final class NodeScript {
  private NodeScript() {}

  /** The script runs from {@code dir}, since Node looks for packages beside it. */
  static List<String> run(Path dir, String name, Map<String, String> environment) {
    try {
      Files.createSymbolicLink(
          dir.resolve("node_modules"), Program.installed("checks/node_modules"));
      Path script = Files.copy(Path.of("src/test/js", name), dir.resolve(name));
      return Program.run(dir, environment, "node", script.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }
}
