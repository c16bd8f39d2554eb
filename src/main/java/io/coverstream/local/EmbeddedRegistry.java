package io.coverstream.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A small schema registry with Confluent's API, on loopback. Not for production. */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final int MAX_BODY_BYTES = 1 << 20;
  private static final ObjectMapper JSON = new ObjectMapper();

  static {
    // Else each answer waits 40 ms between its head and its body. The JDK reads this only once.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final DataDirectory directory;
  private final RegistryApi api;
  private final HttpServer server;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(task -> new Thread(task, "embedded-registry"));

  private EmbeddedRegistry(DataDirectory directory, int port) throws IOException {
    this.directory = directory;
    this.api = new RegistryApi(new SchemaStore(directory));
    this.server = HttpServer.create(new InetSocketAddress(EmbeddedBroker.loopback(), port), 0);
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  /**
   * Starts on the schemas in {@code dir}, if there are any.
   *
   * @param port 0 for any free one
   * @throws StartupException if the port or the directory cannot be had
   */
  public static EmbeddedRegistry start(Path dir, int port) {
    DataDirectory directory = DataDirectory.open(dir);
    try {
      return new EmbeddedRegistry(directory, port);
    } catch (IOException | RuntimeException e) {
      directory.close();
      if (e instanceof BindException) {
        throw StartupException.portTaken(port, "schema registry");
      }
      throw e instanceof StartupException known
          ? known
          : new StartupException("The schema registry cannot start", e);
    }
  }

  public int port() {
    return server.getAddress().getPort();
  }

  public String url() {
    return "http://" + EmbeddedBroker.HOST + ":" + port();
  }

  @Override
  public synchronized void close() {
    if (!threads.isShutdown()) {
      server.stop(0);
      threads.shutdown();
      // Waits for a change that is being saved.
      synchronized (api) {
        directory.close();
      }
    }
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      int status = 200;
      Object answer;
      try {
        answer = api.answer(parse(exchange));
      } catch (ApiError e) {
        status = e.status();
        answer = Map.of("error_code", e.code(), "message", String.valueOf(e.getMessage()));
      }
      exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(status, -1);
      } else {
        byte[] body = JSON.writeValueAsBytes(answer);
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }

  private static RegistryApi.Request parse(HttpExchange exchange) throws IOException {
    if (exchange.getRequestHeaders().containsKey("Origin")) {
      throw new ApiError(403, "Web pages may not call this registry");
    }
    byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
    if (body.length > MAX_BODY_BYTES) {
      throw new ApiError(413, "A request may have " + MAX_BODY_BYTES + " bytes at most");
    }
    List<String> path =
        RegistryApi.segments(exchange.getRequestURI().getRawPath()).stream()
            .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), UTF_8))
            .toList();
    Map<String, String> query = new HashMap<>();
    for (String pair :
        Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "").split("&", -1)) {
      String[] parts = pair.split("=", 2);
      query.put(parts[0], parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "");
    }
    try {
      return new RegistryApi.Request(exchange.getRequestMethod(), path, query, JSON.readTree(body));
    } catch (JacksonException e) {
      throw new ApiError(400, "The body is not JSON: " + e.getOriginalMessage());
    }
  }
}
