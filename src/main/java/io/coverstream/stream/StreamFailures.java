package io.coverstream.stream;

import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidTxnStateException;

/** The failures of a stream thread that Streams itself takes wrongly. */
final class StreamFailures {
  private static final int DEEPEST_CAUSE = 16;

  private StreamFailures() {}

  /**
   * Whether a commit came after the broker had timed its transaction out. That is how a thread
   * learns that it is fenced if it stalled in the last step of a commit, and Streams takes it for
   * fatal. Nothing was committed, so a new thread can go on from the commit before.
   */
  static boolean isLateCommit(Throwable failure) {
    return causes(failure).anyMatch(InvalidTxnStateException.class::isInstance);
  }

  /** Replaces Streams' advice for added partitions, which is to delete all state. */
  static Throwable explained(Throwable failure) {
    if (causes(failure)
        .noneMatch(
            cause -> String.valueOf(cause.getMessage()).contains("has invalid partitions"))) {
      return failure;
    }
    return new KafkaException(
        "partitions were added to an input topic; give both input topics the same number, and"
            + " start the job again. Nothing is lost");
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
        .limit(DEEPEST_CAUSE);
  }
}
