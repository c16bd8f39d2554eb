package io.coverstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import javax.net.ssl.SSLContext;

/** A proxy on loopback in front of a registry. Each switch replaces the fault before it. */
public final class FaultyRegistry implements AutoCloseable {
  /** An answer in place of the registry's. */
  public record Answer(int status, String body) {}

  private static final Answer HANG_UP = new Answer(0, "");
  private static final String HOST = "127.0.0.1";

  static {
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final String target;
  private final HttpServer server;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<String> requests = new ConcurrentLinkedQueue<>();
  private final AtomicInteger faults = new AtomicInteger();
  private volatile Function<String, Answer> fault = request -> null;
  private volatile Duration delay = Duration.ZERO;
  private volatile String authorization;

  private FaultyRegistry(String target, HttpServer server) {
    this.target = target;
    this.server = server;
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  /** Starts healthy, on a free port. */
  public static FaultyRegistry start(String registryUrl) {
    try {
      return new FaultyRegistry(registryUrl, HttpServer.create(freePort(), 0));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same, behind TLS. */
  public static FaultyRegistry start(String registryUrl, SSLContext tls) throws IOException {
    HttpsServer server = HttpsServer.create(freePort(), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    return new FaultyRegistry(registryUrl, server);
  }

  private static InetSocketAddress freePort() throws IOException {
    return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0);
  }

  public String url() {
    String scheme = server instanceof HttpsServer ? "https" : "http";
    return scheme + "://" + HOST + ":" + server.getAddress().getPort();
  }

  /** Passes every request on. */
  public void healthy() {
    answer(request -> null);
  }

  /** Hangs up on every request. It keeps the port, so that nothing else can take it. */
  public void down() {
    answer(request -> HANG_UP);
  }

  /** Holds every request for so long, then passes it on. */
  public void slow(Duration time) {
    healthy();
    delay = time;
  }

  /** Answers every request with this status and a page of HTML, as a proxy would. */
  public void status(int status) {
    answer(request -> new Answer(status, "<html><body>Error " + status + "</body></html>"));
  }

  /** Asks the function about each request, as "GET /path?query". Null passes the request on. */
  public void answer(Function<String, Answer> function) {
    delay = Duration.ZERO;
    fault = function;
  }

  /** From now on answers 401, repeating what it was sent, to any other Authorization header. */
  public void require(String authorizationHeader) {
    authorization = authorizationHeader;
  }

  /** Returns the requests so far, as "GET /path?query". */
  public List<String> requests() {
    return List.copyOf(requests);
  }

  /** Returns how many requests have been refused, delayed or answered in the registry's place. */
  public int faults() {
    return faults.get();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String request = exchange.getRequestMethod() + " " + exchange.getRequestURI();
      requests.add(request);
      byte[] body = exchange.getRequestBody().readAllBytes();
      String sent = exchange.getRequestHeaders().getFirst("Authorization");
      Answer answer =
          authorization == null || authorization.equals(sent)
              ? fault.apply(request)
              : new Answer(401, "{\"error_code\":401,\"message\":\"Refused " + sent + "\"}");
      Duration pause = delay;
      if (answer != null || !pause.isZero()) {
        faults.incrementAndGet();
      }
      Thread.sleep(pause.toMillis());
      if (answer == null) {
        answer = forward(exchange, body);
      }
      if (!answer.equals(HANG_UP)) {
        byte[] bytes = answer.body.getBytes(UTF_8);
        String type = answer.body.startsWith("<") ? "text/html" : "application/json";
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.sendResponseHeaders(answer.status, bytes.length == 0 ? -1 : bytes.length);
        exchange.getResponseBody().write(bytes);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Answer forward(HttpExchange exchange, byte[] body)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(target + exchange.getRequestURI()))
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body))
            .build();
    HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
    return new Answer(response.statusCode(), response.body());
  }
}
