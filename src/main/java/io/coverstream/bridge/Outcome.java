package io.coverstream.bridge;

import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.util.List;

/** What an event becomes. */
public sealed interface Outcome {
  record Edge(String hypergraph, String id, List<String> nodes) implements Outcome {}

  record Withdrawal(String hypergraph, String edgeId) implements Outcome {}

  record Refusal(Reason reason, String message) implements Outcome {
    static Refusal of(BadRecordException cause) {
      return new Refusal(cause.reason(), String.valueOf(cause.getMessage()));
    }
  }
}
