package io.coverstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.streams.state.Stores.inMemoryKeyValueStore;
import static org.apache.kafka.streams.state.Stores.keyValueStoreBuilder;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.offsets.InputTopicOffsets;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.store.PreCommitStore;
import io.coverstream.stream.store.Stores;
import io.coverstream.stream.task.ColoringProcessor;
import io.coverstream.stream.task.OutputWriter;
import io.coverstream.stream.task.SharedServices;
import io.coverstream.stream.task.TableWriter;
import io.coverstream.wire.AvroSerdes;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.InputHeaders;
import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;

/** The processor alone, on stores in memory, for tests that restart it or look at its rows. */
final class MockTask {
  /** A tombstone that is a part of a change. */
  record Tombstone(String change) {}

  private final SharedServices shared;
  private final TopicNames topics;
  private final Serde<Hypergraph> definitions;
  private final Serde<Hyperedge> edges;
  private final MockProcessorContext<byte[], byte[]> context =
      new MockProcessorContext<>(
          new Properties(), new TaskId(0, 0), new File("target/no-such-task"));
  private final Map<String, PreCommitStore> stores = new TreeMap<>();
  private final ColoringProcessor processor;
  private long now = 1_700_000_000_000L;
  private long offset;

  /** What each look at the clock takes. With 0, the task has time for all its work at once. */
  long nanosPerLook;

  /** What each output takes. */
  long nanosPerOutput;

  private long nanosWorked;
  private int outputsTimed;
  private final Map<String, List<?>> decoded = new HashMap<>();
  private final Serde<Change> changes;

  /** Starts on rows that {@link #dump} gave. */
  MockTask(Map<String, String> settings, List<String> rows) {
    this(settings, rows, InputTopicOffsets.NONE);
  }

  MockTask(Map<String, String> settings, List<String> rows, InputTopicOffsets logs) {
    shared = SharedServices.of(Settings.parse(settings), 1, task -> logs, () -> workClock());
    changes = AvroSerdes.of(Change.class, settings);
    topics = shared.settings().topics();
    definitions = AvroSerdes.of(Hypergraph.class, settings);
    edges = AvroSerdes.of(Hyperedge.class, settings);
    for (String name : List.of(Stores.EDGES, Stores.HYPERGRAPHS, Stores.WAITING)) {
      PreCommitStore store =
          new PreCommitStore(
              keyValueStoreBuilder(inMemoryKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
                  .withLoggingDisabled()
                  .build());
      store.init(context.getStateStoreContext(), store);
      context.addStateStore(store);
      stores.put(name, store);
    }
    processor = new ColoringProcessor(shared);
    rollBackTo(rows);
  }

  /** Starts again on rows that {@link #dump} gave, as after an aborted transaction. */
  void rollBackTo(List<String> rows) {
    processor.close();
    context.scheduledPunctuators().forEach(MockProcessorContext.CapturedPunctuator::cancel);
    dump().forEach(row -> put(row.split(" ", -1), false));
    rows.forEach(row -> put(row.split(" ", -1), true));
    processor.init(context);
    commit();
  }

  private void put(String[] row, boolean present) {
    HexFormat hex = HexFormat.of();
    stores.get(row[0]).put(Bytes.wrap(hex.parseHex(row[1])), present ? hex.parseHex(row[2]) : null);
  }

  /**
   * Does what Streams does before a commit. Looking at the stores, or moving the clock, does too.
   */
  private void commit() {
    stores.values().forEach(PreCommitStore::flushCache);
  }

  /** Drops all that is in memory, as Streams does when it closes a task and starts it again. */
  void restart() {
    commit();
    processor.close();
    context.scheduledPunctuators().forEach(MockProcessorContext.CapturedPunctuator::cancel);
    processor.init(context);
  }

  void define(String id, Hypergraph definition) {
    deliver(0, id, definition);
  }

  void send(String id, Hyperedge edge) {
    deliver(0, id, edge);
  }

  /** Makes this the offset of the next record, of whichever topic. */
  void seek(long next) {
    offset = next;
  }

  /**
   * Delivers an edge, a change, a definition or a tombstone from a partition of its input topic.
   */
  void deliver(int partition, String id, Object value) {
    deliver(partition, id, value, now, new RecordHeaders());
  }

  void deliver(int partition, String id, Object value, long timestamp, Headers headers) {
    String topic =
        value instanceof Hyperedge || value instanceof Change
            ? topics.hyperedges()
            : topics.hypergraphs();
    byte[] bytes = null;
    if (value instanceof Hyperedge edge) {
      bytes = edges.serializer().serialize(topic, edge);
    } else if (value instanceof Change change) {
      bytes = changes.serializer().serialize(topic, change);
    } else if (value instanceof Hypergraph definition) {
      bytes = definitions.serializer().serialize(topic, definition);
    } else if (value instanceof Tombstone part) {
      headers.add(InputHeaders.CHANGE, part.change().getBytes(UTF_8));
    }
    context.setRecordMetadata(topic, partition, offset++);
    context.setCurrentSystemTimeMs(now);
    processor.process(new Record<>(id.getBytes(UTF_8), bytes, timestamp, headers));
  }

  List<String> summaries() {
    return assignments().stream().map(Records::summary).toList();
  }

  List<DeadLetter> letters() {
    return deadLetters().stream()
        .map(record -> DeadLetter.in(record.headers()).orElseThrow())
        .toList();
  }

  List<String> reasons() {
    return letters().stream().map(DeadLetter::reason).toList();
  }

  private long workClock() {
    int written = nanosPerOutput == 0 ? 0 : outputs();
    nanosWorked +=
        nanosPerLook + (outputsTimed == 0 ? 0 : (written - outputsTimed) * nanosPerOutput);
    outputsTimed = written;
    return now * 1_000_000 + nanosWorked;
  }

  long now() {
    return now;
  }

  /** Moves the clock on and does a step of housekeeping. */
  void advance(long millis) {
    commit();
    now += millis;
    for (MockProcessorContext.CapturedPunctuator each : context.scheduledPunctuators()) {
      if (!each.cancelled()) {
        each.getPunctuator().punctuate(now);
      }
    }
  }

  List<ColorAssignment> assignments() {
    return decode(OutputWriter.ASSIGNMENTS, topics.assignments(), shared.assignments());
  }

  List<CoverCompleted> covers() {
    return decode(OutputWriter.COVERS, topics.covers(), shared.covers());
  }

  List<Record<? extends byte[], ? extends byte[]>> deadLetters() {
    List<Record<? extends byte[], ? extends byte[]>> records = new ArrayList<>();
    context.forwarded(OutputWriter.DEAD_LETTERS).forEach(sent -> records.add(sent.record()));
    return records;
  }

  List<Record<? extends byte[], ? extends byte[]>> rowsOf(String table) {
    List<Record<? extends byte[], ? extends byte[]>> records = new ArrayList<>();
    context.forwarded(TableWriter.sinkOf(table)).forEach(sent -> records.add(sent.record()));
    return records;
  }

  /** Returns how many records the task has written. */
  int outputs() {
    return context.forwarded().size();
  }

  CommittedState state() {
    commit();
    return shared.running().get(0).committed(stores::get);
  }

  long cachedBytes() {
    return shared.budget().used();
  }

  /** Returns the rows of the waiting store, but for those that stay when nothing waits. */
  List<String> waitingRows() {
    return dump().stream().filter(row -> row.matches("waiting (?!57 |ff).*")).toList();
  }

  /** Returns a line a row: the store's name, then the key and the value in hex. */
  List<String> dump() {
    commit();
    List<String> rows = new ArrayList<>();
    HexFormat hex = HexFormat.of();
    stores.forEach(
        (name, store) -> {
          try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
            all.forEachRemaining(
                row ->
                    rows.add(
                        name
                            + " "
                            + hex.formatHex(row.key.get())
                            + " "
                            + hex.formatHex(row.value)));
          }
        });
    return rows;
  }

  @SuppressWarnings("unchecked")
  private <T> List<T> decode(String sink, String topic, Serde<T> serde) {
    List<T> values = (List<T>) decoded.computeIfAbsent(sink, first -> new ArrayList<>());
    context.forwarded(sink).stream()
        .skip(values.size())
        .forEach(
            sent -> values.add(serde.deserializer().deserialize(topic, sent.record().value())));
    return List.copyOf(values);
  }
}
