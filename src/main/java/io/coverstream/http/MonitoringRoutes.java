package io.coverstream.http;

import com.sun.net.httpserver.Headers;
import io.coverstream.http.metrics.StreamsMeters;
import io.coverstream.http.server.AccessControl;
import io.coverstream.http.server.ApiException;
import io.coverstream.http.server.Health;
import io.coverstream.http.server.HttpSettings;
import io.coverstream.http.server.RequestTarget;
import io.coverstream.http.server.Response;
import io.coverstream.http.server.Routes;
import io.coverstream.stream.runtime.RestoreProgress;
import io.coverstream.stream.runtime.StreamsRunner;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The probes and the metrics of a Streams application that has no state to query. */
final class MonitoringRoutes extends Routes {
  private static final RestoreProgress.Status NO_STORES = new RestoreProgress.Status(0, 0, 0);

  private final AccessControl access;
  private final Supplier<Optional<StreamsRunner>> runner;
  private final StreamsMeters meters;

  MonitoringRoutes(
      HttpSettings settings, Supplier<Optional<StreamsRunner>> runner, MeterBinder ownMeters) {
    this.runner = runner;
    access = new AccessControl(settings);
    meters = new StreamsMeters(() -> runner.get().map(StreamsRunner::streams), this::health);
    ownMeters.bindTo(meters.registry());
  }

  @Override
  protected Health health() {
    return runner
        .get()
        .map(
            started ->
                Health.of(
                    started.streams().state(),
                    started.ended().isCompletedExceptionally(),
                    NO_STORES,
                    List.of(),
                    started.missingTopic()))
        .orElseGet(() -> Health.of(null));
  }

  @Override
  protected Response route(RequestTarget target, Headers headers) {
    access.requireOwnName(headers);
    if (!access.hasToken(headers)) {
      throw ApiException.unauthorized();
    } else if (!target.path().equals(List.of("metrics"))) {
      throw new ApiException(
          404, "no-route", "This server has only /health/live, /health/ready and /metrics.");
    }
    return meters.scrape();
  }
}
