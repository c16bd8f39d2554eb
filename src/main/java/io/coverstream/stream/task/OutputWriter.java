package io.coverstream.stream.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.core.Assignment;
import io.coverstream.core.engine.Engine;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.input.RecordLimit;
import io.coverstream.stream.state.HypergraphState;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.state.ids.StoredAssignment;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.InputHeaders;
import java.util.Arrays;
import java.util.Objects;
import org.apache.avro.util.Utf8;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Writes and counts one task's output records. They carry the time of processing, since with an
 * input's old timestamp they could fall to retention before anyone read them.
 */
public final class OutputWriter {
  // The topology's sinks.
  public static final String ASSIGNMENTS = "assignments";
  public static final String COVERS = "covers";
  public static final String DEAD_LETTERS = "dead-letters";
  public static final String REROUTE = "reroute";

  private static final int PART_BYTES = 1 << 18;

  private final SharedServices shared;
  private final TopicNames topics;
  private final JobStats stats;
  private final RecordLimit limit;
  private final ProcessorContext<byte[], byte[]> context;

  OutputWriter(SharedServices shared, ProcessorContext<byte[], byte[]> context) {
    this.shared = shared;
    this.topics = shared.settings().topics();
    this.stats = shared.stats();
    this.limit = shared.limit();
    this.context = context;
  }

  void assignment(
      InputRecord edge,
      HypergraphState hypergraph,
      byte @Nullable [] id,
      Assignment chosen,
      long now) {
    send(edge, answer(edge, hypergraph, id, chosen), now);
    stats.edges.increment();
    if (chosen.newNodes() == 0) {
      stats.spareEdges.increment();
    }
    if (chosen.vetoed()) {
      stats.vetoes.increment();
    }
    stats.addLatency(now - edge.timestamp());
  }

  void duplicate(
      InputRecord edge,
      HypergraphState hypergraph,
      byte @Nullable [] id,
      StoredAssignment first,
      long now) {
    Assignment again =
        new Assignment(
            first.sequence(), first.color(), first.newNodes(), first.missingNodes(), false);
    ColorAssignment answer = answer(edge, hypergraph, id, again);
    answer.setDuplicate(true);
    send(edge, answer, now);
    stats.duplicates.increment();
  }

  void withdrawal(
      InputRecord change, HypergraphState hypergraph, byte[] id, StoredAssignment edge, long now) {
    int missing = hypergraph.engine().missingNodes(edge.color());
    ColorAssignment answer =
        answer(
            change,
            hypergraph,
            id,
            new Assignment(edge.sequence(), edge.color(), 0, missing, false));
    answer.setWithdrawn(true);
    send(change, answer, now);
    stats.withdrawals.increment();
  }

  /** Announces the newest cover. It has no {@code cause} if an amendment completed it. */
  void cover(@Nullable InputRecord cause, HypergraphState hypergraph, long color, long now) {
    announce(cause, hypergraph, color, hypergraph.engine().tolerated(), false, now);
    stats.covers.increment();
  }

  void brokenCover(
      InputRecord cause, HypergraphState hypergraph, long color, int[] missing, long now) {
    announce(cause, hypergraph, color, missing, true, now);
    stats.brokenCovers.increment();
  }

  /** Refuses a record whose outputs would need fields that the registered schemas lack. */
  void requireRevisionFields(Reason otherwise) {
    try {
      shared
          .assignments()
          .serializer()
          .serialize(
              topics.assignments(),
              new RecordHeaders(),
              ColorAssignment.newBuilder().setRevision(1).build());
      shared
          .covers()
          .serializer()
          .serialize(
              topics.covers(),
              new RecordHeaders(),
              CoverCompleted.newBuilder().setRevision(1).build());
    } catch (SerializationException e) {
      throw new BadRecordException(otherwise, e.getMessage() + ", and restart the job");
    }
  }

  void reroute(InputRecord record, long now) {
    if (!limit.fitsCopyOf(record)) {
      throw new BadRecordException(
          Reason.TOO_LARGE,
          "the record has %d bytes, too many to be sent on to its hypergraph's partition; see max.request.size"
              .formatted(record.bytes()));
    }
    Headers headers = InputHeaders.forCopy(record.headers());
    record.headers().headers(InputHeaders.REPLAY_OF).forEach(headers::add);
    record.origin().addTo(headers);
    Rerouting.addTimestamp(headers, record.timestamp());
    context.forward(new Record<>(record.key(), record.value(), now, headers), REROUTE);
    stats.rerouted.increment();
  }

  public void deadLetter(InputRecord record, Reason reason, String message, long now) {
    context.forward(limit.deadLetter(record, reason, message, now), DEAD_LETTERS);
    stats.counter(reason).increment();
  }

  private void announce(
      @Nullable InputRecord cause,
      HypergraphState hypergraph,
      long color,
      int[] missing,
      boolean broken,
      long now) {
    CatalogEntry entry = hypergraph.entry();
    Engine engine = hypergraph.engine();
    byte[] key = entry.id().getBytes(UTF_8);
    CoverSplitter.split(
        visitor -> hypergraph.forEachMember(color, visitor),
        () -> Arrays.stream(missing).mapToObj(hypergraph.names()::name).iterator(),
        Math.min(PART_BYTES, limit.bytes() / 2),
        (lists, part, parts) -> {
          CoverCompleted event =
              new CoverCompleted(
                  entry.id(),
                  color,
                  engine.covers(),
                  engine.edges(),
                  engine.minDegree(),
                  lists.edgeIds(),
                  part,
                  parts,
                  entry.partition(),
                  entry.offset(),
                  lists.missing(),
                  broken,
                  hypergraph.history().revision(),
                  hypergraph.history().amendmentId());
          send(COVERS, topics.covers(), shared.covers(), key, cause, event, now);
        });
  }

  private static ColorAssignment answer(
      InputRecord edge, HypergraphState hypergraph, byte @Nullable [] id, Assignment chosen) {
    CatalogEntry entry = hypergraph.entry();
    return new ColorAssignment(
        new Utf8(Objects.requireNonNull(edge.key())),
        new Utf8(HypergraphState.edgeName(id, chosen.sequence())),
        chosen.sequence(),
        chosen.color(),
        chosen.newNodes(),
        chosen.missingNodes(),
        false,
        edge.origin().partition(),
        edge.origin().offset(),
        entry.partition(),
        entry.offset(),
        false,
        hypergraph.history().revision(),
        hypergraph.history().amendmentId());
  }

  private void send(InputRecord cause, ColorAssignment answer, long now) {
    send(ASSIGNMENTS, topics.assignments(), shared.assignments(), cause.key(), cause, answer, now);
  }

  private <T> void send(
      String sink,
      String topic,
      Serde<T> serde,
      byte @Nullable [] key,
      @Nullable InputRecord cause,
      T value,
      long now) {
    Headers headers = cause == null ? new RecordHeaders() : InputHeaders.forOutput(cause.headers());
    byte[] bytes = serde.serializer().serialize(topic, headers, value);

    context.forward(new Record<>(key, bytes, now, headers), sink);
  }
}
