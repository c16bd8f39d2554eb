package io.coverstream.http.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;

/**
 * Mirrors the metrics of Streams and its clients, under the names that Micrometer's own binder
 * gives them. That binder labels them with the process's random id, which makes new series at each
 * fresh start, and it reads RocksDB's properties while a task may be closing the store.
 */
final class KafkaMeters {
  private static final String FETCH_GROUP = "consumer-fetch-manager-metrics";
  private static final Set<String> GROUPS =
      Set.of(
          "stream-metrics",
          "stream-thread-metrics",
          "stream-task-metrics",
          "stream-topic-metrics",
          "stream-processor-node-metrics",
          "stream-state-updater-metrics",
          "consumer-metrics",
          "consumer-coordinator-metrics",
          FETCH_GROUP,
          "producer-metrics");

  /** The labels whose values the topology and the partition count bound. */
  private static final Set<String> KEPT =
      Set.of("task-id", "topic", "partition", "processor-node-id");

  /** The labels that are bounded once the instance's own name is cut from their start. */
  private static final Set<String> SHORTENED = Set.of("thread-id", "client-id");

  private static final Pattern THREAD = Pattern.compile("(StreamThread|StateUpdater)-\\d+[a-z-]*$");

  private record Series(String name, Tags tags) {}

  private final MeterRegistry registry;
  private final Map<Series, Meter> meters = new HashMap<>();
  private Map<Series, Metric> current = Map.of();

  KafkaMeters(MeterRegistry registry) {
    this.registry = registry;
  }

  /** Returns how far the main consumers were behind at their last fetch. */
  static long lag(KafkaStreams streams) {
    long lag = 0;
    for (Metric metric : streams.metrics().values()) {
      MetricName name = metric.metricName();
      if (name.name().equals("records-lag")
          && name.group().equals(FETCH_GROUP)
          && !name.tags().getOrDefault("client-id", "").endsWith("restore-consumer")) {
        lag += (long) Math.max(0, valueOf(metric));
      }
    }
    return lag;
  }

  /** Adds and removes meters to match. Not thread-safe, and neither is reading them meanwhile. */
  void mirror(Map<MetricName, ? extends Metric> metrics) {
    Map<Series, Metric> found = new HashMap<>();
    Map<String, Long> maxLabels = new HashMap<>();
    for (Metric metric : metrics.values()) {
      if (GROUPS.contains(metric.metricName().group()) && metric.metricValue() instanceof Number) {
        Series series = seriesOf(metric.metricName());
        found.put(series, metric);
        maxLabels.merge(series.name(), series.tags().stream().count(), Math::max);
      }
    }
    // Kafka repeats some metrics for a client and for each topic; a sum would count them twice.
    found
        .keySet()
        .removeIf(
            series -> series.tags().stream().count() < maxLabels.getOrDefault(series.name(), 0L));
    current = found;
    for (Series gone : List.copyOf(meters.keySet())) {
      if (!found.containsKey(gone)) {
        registry.remove(Objects.requireNonNull(meters.remove(gone)));
      }
    }
    found.forEach((series, metric) -> meters.computeIfAbsent(series, key -> register(key, metric)));
  }

  private Meter register(Series series, Metric metric) {
    ToDoubleFunction<KafkaMeters> value = self -> valueOf(self.current.get(series));
    String help = metric.metricName().description();
    return series.name().endsWith(".total")
        ? FunctionCounter.builder(series.name(), this, value)
            .tags(series.tags())
            .description(help)
            .register(registry)
        : Gauge.builder(series.name(), this, value)
            .tags(series.tags())
            .description(help)
            .register(registry);
  }

  private static double valueOf(@Nullable Metric metric) {
    return metric != null && metric.metricValue() instanceof Number number
        ? number.doubleValue()
        : Double.NaN;
  }

  private static Series seriesOf(MetricName name) {
    Tags tags = Tags.empty();
    for (Map.Entry<String, String> tag : name.tags().entrySet()) {
      String label = tag.getKey().replace('-', '.');
      Matcher thread = THREAD.matcher(tag.getValue());
      if (KEPT.contains(tag.getKey())) {
        tags = tags.and(label, tag.getValue());
      } else if (SHORTENED.contains(tag.getKey()) && thread.find()) {
        tags = tags.and(label, thread.group());
      }
    }
    String full = "kafka-" + name.group().replace("-metrics", "") + "-" + name.name();
    return new Series(full.replace('-', '.'), tags);
  }
}
