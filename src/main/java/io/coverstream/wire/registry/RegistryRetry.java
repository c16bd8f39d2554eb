package io.coverstream.wire.registry;

import io.coverstream.settings.Setting;
import io.coverstream.wire.RegistryException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Waits out an outage of the registry, for a limited time. */
public final class RegistryRetry {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryRetry.class);
  private static final String WAIT = Setting.REGISTRY_WAIT_MS.key();
  private static final String TIMEOUT = "http.read.timeout.ms";
  private static final long FIRST_PAUSE_MS = 50;
  private static final long LONGEST_PAUSE_MS = 2_000;
  private static final long WARNING_GAP_MS = 15_000;

  /** Short, so that a hung server is left well within a transaction. It grows for a slow one. */
  private static final int FIRST_TIMEOUT_MS = 3_000;

  private static final int LONGEST_TIMEOUT_MS = 30_000;

  /** The registry gave no usable answer. The message holds no secret. */
  public static final class Outage extends Exception {
    private static final long serialVersionUID = 1L;

    public Outage(String message) {
      super(message);
    }
  }

  /** One try, in which no request may take longer than the time-out. */
  public interface Attempt<T> {
    T run(Duration timeout) throws Outage;
  }

  private final long waitMs;
  private final long firstTimeoutMs;
  private final long longestTimeoutMs;

  public RegistryRetry(RegistrySettings settings) {
    this.waitMs =
        settings.number(WAIT, 0, Integer.parseInt(Setting.REGISTRY_WAIT_MS.text(Map.of())));
    this.firstTimeoutMs = settings.number(TIMEOUT, 1, FIRST_TIMEOUT_MS);
    this.longestTimeoutMs = settings.number(TIMEOUT, 1, LONGEST_TIMEOUT_MS);
  }

  Duration firstTimeout() {
    return Duration.ofMillis(firstTimeoutMs);
  }

  /**
   * Tries until the attempt succeeds.
   *
   * @throws RegistryException when the time is up
   * @throws InterruptException if the thread is interrupted
   */
  public <T> T await(Attempt<T> attempt) {
    long start = System.nanoTime();
    long waitedMs = 0;
    long nextWarningMs = 0;
    for (long pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
      long timeoutMs = Math.max(firstTimeoutMs, Math.min(2 * waitedMs, waitMs - waitedMs));
      try {
        T result = attempt.run(Duration.ofMillis(Math.min(timeoutMs, longestTimeoutMs)));
        if (nextWarningMs > 0) {
          LOG.info("The schema registry answers again");
        }
        return result;
      } catch (Outage e) {
        waitedMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
        if (waitedMs >= waitMs) {
          throw new RegistryException(
              "Gave up on the schema registry after "
                  + waitMs
                  + " ms ("
                  + WAIT
                  + "): "
                  + e.getMessage());
        }
        if (waitedMs >= nextWarningMs) {
          LOG.warn(
              "Waiting up to {} ms more for the schema registry: {}",
              waitMs - waitedMs,
              e.getMessage());
          nextWarningMs = waitedMs + WARNING_GAP_MS;
        }
        long jittered = ThreadLocalRandom.current().nextLong(pauseMs / 2, pauseMs + 1);
        pause(Duration.ofMillis(Math.min(jittered, waitMs - waitedMs)));
      }
    }
  }

  static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      throw new InterruptException("Interrupted while waiting for the schema registry", e);
    }
  }
}
