package io.coverstream.benchmark;

import io.coverstream.settings.Settings;
import io.coverstream.stream.runtime.Job;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.KafkaStreams;

/**
 * A running topology: the job, or the pass-through that is its limit.
 *
 * @param edges how many edges it has given an assignment
 */
record Contender(KafkaStreams streams, LongSupplier edges, Runnable stop) implements AutoCloseable {
  static final long PATIENCE_NANOS = Duration.ofMinutes(2).toNanos();

  static Contender job(Map<String, String> settings) {
    return of(Job.start(Settings.parse(settings)));
  }

  static Contender of(Job job) {
    return new Contender(
        job.streams(),
        () -> {
          job.ended().getNow(null);
          return job.stats().edges();
        },
        job::close);
  }

  void awaitEdges(long count) {
    long seen = -1;
    long deadline = 0;
    for (long now = edges.getAsLong(); now < count; now = edges.getAsLong()) {
      if (now > seen) {
        seen = now;
        deadline = System.nanoTime() + PATIENCE_NANOS;
      } else if (System.nanoTime() > deadline) {
        throw new IllegalStateException("stuck at " + seen + " of " + count + " edges");
      }
      LockSupport.parkNanos(2_000_000);
    }
  }

  @Override
  public void close() {
    stop.run();
  }
}
