package io.coverstream.stream.task;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.Assignment;
import io.coverstream.core.names.Text;
import io.coverstream.stream.input.CheckedDefinition;
import io.coverstream.stream.input.CheckedEdge;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.state.HypergraphState;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.state.ids.StoredAssignment;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.KeyFormat;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The rules that one task applies to a record whose turn has come. A record is checked in full
 * before it changes any state, so a {@link BadRecordException} leaves nothing but the dead letter.
 */
final class RecordHandler {
  private static final Logger LOG = LoggerFactory.getLogger(RecordHandler.class);

  private final SharedServices shared;
  private final PartitionState state;
  private final OutputWriter output;
  private final TableWriter tables;
  private final CheckedEdge edge = new CheckedEdge();

  RecordHandler(
      SharedServices shared, PartitionState state, OutputWriter output, TableWriter tables) {
    this.shared = shared;
    this.state = state;
    this.output = output;
    this.tables = tables;
  }

  void define(String id, InputRecord record, Hypergraph decoded) {
    CheckedDefinition checked = CheckedDefinition.of(decoded);
    CatalogEntry open = state.find(id);
    if (open == null) {
      if (checked.definition().tolerance() > 0 || checked.definition().withdrawals()) {
        output.requireRevisionFields(Reason.INVALID_DEFINITION);
      }
      state.open(
          id, checked.definition(), checked.names(), checked.requirements(), record.origin());
      if (KeyFormat.isAvro(record.key(), record.headers())) {
        LOG.warn(
            "Hypergraph {} is open only to edges with the same key bytes: {}",
            Text.quote(id),
            KeyFormat.AVRO);
      }
    } else if (!open.definition().equals(checked.definition())) {
      throw new BadRecordException(
          Reason.CONFLICTING_DEFINITION,
          "hypergraph %s is open with %s; close it first, or use another id"
              .formatted(Text.quote(id), checked.differenceFrom(open.definition())));
    }
  }

  /** Returns whether the hypergraph was open. */
  boolean close(String id) {
    CatalogEntry open = state.find(id);
    if (open != null) {
      state.close(open);
    }
    return open != null;
  }

  /** Answers an edge, or returns false if its hypergraph is not open. */
  boolean color(String id, InputRecord record, Hyperedge decoded, long now) {
    edge.read(decoded);
    HypergraphState hypergraph = state.load(id, now);
    if (hypergraph == null) {
      return false;
    }
    edge.resolve(decoded, hypergraph.entry(), hypergraph.names());
    byte[] edgeId = edge.id();
    StoredAssignment first =
        edgeId == null
            ? null
            : hypergraph.assignmentOf(edgeId, now - shared.settings().idRetentionMs());
    if (first != null && !first.withdrawn()) {
      if (!hypergraph.isSameEdge(first, edge.nodes(), edge.count())) {
        throw edge.conflictWith(first.sequence());
      }
      output.duplicate(record, hypergraph, edgeId, first, now);
      return true;
    }
    long former = first == null ? 0 : first.color();
    Assignment chosen = state.color(hypergraph, edgeId, edge.nodes(), edge.count(), former, now);
    output.assignment(record, hypergraph, edgeId, chosen, now);
    tables.colored(hypergraph, edgeId, chosen, now);
    if (chosen.completesCover()) {
      output.cover(record, hypergraph, chosen.color(), now);
    }
    return true;
  }

  void refuse(@Nullable String id, InputRecord record, BadRecordException why, long now) {
    output.deadLetter(record, why.reason(), String.valueOf(why.getMessage()), now);
    if (id != null) {
      state.countDeadLetter(id, why.reason());
    }
  }
}
