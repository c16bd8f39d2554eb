package io.coverstream.bridge;

import io.coverstream.wire.Reason;
import java.util.List;

/** What one event becomes. */
public sealed interface Outcome {
  record Edge(String hypergraph, String id, List<String> nodes) implements Outcome {}

  record Withdrawal(String hypergraph, String edgeId) implements Outcome {}

  record Refusal(Reason reason, String message) implements Outcome {}
}
