package io.coverstream.stream.task;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.clients.KafkaClients;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.InputDecoder;
import io.coverstream.stream.input.RecordLimit;
import io.coverstream.stream.offsets.InputTopicOffsets;
import io.coverstream.stream.state.HeapBudget;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.wire.AvroSerdes;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * What the tasks of one instance share. All of it is thread-safe.
 *
 * @param partitions how many partitions the hypergraphs are spread over
 * @param inputOffsets gives a starting task its view of the input topics
 * @param workClock the nanoseconds by which a task bounds its steps
 * @param busyTasks how many tasks have a backlog to release
 * @param running the tasks that run here now, by partition
 */
public record SharedServices(
    Settings settings,
    int partitions,
    Function<ProcessingContext, InputTopicOffsets> inputOffsets,
    LongSupplier workClock,
    InputDecoder inputs,
    Serde<ColorAssignment> assignments,
    Serde<CoverCompleted> covers,
    RecordLimit limit,
    HeapBudget budget,
    JobStats stats,
    StallDetector stalls,
    AtomicInteger busyTasks,
    Map<Integer, PartitionState> running) {
  public static SharedServices of(
      Settings settings,
      int partitions,
      Function<ProcessingContext, InputTopicOffsets> offsets,
      LongSupplier workClock) {
    if (partitions < 1) {
      throw new IllegalArgumentException("partitions must be 1 or more, not " + partitions);
    }
    return new SharedServices(
        settings,
        partitions,
        offsets,
        workClock,
        new InputDecoder(settings),
        AvroSerdes.of(ColorAssignment.class, settings.given()),
        AvroSerdes.of(CoverCompleted.class, settings.given()),
        RecordLimit.under(KafkaClients.maxRequestBytes(settings)),
        new HeapBudget(settings.cacheBytes()),
        new JobStats(),
        new StallDetector(),
        new AtomicInteger(),
        new ConcurrentHashMap<>());
  }
}
