package io.coverstream.cli.output;

import io.coverstream.bridge.Outcome;
import io.coverstream.wire.headers.RecordPosition;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/** The rows of {@code bridge --dry-run}. Columns may be added at the end, and never change. */
public final class OutcomeTable {
  private static final String[] COLUMNS = {
    "partition", "offset", "outcome", "hypergraph", "edge", "nodes", "reason", "message"
  };

  private final PrintWriter out;
  private final boolean json;
  private @Nullable RowWriter rows;
  private long edges;
  private long withdrawals;
  private long deadLetters;

  /** Prints nothing yet, so that a command that fails at its start leaves no header. */
  public OutcomeTable(PrintWriter out, boolean json) {
    this.out = out;
    this.json = json;
  }

  public void add(RecordPosition source, Outcome outcome) {
    int partition = source.partition();
    long offset = source.offset();
    if (outcome instanceof Outcome.Edge edge) {
      edges++;
      rows().row(partition, offset, "edge", edge.hypergraph(), edge.id(), edge.nodes(), null, null);
    } else if (outcome instanceof Outcome.Withdrawal gone) {
      withdrawals++;
      rows()
          .row(partition, offset, "withdrawal", gone.hypergraph(), gone.edgeId(), null, null, null);
    } else if (outcome instanceof Outcome.Refusal bad) {
      deadLetters++;
      rows()
          .row(
              partition,
              offset,
              "dead-letter",
              null,
              null,
              null,
              bad.reason().code(),
              bad.message());
    }
  }

  /** Passes on the rows, and prints their totals. */
  public void finish(long events, PrintWriter err) {
    rows().flush();
    if (events == 0) {
      err.println("The topic has no events yet.");
    } else {
      err.printf(
          "Edges: %d. Withdrawals: %d. Dead letters: %d. Nothing was written.%n",
          edges, withdrawals, deadLetters);
    }
  }

  private RowWriter rows() {
    if (rows == null) {
      rows = new RowWriter(out, json, COLUMNS);
    }
    return rows;
  }
}
