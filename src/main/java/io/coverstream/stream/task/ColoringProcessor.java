package io.coverstream.stream.task;

import java.util.Objects;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Joins Streams' life cycle to a {@link ColoringTask}. Streams closes and starts this same object
 * again after an aborted transaction, so it holds nothing else.
 */
public final class ColoringProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  private final SharedServices shared;
  private @Nullable ColoringTask task;

  public ColoringProcessor(SharedServices shared) {
    this.shared = shared;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    close();
    task = new ColoringTask(shared, context);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Objects.requireNonNull(task).process(record);
  }

  @Override
  public void close() {
    if (task != null) {
      task.close();
      task = null;
    }
  }
}
