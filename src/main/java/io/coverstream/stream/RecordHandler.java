package io.coverstream.stream;

import io.coverstream.avro.Hyperedge;
import io.coverstream.core.Assignment;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Setting;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.state.CatalogEntry;
import io.coverstream.stream.state.HypergraphState;
import io.coverstream.stream.state.InputRecord;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.stream.state.StoredAssignment;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import java.util.Objects;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/**
 * The rules that one task applies to each record. A record is checked in full before it changes any
 * state, so a {@link BadRecordException} at any step leaves nothing but the dead letter.
 */
final class RecordHandler {
  private static final int EXPIRED_PER_STEP = 10_000;

  private final JobTopology topology;
  private final JobSettings settings;
  private final int number;
  private final PartitionState state;
  private final OutputWriter output;
  private final CheckedEdge edge = new CheckedEdge();
  private long waitingReported;

  RecordHandler(JobTopology topology, ProcessorContext<byte[], byte[]> context) {
    this.topology = topology;
    settings = topology.settings;
    number = context.taskId().partition();
    output = new OutputWriter(topology, context);
    state =
        new PartitionState(
            context,
            topology.partitions,
            settings.idRetentionMs(),
            settings.waitingEdges(),
            topology.budget);
    topology.running.put(number, state);
  }

  void accept(InputRecord record, long now) {
    String id = null;
    try {
      id = InputChecks.hypergraphOf(record);
      if (TopicNames.partitionOf(Objects.requireNonNull(record.key()), topology.partitions)
          != number) {
        output.reroute(record, now);
      } else if (!record.origin().topic().equals(settings.topics().hypergraphs())) {
        acceptEdge(id, record, now);
      } else if (record.value() != null) {
        define(id, record, now);
      } else {
        closeHypergraph(id);
      }
    } catch (BadRecordException e) {
      refuse(id, record, e, now);
    }
  }

  void housekeep(long now) {
    long waitingMs = settings.waitingMs();
    state
        .waiting()
        .expire(
            now - waitingMs,
            EXPIRED_PER_STEP,
            record ->
                output.deadLetter(
                    record,
                    Reason.UNDEFINED_HYPERGRAPH,
                    "no definition of this hypergraph came within " + waitingMs + " ms",
                    now));
    reportWaiting(state.waiting().size());
    state.housekeep(now);
  }

  void close() {
    topology.running.remove(number, state);
    reportWaiting(0);
    state.release();
  }

  private void define(String id, InputRecord record, long now) {
    CheckedDefinition checked =
        CheckedDefinition.of(InputChecks.decode(topology.definitions, record));
    CatalogEntry open = state.find(id);
    if (open == null) {
      state.open(id, checked.definition(), checked.names(), record.origin());
      state.waiting().release(id, waiting -> accept(waiting, now));
    } else if (!open.definition().equals(checked.definition())) {
      throw new BadRecordException(
          Reason.CONFLICTING_DEFINITION,
          "hypergraph %s is open with %s; close it first, or use another id"
              .formatted(Text.quote(id), checked.differenceFrom(open.definition())));
    }
  }

  private void closeHypergraph(String id) {
    CatalogEntry open = state.find(id);
    if (open != null) {
      state.close(open);
    }
  }

  private void acceptEdge(String id, InputRecord record, long now) {
    Hyperedge decoded = InputChecks.decode(topology.edges, record);
    edge.read(decoded);
    HypergraphState hypergraph = state.load(id, now);
    if (hypergraph == null) {
      await(id, record, now);
      return;
    }
    edge.resolve(decoded, hypergraph);
    byte[] edgeId = edge.id();
    StoredAssignment first =
        edgeId == null ? null : hypergraph.assignmentOf(edgeId, now - settings.idRetentionMs());
    if (first != null) {
      edge.requireSameNodesAs(first);
      output.duplicate(record, hypergraph, edgeId, first, now);
      return;
    }
    Assignment chosen = state.color(hypergraph, edgeId, edge.nodes(), edge.count(), now);
    output.assignment(record, hypergraph, edgeId, chosen, now);
    if (chosen.completesCover()) {
      output.cover(record, hypergraph, chosen, now);
    }
  }

  private void await(String id, InputRecord record, long now) {
    output.requireRoomToCopy(record, "wait for its definition");
    if (!state.waiting().offer(id, record, now)) {
      throw new BadRecordException(
          Reason.WAITING_FULL,
          "hypergraph %s is not defined, and no more edges can wait; see %s"
              .formatted(Text.quote(id), Setting.WAITING_MAX_EDGES.key()));
    }
  }

  private void refuse(@Nullable String id, InputRecord record, BadRecordException why, long now) {
    output.deadLetter(record, why.reason(), String.valueOf(why.getMessage()), now);
    if (id != null) {
      state.countDeadLetter(id, why.reason());
    }
  }

  private void reportWaiting(long waiting) {
    topology.stats.waitingEdges.add(waiting - waitingReported);
    waitingReported = waiting;
  }
}
