package io.coverstream.clients;

import java.util.List;
import java.util.stream.Stream;

/** Unwraps failures. Kafka's and the registry's clients bury the telling one several deep. */
public final class Causes {
  /** A chain of causes can be a loop. */
  private static final int DEEPEST = 20;

  private Causes() {}

  /** Returns the failure, then its cause, and so on. */
  public static List<Throwable> of(Throwable failure) {
    return Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
        .limit(DEEPEST)
        .toList();
  }

  /** Returns whether the failure or one of its causes is of this type. */
  public static boolean include(Throwable failure, Class<? extends Throwable> type) {
    return of(failure).stream().anyMatch(type::isInstance);
  }
}
