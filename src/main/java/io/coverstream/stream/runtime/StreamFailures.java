package io.coverstream.stream.runtime;

import io.coverstream.clients.Causes;
import io.coverstream.stream.task.StallDetector;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;
import org.rocksdb.Status;

/** The failures of a stream thread that Streams itself takes wrongly. */
public final class StreamFailures {

  private StreamFailures() {}

  /**
   * Returns what happened, if a new thread can get past it; or else null. Streams takes these for
   * fatal.
   */
  public static @Nullable String transientReason(Throwable failure) {
    if (Causes.include(failure, InvalidTxnStateException.class)) {
      // This is how a thread learns that it is fenced if it stalled in the last step of a commit.
      return "This instance was fenced during a commit";
    } else if (Causes.include(failure, StallDetector.NeedsNewThread.class)) {
      return "A partition keeps losing its transaction";
    } else if (Causes.include(failure, TimeoutException.class)
        && !Causes.include(failure, UnknownTopicOrPartitionException.class)) {
      return "Kafka has not answered for a long time";
    }
    return null;
  }

  /** Adds advice where Streams gives none, or advises deleting all state. */
  static Throwable explained(Throwable failure) {
    for (Throwable cause : Causes.of(failure)) {
      if (cause instanceof RocksDBException damage
          && damage.getStatus() != null
          && damage.getStatus().getCode() == Status.Code.Corruption) {
        return new KafkaException(
            "a file of the state directory is damaged. Delete this instance's state directory and start it again; the changelogs have all of the state, so nothing is lost",
            damage);
      }
    }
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
