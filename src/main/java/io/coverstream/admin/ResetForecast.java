package io.coverstream.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.input.CheckedChange;
import io.coverstream.stream.input.CheckedDefinition;
import io.coverstream.stream.state.catalog.CatalogEntry;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.Stores;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.EdgeTopicDecoder;
import io.coverstream.wire.Reason;
import io.coverstream.wire.ValueDecoder;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.InputHeaders;
import io.coverstream.wire.headers.RecordPosition;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/**
 * Says beforehand which hypergraphs may get another history from a reset. The job's colors follow
 * from the order of its input, and that order is not all in the topics.
 */
public final class ResetForecast {
  /** These depend on when a record came, or on the registry of the day. */
  private static final Set<String> PASSING_REASONS =
      Set.of(
          Reason.UNDEFINED_HYPERGRAPH.code(),
          Reason.WAITING_FULL.code(),
          Reason.UNKNOWN_SCHEMA.code());

  private final Settings settings;
  private final TopicAdmin admin;
  private final TopicNames topics;
  private final Map<String, HypergraphHistory> histories = new TreeMap<>();
  private final Map<TopicPartition, Long> starts;
  private final Map<TopicPartition, Long> ends;

  /** When the job last found an input topic created again. */
  private long replacedAt;

  private ResetForecast(Settings settings, TopicAdmin admin) {
    this.settings = settings;
    this.admin = admin;
    topics = settings.topics();
    starts = admin.starts(admin.partitions(List.of(topics.hyperedges())));
    ends = admin.ends(starts.keySet(), IsolationLevel.READ_COMMITTED);
  }

  /** Reads the job's topics whole, and returns the hypergraphs at risk, by id. */
  public static Map<String, Set<ResetRisk>> of(Settings settings, TopicAdmin admin) {
    return new ResetForecast(settings, admin).run();
  }

  private Map<String, Set<ResetRisk>> run() {
    String group = settings.applicationId();
    ValueDecoder<Hypergraph> definitions = new ValueDecoder<>(Hypergraph.class, settings);
    ValueDecoder<ColorAssignment> assignments = new ValueDecoder<>(ColorAssignment.class, settings);
    EdgeTopicDecoder edges = new EdgeTopicDecoder(settings);
    read(Stores.changelog(group, Stores.HYPERGRAPHS), this::stateRow);
    read(topics.hypergraphs(), record -> definition(record, definitions));
    read(topics.hyperedges(), record -> edge(record, edges));
    read(topics.deadLetters(), this::deadLetter);
    read(topics.assignments(), record -> assignment(record, assignments));

    Map<TopicPartition, Long> committed = admin.committed(group);

    long idRetentionMs = settings.idRetentionMs();
    Map<String, Set<ResetRisk>> atRisk = new TreeMap<>();
    histories.forEach(
        (id, history) -> {
          Set<ResetRisk> risks =
              history.risks(
                  TopicNames.partitionOf(id.getBytes(UTF_8), Math.max(1, starts.size())),
                  idRetentionMs,
                  at ->
                      at.offset()
                          < committed.getOrDefault(
                              new TopicPartition(at.topic(), at.partition()), Long.MAX_VALUE));
          if (!risks.isEmpty()) {
            atRisk.put(id, risks);
          }
        });
    return atRisk;
  }

  private void stateRow(ConsumerRecord<byte[], byte[]> row) {
    if (StoreKeys.isCatalog(row.key())) {
      String id = StoreKeys.idIn(row.key());
      if (row.value() == null) {
        history(id).closedNow();
      } else {
        CatalogEntry entry = CatalogEntry.decode(id, row.value());
        history(id)
            .openWith(
                new RecordPosition(topics.hypergraphs(), entry.partition(), entry.offset()),
                entry.definition());
      }
    }
  }

  private void definition(ConsumerRecord<byte[], byte[]> record, ValueDecoder<Hypergraph> decoder) {
    if (record.value() == null) {
      historyOf(record)
          .tombstone(RecordPosition.of(record), InputHeaders.changeOf(record.headers()));
      return;
    }
    CheckedDefinition checked = OpenDefinition.validOrNull(decoder, record);
    if (checked != null) {
      historyOf(record).definition(RecordPosition.of(record), checked.definition());
    }
  }

  private void edge(ConsumerRecord<byte[], byte[]> record, EdgeTopicDecoder decoder) {
    Change change = decoder.changeIn(record);
    if (change == null) {
      historyOf(record)
          .edge(
              record.partition(),
              starts.getOrDefault(new TopicPartition(record.topic(), record.partition()), 0L) > 0);
    } else if (CheckedChange.Kind.CLOSE.code().contentEquals(change.getKind())) {
      historyOf(record)
          .close(RecordPosition.of(record), change.getId().toString(), change.getParts());
    }
  }

  private void deadLetter(ConsumerRecord<byte[], byte[]> record) {
    String reason = DeadLetter.in(record.headers()).map(DeadLetter::reason).orElse("");
    if (PASSING_REASONS.contains(reason)) {
      historyOf(record).add(ResetRisk.REFUSED_BEFORE);
    } else if (reason.equals(Reason.INPUT_REPLACED.code())) {
      replacedAt = Math.max(replacedAt, record.timestamp());
    }
  }

  private void assignment(
      ConsumerRecord<byte[], byte[]> record, ValueDecoder<ColorAssignment> decoder) {
    ColorAssignment value;
    try {
      value = decoder.decode(record);
    } catch (BadRecordException notTheJobs) {
      return;
    }
    HypergraphHistory history = historyOf(record);
    history.assignment(
        new RecordPosition(
            topics.hypergraphs(), value.getDefinitionPartition(), value.getDefinitionOffset()),
        value.getSequence(),
        record.timestamp());
    TopicPartition source = new TopicPartition(topics.hyperedges(), value.getSourcePartition());
    if (value.getSourceOffset() < starts.getOrDefault(source, 0L)
        || value.getSourceOffset() >= ends.getOrDefault(source, 0L)
        || record.timestamp() < replacedAt) {
      history.add(ResetRisk.EDGES_GONE);
    }
  }

  private HypergraphHistory historyOf(ConsumerRecord<byte[], byte[]> record) {
    return history(ValueDecoder.keyOf(record));
  }

  private HypergraphHistory history(String id) {
    return histories.computeIfAbsent(id, first -> new HypergraphHistory());
  }

  private void read(String topic, Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    if (!admin.describe(List.of(topic)).isEmpty()) {
      try (TopicReader reader = new TopicReader(settings, topic)) {
        reader.readAll(visitor);
      }
    }
  }
}
