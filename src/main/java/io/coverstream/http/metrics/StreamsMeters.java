package io.coverstream.http.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.http.server.Health;
import io.coverstream.http.server.Response;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.streams.KafkaStreams;

/** The meters that every Streams application has: its state, its lag, Kafka's and the JVM's. */
public final class StreamsMeters {
  /** Prometheus reads this type without being told. */
  private static final String TEXT_FORMAT = "text/plain; version=0.0.4; charset=utf-8";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final KafkaMeters kafka = new KafkaMeters(registry);
  private final Supplier<Optional<KafkaStreams>> streams;

  /** Takes a supplier that is empty until the application has started. */
  public StreamsMeters(Supplier<Optional<KafkaStreams>> streams, Supplier<Health> health) {
    this.streams = streams;
    Gauge.builder("coverstream.lag.records", () -> streams.get().map(KafkaMeters::lag).orElse(0L))
        .description("Input records not yet fetched")
        .register(registry);
    for (Health.Stage stage : Health.Stage.values()) {
      Gauge.builder("coverstream.state", () -> health.get().stage() == stage ? 1 : 0)
          .description("1 for the state that the instance is in")
          .tag("state", stage.code())
          .register(registry);
    }
    new JvmMemoryMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  /** Returns where the application adds its own meters. */
  public MeterRegistry registry() {
    return registry;
  }

  public synchronized Response scrape() {
    streams.get().ifPresent(running -> kafka.mirror(running.metrics()));
    return new Response(200, TEXT_FORMAT, registry.scrape().getBytes(UTF_8));
  }
}
