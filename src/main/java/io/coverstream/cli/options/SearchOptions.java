package io.coverstream.cli.options;

import io.coverstream.settings.UsageException;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The flag that limits the offline search. */
public final class SearchOptions {
  private static final int MAX_SECONDS = 86_400;

  @Option(
      names = "--search-seconds",
      paramLabel = "S",
      description =
          "Processor time for each of the offline search's two threads. It stops early at the"
              + " upper bound. Default: ${DEFAULT-VALUE}.")
  private double seconds = 5;

  public Duration time() {
    if (!(seconds >= 0 && seconds <= MAX_SECONDS)) {
      throw new UsageException("--search-seconds must be from 0 to " + MAX_SECONDS);
    }
    return Duration.ofMillis(Math.round(seconds * 1000));
  }
}
