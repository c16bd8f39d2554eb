package io.coverstream.clients;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;

/** Waits for something that Kafka finishes a moment after it has answered. */
public final class Polling {
  private static final long PAUSE_MS = 50;

  private Polling() {}

  /** Returns once the condition holds, or throws {@link KafkaException} with this message. */
  public static void until(Duration timeout, BooleanSupplier condition, String failure) {
    if (!holdsWithin(timeout, condition)) {
      throw new KafkaException(failure);
    }
  }

  /** Returns true once the condition holds, or false when the time is up. */
  public static boolean holdsWithin(Duration timeout, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > timeout.toNanos()) {
        return false;
      }
      try {
        Thread.sleep(PAUSE_MS);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
    return true;
  }
}
