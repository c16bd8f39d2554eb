package io.coverstream.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Timer;
import java.util.TimerTask;
import org.slf4j.LoggerFactory;

/**
 * Ends the process when any thread dies of an {@link Error}, such as running out of memory. The
 * other threads would wait for it for ever.
 */
public final class FatalErrors {
  private static final long GAP_MS = 500;

  /** Made beforehand, since there may be no memory for it then. */
  private static final byte[] OUT_OF_MEMORY =
      ("Error: " + ErrorReporter.OUT_OF_MEMORY + System.lineSeparator()).getBytes(UTF_8);

  private FatalErrors() {}

  public static void exitOnAny() {
    Thread.setDefaultUncaughtExceptionHandler(FatalErrors::onDeath);
    new Timer("fatal-errors", true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                try {
                  adoptKafkasThreads();
                } catch (OutOfMemoryError e) {
                  // The thread that filled the heap reports that, with its own message and status.
                }
              }
            },
            GAP_MS,
            GAP_MS);
  }

  /** Kafka gives its network threads a handler of their own, which only logs. */
  private static void adoptKafkasThreads() {
    Thread[] threads = new Thread[2 * Thread.activeCount()];
    for (int i = Thread.enumerate(threads) - 1; i >= 0; i--) {
      if (threads[i].getName().startsWith("kafka-")) {
        threads[i].setUncaughtExceptionHandler(Thread.getDefaultUncaughtExceptionHandler());
      }
    }
  }

  private static void onDeath(Thread thread, Throwable cause) {
    try {
      if (cause instanceof OutOfMemoryError) {
        System.err.write(OUT_OF_MEMORY, 0, OUT_OF_MEMORY.length);
      } else {
        LoggerFactory.getLogger(FatalErrors.class)
            .error("The thread {} died", thread.getName(), cause);
      }
    } finally {
      if (cause instanceof Error) {
        Runtime.getRuntime().halt(1);
      }
    }
  }
}
