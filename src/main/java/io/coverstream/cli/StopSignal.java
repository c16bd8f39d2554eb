package io.coverstream.cli;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * Turns SIGTERM, SIGINT and SIGHUP into a request to stop, so that a command unwinds normally and
 * chooses its exit status; a shutdown hook could do neither. A second signal ends the process.
 *
 * <p>The JDK's only way to do this is {@code sun.misc.Signal}. It is supported for the purpose, but
 * javac warns at any direct use, hence the reflection.
 */
final class StopSignal implements AutoCloseable {
  /** The usual exit status of a command that was interrupted before it finished. */
  static final int INTERRUPTED = 130;

  private final CompletableFuture<Void> received = new CompletableFuture<>();
  private final Map<Object, Object> previous = new HashMap<>();
  private final Method handle;

  StopSignal() {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      handle = signal.getMethod("handle", signal, handler);
      Object ours =
          MethodHandleProxies.asInterfaceInstance(
              handler,
              MethodHandles.dropArguments(
                  MethodHandles.lookup().bind(this, "onSignal", MethodType.methodType(void.class)),
                  0,
                  signal));
      boolean windows = System.getProperty("os.name", "").startsWith("Windows");
      for (String name : windows ? List.of("TERM", "INT") : List.of("TERM", "INT", "HUP")) {
        Object which = signal.getConstructor(String.class).newInstance(name);
        previous.put(which, handle.invoke(null, which, ours));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot handle signals; run a full JDK, without -Xrs", e);
    }
  }

  boolean isReceived() {
    return received.isDone();
  }

  /** Waits for a signal or for {@code other}, and throws what {@code other} failed with. */
  void awaitOr(CompletableFuture<?> other) {
    CompletableFuture.anyOf(received, other).join();
  }

  @Override
  public void close() throws ReflectiveOperationException {
    for (Map.Entry<Object, Object> each : previous.entrySet()) {
      handle.invoke(null, each.getKey(), each.getValue());
    }
  }

  void onSignal() {
    if (!received.complete(null)) {
      Runtime.getRuntime().exit(INTERRUPTED);
    }
  }
}
