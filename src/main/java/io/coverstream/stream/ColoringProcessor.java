package io.coverstream.stream;

import io.coverstream.stream.state.InputRecord;
import io.coverstream.wire.RecordPosition;
import java.time.Duration;
import java.util.Objects;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Joins a task's life cycle to a {@link RecordHandler}. Streams closes and starts this same object
 * again after an aborted transaction, so it holds nothing else.
 */
final class ColoringProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private static final Duration HOUSEKEEPING = Duration.ofSeconds(1);

  private record Task(ProcessorContext<byte[], byte[]> context, RecordHandler handler) {}

  private final JobTopology topology;
  private @Nullable Task running;

  ColoringProcessor(JobTopology topology) {
    this.topology = topology;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    close();
    RecordHandler handler = new RecordHandler(topology, context);
    running = new Task(context, handler);
    context.schedule(HOUSEKEEPING, PunctuationType.WALL_CLOCK_TIME, handler::housekeep);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Task task = Objects.requireNonNull(running);
    RecordMetadata at = task.context().recordMetadata().orElseThrow();
    RecordPosition origin = new RecordPosition(at.topic(), at.partition(), at.offset());
    if (at.topic().equals(topology.settings.topics().reroute())) {
      origin = RecordPosition.in(record.headers()).orElse(origin);
    }
    task.handler()
        .accept(
            new InputRecord(
                record.key(), record.value(), record.headers(), record.timestamp(), origin),
            task.context().currentSystemTimeMs());
  }

  @Override
  public void close() {
    if (running != null) {
      running.handler().close();
      running = null;
    }
  }
}
