package io.coverstream.stream;

import io.coverstream.stream.state.Arrival;
import io.coverstream.wire.Origin;
import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Joins a task's life cycle to a {@link Partition}. Streams closes and starts this same object
 * again after an aborted transaction, so it holds nothing else.
 */
final class ColoringProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private static final Duration HOUSEKEEPING = Duration.ofSeconds(1);

  private record Running(ProcessorContext<byte[], byte[]> context, Partition partition) {}

  private final Wiring wiring;
  private @Nullable Running running;

  ColoringProcessor(Wiring wiring) {
    this.wiring = wiring;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    close();
    Partition partition = new Partition(wiring, context);
    running = new Running(context, partition);
    context.schedule(HOUSEKEEPING, PunctuationType.WALL_CLOCK_TIME, partition::tidy);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Running task = Objects.requireNonNull(running);
    RecordMetadata at = task.context().recordMetadata().orElseThrow();
    Origin origin = new Origin(at.topic(), at.partition(), at.offset());
    if (at.topic().equals(wiring.settings.topics().reroute())) {
      origin = Origin.in(record.headers()).orElse(origin);
    }
    task.partition()
        .accept(
            new Arrival(record.key(), record.value(), record.headers(), record.timestamp(), origin),
            task.context().currentSystemTimeMs());
  }

  @Override
  public void close() {
    if (running != null) {
      running.partition().close();
      running = null;
    }
  }
}
