package io.coverstream.http;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.coverstream.http.server.HttpSettings;
import io.coverstream.http.server.HttpThreadPool;
import io.coverstream.http.server.Response;
import io.coverstream.http.server.Routes;
import io.coverstream.settings.Setting;
import io.coverstream.settings.SettingException;
import io.coverstream.settings.Settings;
import io.coverstream.stream.runtime.Job;
import io.coverstream.stream.runtime.StreamsRunner;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.streams.state.HostInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One instance's HTTP server. It starts before the job: Streams must be told its port, and liveness
 * must pass while the job waits for Kafka or the registry.
 */
public final class HttpService implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpService.class);
  private static final int BACKLOG = 512;

  static {
    // Else each answer waits 40 ms between its head and its body. The JDK reads this only once.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final HttpSettings settings;
  private final HttpServer server;
  private final HttpThreadPool threads = new HttpThreadPool();
  private final Routes routes;

  private HttpService(HttpSettings settings, HttpServer server, Routes routes) {
    this.settings = settings;
    this.server = server;
    this.routes = routes;
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  /**
   * Listens where the settings say.
   *
   * @throws SettingException if a setting is wrong or the port is taken
   */
  public static HttpService bind(Settings settings) {
    HttpSettings checked = HttpSettings.from(settings);
    return bind(checked, checked.port(), false);
  }

  /** Like {@link #bind}, but takes any free port if none was chosen and the default is taken. */
  public static HttpService bindOrPick(Settings settings) {
    HttpSettings checked = HttpSettings.from(settings);
    return bind(checked, checked.port(), !settings.given().containsKey(Setting.HTTP_PORT.key()));
  }

  /**
   * Like {@link #bindOrPick}, for an application other than the job: serves only probes and
   * metrics.
   *
   * @param runner empty until the application has started
   */
  public static HttpService monitor(
      Settings settings, Supplier<Optional<StreamsRunner>> runner, MeterBinder meters) {
    HttpSettings checked = HttpSettings.from(settings);
    Routes routes = new MonitoringRoutes(checked, runner, meters);
    return bind(
        checked, checked.port(), !settings.given().containsKey(Setting.HTTP_PORT.key()), routes);
  }

  static HttpService bind(HttpSettings settings, int port, boolean mayPick) {
    return bind(settings, port, mayPick, new Router(settings));
  }

  private static HttpService bind(HttpSettings settings, int port, boolean mayPick, Routes routes) {
    String place = HttpSettings.authority(settings.address().getHostAddress(), port);
    try {
      return new HttpService(
          settings,
          HttpServer.create(new InetSocketAddress(settings.address(), port), BACKLOG),
          routes);
    } catch (IOException e) {
      if (mayPick) {
        HttpService picked = bind(settings, 0, false, routes);
        LOG.warn(
            "The default HTTP address {} is taken, so this instance has {}", place, picked.url());
        return picked;
      }
      throw new SettingException(
          "cannot serve HTTP on %s: %s; choose another port with --http-port, or check %s"
              .formatted(place, e.getMessage(), Setting.HTTP_HOST.key()));
    }
  }

  /** Returns the address for a browser on this machine, with no final slash. */
  public String url() {
    return "http://" + settings.localAuthority(server.getAddress().getPort());
  }

  /** Starts the job that this server answers for. The caller closes it, before this server. */
  public Job startJob(Settings jobSettings) {
    if (!(routes instanceof Router router)) {
      throw new IllegalStateException("this server has no routes for a job");
    }
    String self = settings.advertisedAuthority(server.getAddress().getPort());
    if (!settings.address().isLoopbackAddress() && settings.token().isEmpty()) {
      LOG.warn(
          "Anyone who reaches {} can read every hypergraph; see {}",
          self,
          Setting.HTTP_TOKEN.key());
    }
    Job job = Job.start(jobSettings.with(HttpSettings.APPLICATION_SERVER, self));
    router.attach(job, HostInfo.buildFromEndpoint(self));
    return job;
  }

  @Override
  public void close() {
    server.stop(0);
    threads.close();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String method = exchange.getRequestMethod();
      Response response =
          threads.undisturbed(
              () -> routes.answer(method, exchange.getRequestURI(), exchange.getRequestHeaders()));
      Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", response.type());
      headers.set("Cache-Control", "no-store");
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Referrer-Policy", "no-referrer");
      headers.set("Content-Security-Policy", StaticPages.CONTENT_POLICY);
      if (response.type().equals(Response.CSV_TYPE)) {
        // Only a route's own name can end the path of an answer in CSV.
        String file = exchange.getRequestURI().getPath().replaceAll("(?s).*/(\\w+\\.csv)/*", "$1");
        headers.set("Content-Disposition", "attachment; filename=" + file);
      }
      switch (response.status()) {
        case 401 -> headers.set("WWW-Authenticate", "Bearer realm=\"coverstream\"");
        case 405 -> headers.set("Allow", "GET, HEAD");
        case 503 -> headers.set("Retry-After", "1");
        default -> {}
      }
      if (method.equals("HEAD")) {
        exchange.sendResponseHeaders(response.status(), -1);
      } else {
        exchange.sendResponseHeaders(response.status(), response.body().length);
        exchange.getResponseBody().write(response.body());
      }
    }
  }
}
