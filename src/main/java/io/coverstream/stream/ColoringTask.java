package io.coverstream.stream;

import io.coverstream.settings.TopicNames;
import io.coverstream.stream.state.InputRecord;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.RecordPosition;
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

  private final JobTopology topology;
  private final ProcessorContext<byte[], byte[]> context;
  private final int partition;
  private final PartitionState state;
  private final OutputWriter output;
  private final RecordHandler handler;
  private final InputSequencer sequencer;
  private final InputLogs logs;
  private final InputGuard guard;
  private @Nullable Cancellable releasing;
  private long waitingReported;

  ColoringTask(JobTopology topology, ProcessorContext<byte[], byte[]> context) {
    this.topology = topology;
    this.context = context;
    JobSettings settings = topology.settings;
    partition = context.taskId().partition();
    output = new OutputWriter(topology, context);
    state =
        new PartitionState(
            context,
            topology.partitions,
            settings.idRetentionMs(),
            settings.waitingEdges(),
            topology.budget);
    handler = new RecordHandler(topology, state, output);
    sequencer = new InputSequencer(topology, state, handler, output, this::keepReleasing);
    logs = topology.inputLogs.apply(context);
    try {
      guard = new InputGuard(settings.topics(), partition, logs, state, output);
      topology.stalls.started(partition, progress());
    } catch (RuntimeException e) {
      logs.release();
      state.release();
      throw e;
    }
    topology.running.put(partition, state);
    context.schedule(HOUSEKEEPING, PunctuationType.WALL_CLOCK_TIME, this::housekeep);
  }

  void process(Record<byte[], byte[]> input) {
    RecordMetadata at = context.recordMetadata().orElseThrow();
    long now = context.currentSystemTimeMs();
    if (!guard.admit(at.topic(), at.offset(), now)) {
      return;
    }
    RecordPosition origin = new RecordPosition(at.topic(), at.partition(), at.offset());
    if (at.topic().equals(topology.settings.topics().reroute())) {
      origin = RecordPosition.in(input.headers()).orElse(origin);
    }
    InputRecord record =
        new InputRecord(input.key(), input.value(), input.headers(), input.timestamp(), origin);
    String id = null;
    try {
      id = InputChecks.hypergraphOf(record);
      if (TopicNames.partitionOf(input.key(), topology.partitions) == partition) {
        sequencer.accept(id, record, now);
      } else {
        output.reroute(record, now);
      }
    } catch (BadRecordException e) {
      handler.refuse(id, record, e, now);
    }
  }

  void close() {
    topology.running.remove(partition, state);
    topology.stalls.closed(partition, progress(), System.currentTimeMillis());
    reportWaiting(0);
    logs.release();
    state.release();
  }

  private void housekeep(long now) {
    guard.housekeep(now);
    release(now);
    sequencer.expire(now, () -> logs.readUpTo(now));
    reportWaiting(state.waiting().size());
    state.housekeep(now);
    topology.stalls.ticked(partition, progress());
    StateDirectory.markFresh(context.stateDir());
  }

  private void keepReleasing() {
    if (releasing == null) {
      releasing = context.schedule(RELEASING, PunctuationType.WALL_CLOCK_TIME, this::release);
    }
  }

  private void release(long now) {
    if (sequencer.releaseSome(now)) {
      keepReleasing();
    } else if (releasing != null) {
      releasing.cancel();
      releasing = null;
    }
  }

  private long progress() {
    return guard.progress() + state.released();
  }

  private void reportWaiting(long waiting) {
    topology.stats.waitingEdges.add(waiting - waitingReported);
    waitingReported = waiting;
  }
}
