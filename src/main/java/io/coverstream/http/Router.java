package io.coverstream.http;

import com.sun.net.httpserver.Headers;
import io.coverstream.http.metrics.Metrics;
import io.coverstream.http.query.PeerForwarder;
import io.coverstream.http.query.QueryHandler;
import io.coverstream.http.server.AccessControl;
import io.coverstream.http.server.ApiException;
import io.coverstream.http.server.Health;
import io.coverstream.http.server.HttpSettings;
import io.coverstream.http.server.HttpThreadPool;
import io.coverstream.http.server.RequestTarget;
import io.coverstream.http.server.Response;
import io.coverstream.http.server.Routes;
import io.coverstream.stream.runtime.Job;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/** Gives each request to the job to what answers it. */
final class Router extends Routes {
  /** Most concurrent requests in each category, which leaves some threads for the probes. */
  private static final int AT_ONCE = HttpThreadPool.THREADS / 4;

  private final HttpSettings settings;
  private final AccessControl access;
  private final Metrics metrics = new Metrics(() -> this.job);
  private final Semaphore scrapes = new Semaphore(AT_ONCE);
  private final Semaphore fromClients = new Semaphore(AT_ONCE);

  /** Apart, or two instances could each fill up with queries that wait for the other. */
  private final Semaphore fromPeers = new Semaphore(AT_ONCE);

  private volatile @Nullable Job job;
  private volatile @Nullable QueryHandler queries;

  Router(HttpSettings settings) {
    this.settings = settings;
    access = new AccessControl(settings);
  }

  void attach(Job started, HostInfo self) {
    started.stats().reportLatencyTo(metrics::addLatency);
    queries = new QueryHandler(started, new PeerForwarder(started, self, settings.token()));
    job = started;
  }

  @Override
  protected Health health() {
    return Health.of(job);
  }

  @Override
  protected Response route(RequestTarget target, Headers headers) {
    List<String> path = target.path();
    access.requireOwnName(headers);
    boolean allowed = access.hasToken(headers);
    if (path.isEmpty()) {
      // A browser cannot send the token for a page. The page holds no data, and asks for it.
      return StaticPages.DASHBOARD.withStatus(allowed ? 200 : 401);
    } else if (!allowed) {
      throw ApiException.unauthorized();
    } else if (path.equals(List.of("openapi.json"))) {
      return StaticPages.OPENAPI;
    } else if (path.equals(List.of("metrics"))) {
      return limited(scrapes, metrics::scrape);
    } else if (path.equals(List.of("api", "instance"))) {
      return limited(scrapes, () -> Response.json(200, metrics.instance()));
    } else if (path.size() >= 2 && path.subList(0, 2).equals(QueryHandler.ROOT)) {
      String forwarded = headers.getFirst(PeerForwarder.FORWARDED);
      return limited(
          forwarded == null ? fromClients : fromPeers, () -> running().answer(target, forwarded));
    }
    throw ApiException.noRoute();
  }

  private QueryHandler running() {
    QueryHandler attached = queries;
    if (attached == null) {
      throw new ApiException(
          503, "starting", "The job is waiting for Kafka or the schema registry.");
    } else if (Health.of(job).isOver()) {
      throw new ApiException(503, "stopped", "The job has stopped on this instance.");
    }
    return attached;
  }

  private static Response limited(Semaphore places, Supplier<Response> answer) {
    if (!places.tryAcquire()) {
      throw ApiException.busy();
    }
    try {
      return answer.get();
    } finally {
      places.release();
    }
  }
}
