package io.coverstream.http.server;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The server's threads. The JDK reads a request and writes its answer on one of them, so clients
 * that stall could take them all and fail the probes. A watchdog interrupts a thread that has
 * waited too long for its client, which closes that connection; it is quick to do so when others
 * queue.
 */
public final class HttpThreadPool implements Executor, AutoCloseable {
  public static final int THREADS = 96;
  private static final long CLIENT_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(15);
  private static final long CROWDED_TIMEOUT_NANOS = TimeUnit.MILLISECONDS.toNanos(300);
  private static final long WATCH_MS = 100;

  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          THREADS, THREADS, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), daemons("http"));
  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(daemons("http-watchdog"));

  /** The threads that wait for a client, and since when. Guarded by this. */
  private final Map<Thread, Long> waiting = new HashMap<>();

  public HttpThreadPool() {
    pool.allowCoreThreadTimeOut(true);
    var unused =
        watchdog.scheduleWithFixedDelay(
            this::dropStalled, WATCH_MS, WATCH_MS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void execute(Runnable exchange) {
    pool.execute(
        () -> {
          startWaiting();
          try {
            exchange.run();
          } finally {
            stopWaiting();
          }
        });
  }

  /** Does the server's own part of an exchange, which is never interrupted. */
  public <T> T undisturbed(Supplier<T> work) {
    stopWaiting();
    try {
      return work.get();
    } finally {
      startWaiting();
    }
  }

  @Override
  public void close() {
    watchdog.shutdownNow();
    pool.shutdown();
  }

  private synchronized void startWaiting() {
    waiting.put(Thread.currentThread(), System.nanoTime());
  }

  private synchronized void stopWaiting() {
    waiting.remove(Thread.currentThread());
    // The watchdog may have struck just as the client finished.
    var unused = Thread.interrupted();
  }

  private synchronized void dropStalled() {
    long timeout = pool.getQueue().isEmpty() ? CLIENT_TIMEOUT_NANOS : CROWDED_TIMEOUT_NANOS;
    long now = System.nanoTime();
    waiting.forEach(
        (thread, since) -> {
          if (now - since > timeout) {
            thread.interrupt();
          }
        });
  }

  private static ThreadFactory daemons(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
