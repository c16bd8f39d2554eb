package io.coverstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.http.server.HttpSettings;
import io.coverstream.http.server.HttpThreadPool;
import io.coverstream.settings.Setting;
import io.coverstream.settings.SettingException;
import io.coverstream.settings.Settings;
import io.coverstream.testing.Deployment;
import io.coverstream.testing.Described;
import io.coverstream.testing.Web;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The server alone, as it is while the job waits for Kafka. */
class HttpServiceTest {
  private static final String TOKEN = "s3cret/+=";

  @Test
  void beforeTheJobStartsItIsLiveAndNotReadyAndQueriesSayWhenToRetry() {
    try (HttpService http = serve("")) {
      Web web = new Web(http.url(), "");

      assertThat(http.url()).startsWith("http://127.0.0.1:");
      assertThat(web.read("/health/live").get("state").asText()).isEqualTo("starting");
      assertThat(web.get("/health/ready").statusCode()).isEqualTo(503);
      assertThat(web.get("/metrics").body()).contains("coverstream_state{state=\"starting\"} 1");
      HttpResponse<String> query = web.get("/api/hypergraphs/h");
      assertThat(query.statusCode()).isEqualTo(503);
      assertThat(query.headers().firstValue("Retry-After")).hasValue("1");
      new Described(web).check("/api/hypergraphs/{id}", query);
    }
  }

  @Test
  void thePromisedRoutesAreAllStillDescribed() {
    try (HttpService http = serve("")) {
      List<String> routes = new Described(new Web(http.url(), "")).routes();

      assertThat(routes)
          .contains(
              "/",
              "/health/live",
              "/health/ready",
              "/metrics",
              "/openapi.json",
              "/api/instance",
              "/api/hypergraphs");
      assertThat(
              Stream.of(
                  "",
                  "/history",
                  "/heatmap",
                  "/nodes",
                  "/nodes/{name}",
                  "/colors",
                  "/colors/{color}",
                  "/edges/{edgeId}"))
          .allMatch(below -> routes.contains("/api/hypergraphs/{id}" + below));
    }
  }

  @Test
  void everyRouteButTheProbesNeedsTheToken() {
    try (HttpService http = serve(TOKEN)) {
      Web right = new Web(http.url(), TOKEN);
      for (String route : new Described(right).routes()) {
        String path = route.replaceAll("\\{\\w+}", "1");
        assertThat(right.get(path).statusCode()).as(path).isIn(200, 503);
        for (String wrong : List.of("", "s3cret", TOKEN + "x")) {
          HttpResponse<String> response = new Web(http.url(), wrong).get(path);
          assertThat(response.statusCode() == 401).as(path).isEqualTo(!path.startsWith("/health/"));
          assertThat(response.body()).doesNotContain(TOKEN);
        }
      }
    }
  }

  @Test
  void aForeignHostNameIsRefusedWhereLoopbackIsTheOnlyGuard() throws IOException {
    try (HttpService open = serve("");
        HttpService guarded = serve(TOKEN)) {
      for (String host :
          List.of("localhost:1", "LOCALHOST", "127.0.0.1:8080", "[::1]:80", "a.localhost")) {
        assertThat(statusFor(open, "/metrics", host)).as(host).isEqualTo("200");
      }
      for (String host : List.of("rebound.invalid", "localhost.invalid:80", "127.0.0.1.invalid")) {
        assertThat(statusFor(open, "/metrics", host)).as(host).isEqualTo("403");
        assertThat(statusFor(open, "/health/live", host)).as(host).isEqualTo("200");
        assertThat(statusFor(guarded, "/metrics", host)).as(host).isEqualTo("200");
      }
    }
  }

  @Test
  void badRequestsGetAnErrorThatNamesTheCause() {
    try (HttpService http = serve("")) {
      Web web = new Web(http.url(), "");

      assertThat(web.send("POST", "/api/hypergraphs").headers().firstValue("Allow"))
          .hasValue("GET, HEAD");
      assertThat(web.send("HEAD", "/health/live").statusCode()).isEqualTo(200);
      assertThat(web.get("/dashboard.js").body()).contains("no-route");
      assertThat(web.get("/api/hypergraphs/%FF").body()).contains("bad-request", "UTF-8");
    }
  }

  @Test
  void theDashboardMayLoadNothingAndRunOnlyItsOwnScript() {
    try (HttpService http = serve("")) {
      HttpResponse<String> page = new Web(http.url(), "").get("/");

      assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
          .startsWith("default-src 'none'; script-src 'sha256-")
          .doesNotContain("unsafe", "*");
      assertThat(page.body().replace("http://www.w3.org/2000/svg", ""))
          .doesNotContain("://", " src=");
    }
  }

  @Test
  void probesAnswerWhileMoreClientsStallThanThereAreThreads() throws IOException {
    List<Socket> stalled = new ArrayList<>();
    try (HttpService http = serve("")) {
      for (int i = 0; i < HttpThreadPool.THREADS + 20; i++) {
        stalled.add(open(http, "GET /metrics HTTP/1.1\r\nHost: loc"));
      }

      assertThat(new Web(http.url(), "").get("/health/live").statusCode()).isEqualTo(200);
      assertThat(stalled.get(0).getInputStream().read()).isEqualTo(-1);
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  void aTakenPortIsAnErrorIfItWasChosenAndIsAvoidedIfNot() {
    try (HttpService first = serve("")) {
      int port = URI.create(first.url()).getPort();
      Map<String, ?> same = Map.of(Setting.HTTP_PORT.key(), port);

      assertThatThrownBy(() -> HttpService.bindOrPick(Settings.parse(same)))
          .isInstanceOf(SettingException.class)
          .hasMessageContainingAll("127.0.0.1:" + port, "--http-port");
      try (HttpService second =
          HttpService.bind(HttpSettings.from(Settings.parse(same)), port, true)) {
        assertThat(second.url()).isNotEqualTo(first.url());
      }
    }
  }

  @Test
  void settingsThatCannotWorkAreRefusedWithoutShowingTheToken() {
    assertThatThrownBy(() -> serve("two words"))
        .hasMessageContaining("coverstream.http.token")
        .hasMessageNotContaining("words");
    assertThatThrownBy(
            () ->
                HttpSettings.from(
                    Settings.parse(Map.of(Setting.HTTP_ADVERTISED_HOST.key(), "a:80"))))
        .hasMessageContaining("no scheme or port");
    assertThat(
            HttpSettings.from(Settings.parse(Map.of(Setting.HTTP_ADVERTISED_HOST.key(), "::1")))
                .advertisedAuthority(9))
        .isEqualTo("[::1]:9");
    assertThat(
            HttpSettings.from(Settings.parse(Map.of("application.server", "mapped:1")))
                .advertisedAuthority(9))
        .isEqualTo("mapped:1");
  }

  private static HttpService serve(String token) {
    return HttpService.bind(
        Settings.parse(Map.of(Setting.HTTP_PORT.key(), 0, Setting.HTTP_TOKEN.key(), token)));
  }

  private static Socket open(HttpService http, String request) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(http.url()).getPort());
    socket.setSoTimeout((int) Deployment.PATIENCE.toMillis());
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  /** Java's HTTP clients do not let a caller choose the Host header. */
  private static String statusFor(HttpService http, String path, String host) throws IOException {
    String request = "GET %s HTTP/1.0\r\nHost: %s\r\nAuthorization: bearer %s\r\n\r\n";
    try (Socket socket = open(http, request.formatted(path, host, TOKEN))) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8).split(" ", 3)[1];
    }
  }
}
