package io.coverstream.http.server;

import com.sun.net.httpserver.Headers;
import io.coverstream.core.names.Text;
import java.net.URI;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a server answers. Every server has the probes, which need no token. */
public abstract class Routes {
  private static final Logger LOG = LoggerFactory.getLogger(Routes.class);

  protected abstract Health health();

  /** Answers a GET or a HEAD that is not for a probe. */
  protected abstract Response route(RequestTarget target, Headers headers);

  public final Response answer(String method, URI uri, Headers headers) {
    try {
      if (!method.equals("GET") && !method.equals("HEAD")) {
        throw new ApiException(405, "read-only", "Only GET and HEAD are served.");
      }
      RequestTarget target = RequestTarget.parse(uri);
      if (target.path().equals(List.of("health", "live"))) {
        Health health = health();
        return Response.json(health.isLive() ? 200 : 503, health.toJson());
      } else if (target.path().equals(List.of("health", "ready"))) {
        Health health = health();
        return Response.json(health.isReady() ? 200 : 503, health.toJson());
      }
      return route(target, headers);
    } catch (ApiException error) {
      return error.response();
    } catch (RuntimeException e) {
      LOG.error("Cannot answer {}", Text.quote(uri.toString()), e);
      return new ApiException(500, "internal", "The query failed; see the job's log.").response();
    }
  }
}
