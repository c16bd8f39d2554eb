package io.coverstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.stream.Job;
import io.coverstream.stream.JobStats;
import io.coverstream.stream.RestoreProgress;
import io.coverstream.wire.Reason;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The instance's meters. All exist from the start, at 0, and none is labelled with a user's text.
 */
final class Metrics {
  /** Prometheus reads this type without being told. */
  private static final String TEXT_FORMAT = "text/plain; version=0.0.4; charset=utf-8";

  private static final long[] LATENCY_BUCKETS_MS = {5, 25, 100, 250, 1000, 5000, 30_000, 300_000};

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final KafkaMeters kafka = new KafkaMeters(registry);
  private final Supplier<@Nullable Job> job;
  private final Timer latency;

  /** Takes a supplier that gives null until the job has started. */
  Metrics(Supplier<@Nullable Job> job) {
    this.job = job;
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
    gauge("lag.records", "Input records not yet fetched", KafkaMeters::lag);
    gauge("cache.bytes", "Estimated heap of decoded hypergraphs", Job::cachedBytes);
    gauge(
        "restore.remaining.records",
        "Changelog offsets left to restore",
        running -> {
          RestoreProgress.Status restore = running.restoreStatus();
          return restore.total() - restore.done();
        });
    for (Health.Stage stage : Health.Stage.values()) {
      Gauge.builder("coverstream.state", () -> Health.of(job.get()).stage() == stage ? 1 : 0)
          .description("1 for the state that the instance is in")
          .tag("state", stage.code())
          .register(registry);
    }
    latency =
        Timer.builder("coverstream.latency")
            .description("From an edge's timestamp to its color, before the commit")
            .serviceLevelObjectives(
                Arrays.stream(LATENCY_BUCKETS_MS)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(registry);
    new JvmMemoryMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  void addLatency(long millis) {
    latency.record(millis, TimeUnit.MILLISECONDS);
  }

  synchronized Response scrape() {
    Job running = job.get();
    if (running != null) {
      kafka.mirror(running.streams().metrics());
    }
    return new Response(200, TEXT_FORMAT, registry.scrape().getBytes(UTF_8));
  }

  /** Returns what the dashboard and {@code status} show of this instance. */
  ObjectNode instance() {
    ObjectNode json = Health.of(job.get()).toJson();
    json.put("lag", read(KafkaMeters::lag));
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
