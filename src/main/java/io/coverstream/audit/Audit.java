package io.coverstream.audit;

import static io.coverstream.wire.ValueDecoder.keyOf;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.audit.AuditReport.Count;
import io.coverstream.audit.AuditReport.Gap;
import io.coverstream.audit.ScratchStore.Table;
import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.EdgeTopicDecoder;
import io.coverstream.wire.Reason;
import io.coverstream.wire.ValueDecoder;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.InputHeaders;
import io.coverstream.wire.headers.RecordPosition;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Audits the committed topics. It knows no policy: any color is right if the promises hold.
 *
 * <p>It reads each topic once into a {@link ScratchStore}, the outputs first, so that each input
 * record can be matched with its answer as it goes by. Then {@link GenerationAudit} recounts each
 * hypergraph.
 */
public final class Audit {
  /** What became of an input record. */
  private enum Fate {
    COLORED,
    REFUSED,
    REROUTED,
    UNKNOWN
  }

  private final Settings settings;
  private final TopicNames topics;
  private final byte @Nullable [] onlyKey;
  private final TopicSnapshot snapshot;
  private final ScratchStore scratch;
  private final AuditReport report = new AuditReport();
  private final Map<String, HypergraphTimeline> timelines = new TreeMap<>();
  private final ReplacedInputs replaced;
  private final TableAudit tables;
  private int generations;

  private Audit(
      Settings settings, @Nullable String only, TopicSnapshot snapshot, ScratchStore scratch) {
    this.settings = settings;
    this.topics = settings.topics();
    this.onlyKey = only == null ? null : only.getBytes(UTF_8);
    this.snapshot = snapshot;
    this.scratch = scratch;
    replaced = new ReplacedInputs(topics, snapshot);
    tables = new TableAudit(topics, snapshot, scratch, report);
  }

  /** Audits one hypergraph or, for null, all. The job may be running. */
  public static AuditReport of(Settings settings, @Nullable String hypergraph) {
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      return of(settings, hypergraph, new ClusterSnapshot(settings, admin));
    }
  }

  static AuditReport of(Settings settings, @Nullable String hypergraph, TopicSnapshot snapshot) {
    try (ScratchStore scratch = new ScratchStore()) {
      return new Audit(settings, hypergraph, snapshot, scratch).run();
    }
  }

  private AuditReport run() {
    long idRetentionMs = settings.idRetentionMs();
    ValueDecoder<ColorAssignment> assignments = new ValueDecoder<>(ColorAssignment.class, settings);
    ValueDecoder<CoverCompleted> covers = new ValueDecoder<>(CoverCompleted.class, settings);
    ValueDecoder<Hypergraph> definitions = new ValueDecoder<>(Hypergraph.class, settings);
    EdgeTopicDecoder edges = new EdgeTopicDecoder(settings);
    readOutput(topics.assignments(), record -> assignment(record, assignments.decode(record)));
    readOutput(topics.covers(), record -> cover(record, covers.decode(record)));
    readOutput(topics.deadLetters(), this::deadLetter);
    read(topics.reroute(), this::rerouted);
    read(topics.hypergraphs(), record -> definition(record, definitions));
    read(topics.hyperedges(), record -> edge(record, edges));
    tables.check(
        onlyKey == null ? null : new String(onlyKey, UTF_8),
        id -> timeline(id).amendments.count() > 0 || snapshot.mayLackAny(topics.hyperedges()));
    replaced
        .names()
        .forEach(
            topic ->
                report.explain(
                    "The topic "
                        + Text.quote(topic)
                        + " was deleted and created again, so the older outputs have no input to be checked against."));
    timelines.forEach(
        (id, timeline) -> {
          report.count(Count.HYPERGRAPHS);
          if (timeline.openedMoreOftenThanClosed()) {
            report.add(
                Violation.WRONG_DEFINITION,
                "hypergraph %s began anew with no close; its definitions are at %s"
                    .formatted(Text.quote(id), timeline.generations.keySet()));
          }
          for (Generation generation : timeline.generations.values()) {
            new GenerationAudit(
                    generation, timeline, topics, snapshot, scratch, report, idRetentionMs)
                .run();
          }
        });
    return report;
  }

  private void assignment(ConsumerRecord<byte[], byte[]> record, ColorAssignment value) {
    Generation generation =
        generationOf(
            record,
            value.getHypergraph(),
            value.getDefinitionPartition(),
            value.getDefinitionOffset());
    AssignmentRow answer =
        new AssignmentRow(
            value.getEdgeId().toString(),
            value.getSequence(),
            value.getColor(),
            value.getNewNodes(),
            value.getMissingNodes(),
            value.getDuplicate(),
            record.timestamp(),
            RecordPosition.of(record),
            replaced.resolve(
                new RecordPosition(
                    topics.hyperedges(), value.getSourcePartition(), value.getSourceOffset()),
                record.timestamp()),
            new Revision(value.getRevision(), value.getAmendmentId().toString()));
    if (answer.sequence() < 1 || answer.color() < 1) {
      throw new BadRecordException(Reason.MALFORMED, "sequences and colors count from 1");
    }
    report.count(
        value.getWithdrawn()
            ? Count.WITHDRAWALS
            : answer.duplicate() ? Count.DUPLICATES : Count.ASSIGNMENTS);
    if (!ReplacedInputs.isEarlier(answer.source())) {
      timeline(generation.hypergraph()).colored(answer.source());
    }
    answered(answer.source(), Fate.COLORED, answer.at());
    reached(generation, answer.revision());
    if (!answer.duplicate()) {
      tables.assigned(generation, answer, value.getWithdrawn());
    }
    if (value.getWithdrawn()) {
      scratch.put(generation.key(Table.WITHDRAWAL).number(value.getRevision()), answer.toRow());
      return;
    }
    ScratchRow key =
        generation.key(Table.ASSIGNMENT).number(answer.sequence()).flag(answer.duplicate());
    scratch.put(key.number(record.partition()).number(record.offset()), answer.toRow());
  }

  private void cover(ConsumerRecord<byte[], byte[]> record, CoverCompleted value) {
    Generation generation =
        generationOf(
            record,
            value.getHypergraph(),
            value.getDefinitionPartition(),
            value.getDefinitionOffset());
    CoverRow part =
        new CoverRow(
            value.getColor(),
            value.getOrdinal(),
            value.getSequence(),
            value.getMinDegree(),
            value.getPart(),
            value.getParts(),
            RecordPosition.of(record),
            value.getEdgeIds().stream().map(CharSequence::toString).toList(),
            value.getMissing().stream().map(CharSequence::toString).toList(),
            value.getBroken(),
            value.getRevision());
    tables.announced(generation, part);
    if (snapshot.isSettled(part.at())) {
      reached(generation, new Revision(value.getRevision(), value.getAmendmentId().toString()));
    }
    ScratchRow key =
        generation
            .key(Table.COVER)
            .number(part.sequence())
            .number(part.revision())
            .number(part.color())
            .number(part.part());
    scratch.put(key.number(record.partition()).number(record.offset()), part.toRow());
  }

  private void reached(Generation generation, Revision revision) {
    if (revision.number() != 0) {
      HypergraphTimeline timeline = timeline(generation.hypergraph());
      timeline.lastRevisions.merge(generation, revision, Revision::orLater);
      timeline.amendments.named(generation, revision);
    }
  }

  private void deadLetter(ConsumerRecord<byte[], byte[]> record) {
    DeadLetter letter =
        DeadLetter.in(record.headers())
            .orElseThrow(() -> new BadRecordException(Reason.MALFORMED, "it lacks our headers"));
    if (!topics.inputs().contains(letter.origin().topic())) {
      // A bridge refused this event, and several bridges may each refuse the same one.
      return;
    }
    if (!letter.isNotice()) {
      report.count(Count.DEAD_LETTERS);
      answered(
          replaced.resolve(letter.origin(), record.timestamp()),
          Fate.REFUSED,
          RecordPosition.of(record));
    } else if (letter.reason().equals(Reason.INPUT_LOST.code())) {
      report.explain("Input was lost: " + Text.printable(letter.message()) + ".");
    }
  }

  private void rerouted(ConsumerRecord<byte[], byte[]> record) {
    // The job may have answered it between the reading of its offsets and the cut.
    RecordPosition.in(record.headers())
        .filter(source -> fateOf(source) == Fate.UNKNOWN)
        .ifPresent(source -> answered(source, Fate.REROUTED, RecordPosition.of(record)));
  }

  private void definition(ConsumerRecord<byte[], byte[]> record, ValueDecoder<Hypergraph> decoder) {
    RecordPosition at = RecordPosition.of(record);
    String id = keyOf(record);
    Fate fate = fateOf(at);
    if (fate != Fate.REFUSED && record.value() == null) {
      timeline(id).closed(at, InputHeaders.changeOf(record.headers()));
    } else if (fate != Fate.REFUSED) {
      HypergraphTimeline timeline = timeline(id);
      Generation begun = timeline.generations.get(at);
      boolean beganGeneration = begun != null && begun.definition().equals(at);
      if (beganGeneration) {
        timeline.opened(at);
        keep(Table.DEFINITION, record, () -> DeclaredNodes.toRow(decoder.decode(record)));
      }
      // Until it is consumed, its edges may still be waiting for it.

      boolean consumed = fate != Fate.REROUTED && snapshot.isConsumed(at);
      if (consumed && (beganGeneration || !snapshot.mayLackAny(topics.deadLetters()))) {
        timeline.defined(at);
      }
    }
  }

  private void edge(ConsumerRecord<byte[], byte[]> record, EdgeTopicDecoder decoder) {
    Fate fate = fateOf(RecordPosition.of(record));
    Change change = fate == Fate.COLORED ? null : decoder.changeIn(record);
    if (change != null) {
      timeline(keyOf(record)).change(change, record, fate == Fate.REFUSED);
      return;
    }
    switch (fate) {
      case COLORED ->
          keep(
              Table.EDGE,
              record,
              () -> {
                SpecificRecord value = decoder.decode(record);
                if (!(value instanceof Hyperedge edge)) {
                  // Of the changes, only a withdrawal has an answer, and only it has no nodes.
                  return new ScratchRow()
                      .text(keyOf(record))
                      .text(((Change) value).getEdgeId())
                      .texts(List.of());
                }
                CharSequence id = Objects.requireNonNullElse(edge.getId(), "");
                return new ScratchRow().text(keyOf(record)).text(id).texts(edge.getNodes());
              });
      case REROUTED -> report.count(Count.UNREAD);
      case UNKNOWN -> unanswered(keyOf(record), RecordPosition.of(record));
      case REFUSED -> {}
    }
  }

  /** The edges of one hypergraph and one partition are answered in order, waiting or not. */
  private void unanswered(String id, RecordPosition at) {
    HypergraphTimeline timeline = timelines.get(id);
    boolean overtaken = timeline != null && timeline.hasColoredAfter(at);
    boolean inView = timeline != null && timeline.hasColoredBefore(at);
    if (!overtaken && !snapshot.isConsumed(at)) {
      report.count(Count.UNREAD);
    } else if (snapshot.mayLackAny(topics.deadLetters())
        || (!inView && snapshot.mayLackAny(topics.assignments()))) {
      report.skip(Gap.ANSWERS, 1);
    } else if (overtaken
        || (timeline != null && timeline.isSurelyOpen() && !snapshot.mayHoldRecordsOf(id))) {
      report.add(
          Violation.LOST_EDGE,
          "the edge at %s, of hypergraph %s, has no assignment and no dead letter"
              .formatted(at, Text.quote(id)));
    } else {
      report.count(Count.WAITING);
    }
  }

  /**
   * Files an input record that the job accepted, behind a flag that says whether it is readable.
   */
  private void keep(
      Table table, ConsumerRecord<byte[], byte[]> record, Supplier<ScratchRow> content) {
    ScratchRow row;
    try {
      row = new ScratchRow().flag(true).append(content.get());
    } catch (BadRecordException e) {
      row = new ScratchRow().flag(false);
      if (e.reason() == Reason.UNKNOWN_SCHEMA) {
        report.skip(Gap.SCHEMAS, 1);
      } else {
        report.add(
            table == Table.EDGE ? Violation.WRONG_EDGE : Violation.WRONG_DEFINITION,
            "the record at %s was accepted, but %s"
                .formatted(RecordPosition.of(record), messageOf(e)));
      }
    }
    scratch.put(table.key().position(RecordPosition.of(record)), row);
  }

  private void answered(RecordPosition source, Fate fate, RecordPosition at) {
    ScratchRow key = Table.ANSWERED.key().position(source);
    ScratchRow.Reader earlier = scratch.get(key);
    if (earlier == null) {
      scratch.put(key, new ScratchRow().text(fate.name()).position(at));
    } else {
      earlier.text();
      report.add(
          Violation.COLORED_TWICE,
          "the record at %s was answered at %s, and again at %s"
              .formatted(Text.printable(source.toString()), earlier.position(), at));
    }
  }

  private Fate fateOf(RecordPosition source) {
    ScratchRow.Reader row = scratch.get(Table.ANSWERED.key().position(source));
    return row == null ? Fate.UNKNOWN : Fate.valueOf(row.text());
  }

  private Generation generationOf(
      ConsumerRecord<byte[], byte[]> record, CharSequence hypergraph, int partition, long offset) {
    String id = hypergraph.toString();
    if (!id.equals(keyOf(record))) {
      throw new BadRecordException(Reason.MALFORMED, "its key is not " + Text.quote(id));
    }
    return timeline(id)
        .generations
        .computeIfAbsent(
            new RecordPosition(topics.hypergraphs(), partition, offset),
            at ->
                new Generation(
                    generations++,
                    id,
                    replaced.resolve(at, record.timestamp()),
                    record.timestamp()));
  }

  private HypergraphTimeline timeline(String id) {
    return timelines.computeIfAbsent(id, first -> new HypergraphTimeline());
  }

  private void readOutput(String topic, Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    read(
        topic,
        record -> {
          try {
            visitor.accept(record);
          } catch (BadRecordException e) {
            report.add(
                Violation.FOREIGN_RECORD,
                "the record at "
                    + RecordPosition.of(record)
                    + " is not the job's: "
                    + messageOf(e));
          }
        });
  }

  private void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    snapshot.read(
        topic,
        record -> {
          if (onlyKey == null || Arrays.equals(onlyKey, record.key())) {
            visitor.accept(record);
          }
        });
  }

  private static String messageOf(BadRecordException problem) {
    return Text.printable(String.valueOf(problem.getMessage()));
  }
}
