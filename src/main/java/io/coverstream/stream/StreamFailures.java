package io.coverstream.stream;

import io.coverstream.clients.Causes;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidTxnStateException;

/** The failures of a stream thread that Streams itself takes wrongly. */
final class StreamFailures {

  private StreamFailures() {}

  /**
   * Whether a commit came after the broker had timed its transaction out. That is how a thread
   * learns that it is fenced if it stalled in the last step of a commit, and Streams takes it for
   * fatal. Nothing was committed, so a new thread can go on from the commit before.
   */
  static boolean isLateCommit(Throwable failure) {
    return Causes.include(failure, InvalidTxnStateException.class);
  }

  /** Replaces Streams' advice for added partitions, which is to delete all state. */
  static Throwable explained(Throwable failure) {
    if (Causes.of(failure).stream()
        .noneMatch(
            cause -> String.valueOf(cause.getMessage()).contains("has invalid partitions"))) {
      return failure;
    }
    return new KafkaException(
        "partitions were added to an input topic; give both input topics the same number, and"
            + " start the job again. Nothing is lost");
  }
}
