package io.coverstream.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.audit.Ledger.Table;
import io.coverstream.audit.Report.Count;
import io.coverstream.audit.Report.Gap;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.engine.Text;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.DeadLetter;
import io.coverstream.wire.Origin;
import io.coverstream.wire.Reason;
import io.coverstream.wire.Setting;
import io.coverstream.wire.TopicAdmin;
import io.coverstream.wire.Topics;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Audits the committed topics. It knows no policy: any color is right if the promises hold.
 *
 * <p>It reads each topic once into a {@link Ledger}, the outputs first, so that each input record
 * can be matched with its answer as it goes by. Then {@link LifeAudit} recounts each hypergraph.
 */
public final class Audit {
  /** What became of an input record. */
  private enum Fate {
    COLORED,
    REFUSED,
    REROUTED,
    UNKNOWN
  }

  private final Map<String, ?> settings;
  private final Topics topics;
  private final byte @Nullable [] onlyKey;
  private final Snapshot snapshot;
  private final Ledger ledger;
  private final Report report = new Report();
  private final Map<String, Timeline> timelines = new TreeMap<>();
  private int lives;

  private Audit(Map<String, ?> settings, @Nullable String only, Snapshot snapshot, Ledger ledger) {
    this.settings = settings;
    this.topics = Topics.from(settings);
    this.onlyKey = only == null ? null : only.getBytes(UTF_8);
    this.snapshot = snapshot;
    this.ledger = ledger;
  }

  /** Audits one hypergraph or, for null, all. The job may be running. */
  public static Report of(Map<String, ?> settings, @Nullable String hypergraph) {
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      return of(settings, hypergraph, new ClusterSnapshot(settings, admin));
    }
  }

  static Report of(Map<String, ?> settings, @Nullable String hypergraph, Snapshot snapshot) {
    try (Ledger ledger = new Ledger()) {
      return new Audit(settings, hypergraph, snapshot, ledger).run();
    }
  }

  private Report run() {
    long idRetentionMs = Setting.ID_RETENTION_MS.number(settings, 1, Long.MAX_VALUE);
    Deserializer<ColorAssignment> assignments = decoderOf(ColorAssignment.class);
    Deserializer<CoverCompleted> covers = decoderOf(CoverCompleted.class);
    Deserializer<Hypergraph> definitions = decoderOf(Hypergraph.class);
    Deserializer<Hyperedge> edges = decoderOf(Hyperedge.class);
    readOutput(topics.assignments(), record -> assignment(record, decode(assignments, record)));
    readOutput(topics.covers(), record -> cover(record, decode(covers, record)));
    readOutput(topics.deadLetters(), this::deadLetter);
    read(topics.reroute(), this::rerouted);
    read(topics.hypergraphs(), record -> definition(record, definitions));
    read(topics.hyperedges(), record -> edge(record, edges));
    timelines.forEach(
        (id, timeline) -> {
          report.count(Count.HYPERGRAPHS);
          if (timeline.openedMoreOftenThanClosed()) {
            report.add(
                Violation.WRONG_DEFINITION,
                "hypergraph %s began anew with no close; its definitions are at %s"
                    .formatted(Text.quote(id), timeline.lives.keySet()));
          }
          for (Life life : timeline.lives.values()) {
            new LifeAudit(life, topics, snapshot, ledger, report, idRetentionMs).run();
          }
        });
    return report;
  }

  private void assignment(ConsumerRecord<byte[], byte[]> record, ColorAssignment value) {
    Life life =
        lifeOf(
            record,
            value.getHypergraph(),
            value.getDefinitionPartition(),
            value.getDefinitionOffset());
    Answer answer =
        new Answer(
            value.getEdgeId().toString(),
            value.getSequence(),
            value.getColor(),
            value.getNewNodes(),
            value.getMissingNodes(),
            value.getDuplicate(),
            record.timestamp(),
            positionOf(record),
            new Origin(topics.hyperedges(), value.getSourcePartition(), value.getSourceOffset()));
    if (answer.sequence() < 1 || answer.color() < 1) {
      throw new BadRecordException(Reason.MALFORMED, "sequences and colors count from 1");
    }
    report.count(answer.duplicate() ? Count.DUPLICATES : Count.ASSIGNMENTS);
    timeline(life.hypergraph()).colored(answer.source());
    answered(answer.source(), Fate.COLORED, answer.at());
    Row key = life.key(Table.ASSIGNMENT).number(answer.sequence()).flag(answer.duplicate());
    ledger.put(key.number(record.partition()).number(record.offset()), answer.toRow());
  }

  private void cover(ConsumerRecord<byte[], byte[]> record, CoverCompleted value) {
    Life life =
        lifeOf(
            record,
            value.getHypergraph(),
            value.getDefinitionPartition(),
            value.getDefinitionOffset());
    CoverPart part =
        new CoverPart(
            value.getColor(),
            value.getOrdinal(),
            value.getSequence(),
            value.getMinDegree(),
            value.getPart(),
            value.getParts(),
            positionOf(record),
            value.getEdgeIds().stream().map(CharSequence::toString).toList());
    Row key = life.key(Table.COVER).number(part.sequence()).number(part.part());
    ledger.put(key.number(record.partition()).number(record.offset()), part.toRow());
  }

  private void deadLetter(ConsumerRecord<byte[], byte[]> record) {
    DeadLetter letter =
        DeadLetter.in(record.headers())
            .orElseThrow(() -> new BadRecordException(Reason.MALFORMED, "it lacks our headers"));
    report.count(Count.DEAD_LETTERS);
    answered(letter.origin(), Fate.REFUSED, positionOf(record));
  }

  private void rerouted(ConsumerRecord<byte[], byte[]> record) {
    // The job may have answered it between the reading of its offsets and the cut.
    Origin.in(record.headers())
        .filter(source -> fateOf(source) == Fate.UNKNOWN)
        .ifPresent(source -> answered(source, Fate.REROUTED, positionOf(record)));
  }

  private void definition(ConsumerRecord<byte[], byte[]> record, Deserializer<Hypergraph> decoder) {
    Origin at = positionOf(record);
    String id = keyOf(record);
    Fate fate = fateOf(at);
    if (fate != Fate.REFUSED && record.value() == null) {
      timeline(id).closed(at);
    } else if (fate != Fate.REFUSED) {
      Timeline timeline = timeline(id);
      boolean beganLife = timeline.lives.containsKey(at);
      if (beganLife) {
        timeline.opened(at);
        keep(Table.DEFINITION, record, () -> Nodes.toRow(decode(decoder, record)));
      }
      // Until it is consumed, the cut may fall among the edges that it releases.
      boolean consumed = fate != Fate.REROUTED && snapshot.isConsumed(at);
      if (consumed && (beganLife || !snapshot.mayLackAny(topics.deadLetters()))) {
        timeline.defined(at);
      }
    }
  }

  private void edge(ConsumerRecord<byte[], byte[]> record, Deserializer<Hyperedge> decoder) {
    switch (fateOf(positionOf(record))) {
      case COLORED ->
          keep(
              Table.EDGE,
              record,
              () -> {
                Hyperedge edge = decode(decoder, record);
                CharSequence id = Objects.requireNonNullElse(edge.getId(), "");
                return new Row().text(keyOf(record)).text(id).texts(edge.getNodes());
              });
      case REROUTED -> report.count(Count.UNREAD);
      case UNKNOWN -> unanswered(keyOf(record), positionOf(record));
      case REFUSED -> {}
    }
  }

  /** The edges of one hypergraph and one partition are answered in order, waiting or not. */
  private void unanswered(String id, Origin at) {
    Timeline timeline = timelines.get(id);
    boolean overtaken = timeline != null && timeline.hasColoredAfter(at);
    boolean inView = timeline != null && timeline.hasColoredBefore(at);
    if (!overtaken && !snapshot.isConsumed(at)) {
      report.count(Count.UNREAD);
    } else if (snapshot.mayLackAny(topics.deadLetters())
        || (!inView && snapshot.mayLackAny(topics.assignments()))) {
      report.skip(Gap.ANSWERS, 1);
    } else if (overtaken || (timeline != null && timeline.isSurelyOpen())) {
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
  private void keep(Table table, ConsumerRecord<byte[], byte[]> record, Supplier<Row> content) {
    Row row;
    try {
      row = new Row().flag(true).append(content.get());
    } catch (BadRecordException e) {
      row = new Row().flag(false);
      if (e.reason() == Reason.UNKNOWN_SCHEMA) {
        report.skip(Gap.SCHEMAS, 1);
      } else {
        report.add(
            table == Table.EDGE ? Violation.WRONG_EDGE : Violation.WRONG_DEFINITION,
            "the record at %s was accepted, but %s".formatted(positionOf(record), messageOf(e)));
      }
    }
    ledger.put(table.key().position(positionOf(record)), row);
  }

  private void answered(Origin source, Fate fate, Origin at) {
    Row key = Table.ANSWERED.key().position(source);
    Row.Reader earlier = ledger.get(key);
    if (earlier == null) {
      ledger.put(key, new Row().text(fate.name()).position(at));
    } else {
      earlier.text();
      report.add(
          Violation.COLORED_TWICE,
          "the record at %s was answered at %s, and again at %s"
              .formatted(Text.printable(source.toString()), earlier.position(), at));
    }
  }

  private Fate fateOf(Origin source) {
    Row.Reader row = ledger.get(Table.ANSWERED.key().position(source));
    return row == null ? Fate.UNKNOWN : Fate.valueOf(row.text());
  }

  private Life lifeOf(
      ConsumerRecord<byte[], byte[]> record, CharSequence hypergraph, int partition, long offset) {
    String id = hypergraph.toString();
    if (!id.equals(keyOf(record))) {
      throw new BadRecordException(Reason.MALFORMED, "its key is not " + Text.quote(id));
    }
    return timeline(id)
        .lives
        .computeIfAbsent(
            new Origin(topics.hypergraphs(), partition, offset), at -> new Life(lives++, id, at));
  }

  private Timeline timeline(String id) {
    return timelines.computeIfAbsent(id, first -> new Timeline());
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
                "the record at " + positionOf(record) + " is not the job's: " + messageOf(e));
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

  private <T extends SpecificRecord> Deserializer<T> decoderOf(Class<T> type) {
    return AvroSerdes.of(type, settings).deserializer();
  }

  private static <T> T decode(Deserializer<T> decoder, ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      throw new BadRecordException(Reason.MISSING_VALUE, "its value is null");
    }
    return decoder.deserialize(record.topic(), record.headers(), record.value());
  }

  private static String keyOf(ConsumerRecord<byte[], byte[]> record) {
    return record.key() == null ? "" : new String(record.key(), UTF_8);
  }

  private static Origin positionOf(ConsumerRecord<byte[], byte[]> record) {
    return new Origin(record.topic(), record.partition(), record.offset());
  }

  private static String messageOf(BadRecordException problem) {
    return Text.printable(String.valueOf(problem.getMessage()));
  }
}
