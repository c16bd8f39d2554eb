package io.coverstream.http;

import com.sun.net.httpserver.Headers;
import io.coverstream.core.engine.Text;
import io.coverstream.stream.Job;
import java.net.URI;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each request to what answers it. */
final class Router {
  private static final Logger LOG = LoggerFactory.getLogger(Router.class);

  /** Of each kind. Together they leave some of the {@link Workers} for the probes. */
  private static final int AT_ONCE = Workers.THREADS / 4;

  private final HttpSettings settings;
  private final Access access;
  private final Metrics metrics = new Metrics(() -> this.job);
  private final Semaphore scrapes = new Semaphore(AT_ONCE);
  private final Semaphore fromClients = new Semaphore(AT_ONCE);

  /** Apart, or two instances could each fill up with queries that wait for the other. */
  private final Semaphore fromPeers = new Semaphore(AT_ONCE);

  private volatile @Nullable Job job;
  private volatile @Nullable Queries queries;

  Router(HttpSettings settings) {
    this.settings = settings;
    access = new Access(settings);
  }

  void attach(Job started, HostInfo self) {
    started.stats().reportLatencyTo(metrics::addLatency);
    queries = new Queries(started, new Owners(started, self, settings.token()));
    job = started;
  }

  Response answer(String method, URI uri, Headers headers) {
    try {
      if (!method.equals("GET") && !method.equals("HEAD")) {
        throw new Refusal(405, "read-only", "Only GET and HEAD are served.");
      }
      return route(Target.parse(uri), headers);
    } catch (Refusal refusal) {
      return refusal.response();
    } catch (RuntimeException e) {
      LOG.error("Cannot answer {}", Text.quote(uri.toString()), e);
      return new Refusal(500, "internal", "The query failed; see the job's log.").response();
    }
  }

  private Response route(Target target, Headers headers) {
    List<String> path = target.path();
    if (path.equals(List.of("health", "live"))) {
      Health health = Health.of(job);
      return Response.json(health.isLive() ? 200 : 503, health.toJson());
    } else if (path.equals(List.of("health", "ready"))) {
      Health health = Health.of(job);
      return Response.json(health.isReady() ? 200 : 503, health.toJson());
    }
    access.requireOwnName(headers);
    boolean allowed = access.hasToken(headers);
    if (path.isEmpty()) {
      // A browser cannot send the token for a page. The page holds no data, and asks for it.
      return Pages.DASHBOARD.withStatus(allowed ? 200 : 401);
    } else if (!allowed) {
      throw new Refusal(401, "unauthorized", "Send the token as 'Authorization: Bearer TOKEN'.");
    } else if (path.equals(List.of("openapi.json"))) {
      return Pages.OPENAPI;
    } else if (path.equals(List.of("metrics"))) {
      return limited(scrapes, metrics::scrape);
    } else if (path.equals(List.of("api", "instance"))) {
      return limited(scrapes, () -> Response.json(200, metrics.instance()));
    } else if (path.size() >= 2 && path.subList(0, 2).equals(Queries.ROOT)) {
      String forwarded = headers.getFirst(Owners.FORWARDED);
      return limited(
          forwarded == null ? fromClients : fromPeers, () -> running().answer(target, forwarded));
    }
    throw Refusal.noRoute();
  }

  private Queries running() {
    Queries attached = queries;
    if (attached == null) {
      throw new Refusal(503, "starting", "The job is waiting for Kafka or the schema registry.");
    } else if (Health.of(job).isOver()) {
      throw new Refusal(503, "stopped", "The job has stopped on this instance.");
    }
    return attached;
  }

  private static Response limited(Semaphore places, Supplier<Response> answer) {
    if (!places.tryAcquire()) {
      throw Refusal.busy();
    }
    try {
      return answer.get();
    } finally {
      places.release();
    }
  }
}
