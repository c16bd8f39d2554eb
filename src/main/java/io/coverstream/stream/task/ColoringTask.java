package io.coverstream.stream.task;

import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.input.InputChecks;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.offsets.InputTopicOffsets;
import io.coverstream.stream.offsets.OffsetDeduplicator;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.stream.store.Stores;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.headers.RecordPosition;
import java.time.Duration;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * One task, from its start to its close: the parts that a record passes through, and their chores.
 */
final class ColoringTask {
  private static final Duration HOUSEKEEPING = Duration.ofSeconds(1);

  /** Streams commits after every punctuation, so this one runs only while there is a backlog. */
  private static final Duration RELEASING = Duration.ofMillis(20);

  private final SharedServices shared;
  private final ProcessorContext<byte[], byte[]> context;
  private final int partition;
  private final PartitionState state;
  private final OutputWriter output;
  private final RecordHandler handler;
  private final InputSequencer sequencer;
  private final InputTopicOffsets offsets;
  private final OffsetDeduplicator deduplicator;
  private @Nullable Cancellable releasing;
  private long waitingReported;

  ColoringTask(SharedServices shared, ProcessorContext<byte[], byte[]> context) {
    this.shared = shared;
    this.context = context;
    Settings settings = shared.settings();
    partition = context.taskId().partition();
    output = new OutputWriter(shared, context);
    state = new PartitionState(context, settings, shared.partitions(), shared.budget());
    TableWriter tables = new TableWriter(settings, state, context);
    handler = new RecordHandler(shared, state, output, tables);
    offsets = shared.inputOffsets().apply(context);
    sequencer =
        new InputSequencer(
            shared,
            offsets,
            state,
            handler,
            new ChangeHandler(settings, state, handler, output, tables));
    try {
      deduplicator =
          new OffsetDeduplicator(settings.topics(), partition, offsets, state, output::deadLetter);
      shared.stalls().started(partition, progress());
    } catch (RuntimeException e) {
      offsets.release();
      state.release();
      throw e;
    }
    shared.running().put(partition, state);
    context.schedule(HOUSEKEEPING, PunctuationType.WALL_CLOCK_TIME, this::housekeep);
  }

  void process(Record<byte[], byte[]> input) {
    RecordMetadata at = context.recordMetadata().orElseThrow();
    long now = context.currentSystemTimeMs();
    if (!deduplicator.admit(at.topic(), at.offset(), now)) {
      return;
    }
    state.tableFill().begin();
    RecordPosition origin = new RecordPosition(at.topic(), at.partition(), at.offset());
    if (at.topic().equals(shared.settings().topics().reroute())) {
      origin = RecordPosition.in(input.headers()).orElse(origin);
    }
    InputRecord record =
        new InputRecord(input.key(), input.value(), input.headers(), input.timestamp(), origin);
    String id = null;
    try {
      id = InputChecks.hypergraphOf(record);
      if (TopicNames.partitionOf(input.key(), shared.partitions()) == partition) {
        sequencer.accept(id, record, now);
      } else {
        output.reroute(record, now);
      }
    } catch (BadRecordException e) {
      handler.refuse(id, record, e, now);
    }
    release(now);
  }

  void close() {
    shared.running().remove(partition, state);
    shared.stalls().closed(partition, progress(), System.currentTimeMillis());
    setReleasing(false);
    reportWaiting(0);
    offsets.release();
    state.release();
  }

  private void housekeep(long now) {
    deduplicator.housekeep(now);
    sequencer.checkTimers(now);
    release(now);
    reportWaiting(state.waiting().size());
    state.housekeep(now);
    shared.stalls().ticked(partition, progress());
    Stores.markFresh(context.stateDir());
  }

  private void release(long now) {
    setReleasing(sequencer.hasBacklog() && sequencer.release(now));
  }

  private void setReleasing(boolean backlog) {
    if (backlog && releasing == null) {
      releasing = context.schedule(RELEASING, PunctuationType.WALL_CLOCK_TIME, this::release);
      shared.busyTasks().incrementAndGet();
    } else if (!backlog && releasing != null) {
      releasing.cancel();
      releasing = null;
      shared.busyTasks().decrementAndGet();
    }
  }

  private long progress() {
    return deduplicator.progress() + state.waiting().removed();
  }

  private void reportWaiting(long waiting) {
    shared.stats().waitingEdges.add(waiting - waitingReported);
    waitingReported = waiting;
  }
}
