package io.coverstream.http.metrics;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.http.server.Health;
import io.coverstream.http.server.Response;
import io.coverstream.stream.runtime.Job;
import io.coverstream.stream.runtime.RestoreProgress;
import io.coverstream.stream.task.JobStats;
import io.coverstream.wire.Reason;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The instance's meters. All exist from the start, at 0, and none is labelled with a user's text.
 */
public final class Metrics {
  private static final long[] LATENCY_BUCKETS_MS = {5, 25, 100, 250, 1000, 5000, 30_000, 300_000};

  private final StreamsMeters common;
  private final MeterRegistry registry;
  private final Supplier<@Nullable Job> job;
  private final Timer latency;

  /** Takes a supplier that gives null until the job has started. */
  public Metrics(Supplier<@Nullable Job> job) {
    this.job = job;
    common =
        new StreamsMeters(
            () -> Optional.ofNullable(job.get()).map(Job::streams), () -> Health.of(job.get()));
    registry = common.registry();
    counter("edges", "Edges colored", JobStats::edges);
    counter("covers", "Covers completed", JobStats::covers);
    counter("spare.edges", "Edges that added no node to their color", JobStats::spareEdges);
    counter("vetoes", "Proposals that the potential overruled", JobStats::vetoes);
    counter("duplicates", "Edges that came again", JobStats::duplicates);
    counter("withdrawals", "Edges that left their color", JobStats::withdrawals);
    counter("broken.covers", "Covers that a withdrawal broke", JobStats::brokenCovers);
    counter("rerouted", "Records that came on the wrong partition", JobStats::rerouted);
    for (Reason reason : Reason.values()) {
      counter(
          "dead.letters",
          "Records refused",
          stats -> stats.deadLetters(reason),
          "reason",
          reason.code());
    }
    gauge(
        "waiting.edges",
        "Edges that wait for a definition",
        running -> running.stats().waitingEdges());
    gauge(
        "stalled.partitions",
        "Partitions that keep losing their transaction",
        running -> running.stalledPartitions().size());
    gauge("cache.bytes", "Estimated heap of decoded hypergraphs", Job::cachedBytes);
    gauge(
        "restore.remaining.records",
        "Changelog offsets left to restore",
        running -> {
          RestoreProgress.Status restore = running.restoreStatus();
          return restore.total() - restore.done();
        });
    latency =
        Timer.builder("coverstream.latency")
            .description("From an edge's timestamp to its color, before the commit")
            .serviceLevelObjectives(
                Arrays.stream(LATENCY_BUCKETS_MS)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(registry);
  }

  public void addLatency(long millis) {
    latency.record(millis, TimeUnit.MILLISECONDS);
  }

  public Response scrape() {
    return common.scrape();
  }

  /** Returns what the dashboard and {@code status} show of this instance. */
  public ObjectNode instance() {
    ObjectNode json = Health.of(job.get()).toJson();
    json.put("lag", read(running -> KafkaMeters.lag(running.streams())));
    json.put("waitingEdges", read(running -> running.stats().waitingEdges()));
    ObjectNode deadLetters = json.putObject("deadLetters");
    for (Reason reason : Reason.values()) {
      long count = read(running -> running.stats().deadLetters(reason));
      if (count > 0) {
        deadLetters.put(reason.code(), count);
      }
    }
    return json;
  }

  private void counter(String name, String help, ToLongFunction<JobStats> count, String... tags) {
    FunctionCounter.builder(
            "coverstream." + name,
            this,
            self -> (double) self.read(running -> count.applyAsLong(running.stats())))
        .description(help)
        .tags(tags)
        .register(registry);
  }

  private void gauge(String name, String help, ToLongFunction<Job> value) {
    Gauge.builder("coverstream." + name, () -> read(value)).description(help).register(registry);
  }

  private long read(ToLongFunction<Job> value) {
    Job running = job.get();
    return running == null ? 0 : value.applyAsLong(running);
  }
}
