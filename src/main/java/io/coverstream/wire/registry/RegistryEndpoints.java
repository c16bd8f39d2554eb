package io.coverstream.wire.registry;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.wire.registry.RegistryRetry.Outage;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A registry's URLs. The one that answered last is asked first. */
final class RegistryEndpoints {
  private static final String URL = "schema.registry.url";
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final Map<String, String> HEADER_SETTINGS =
      Map.of(
          "bearer.auth.logical.cluster", "target-sr-cluster",
          "bearer.auth.identity.pool.id", "Confluent-Identity-Pool-Id");

  /** Some requests, all to one server. */
  interface Exchange<T> {
    T with(Connection connection) throws Outage;
  }

  private final List<RegistryEndpoint> servers;
  private final HttpTransport transport;
  private final Credentials credentials;
  private final Map<String, String> headers = new HashMap<>();
  private volatile int preferred;

  RegistryEndpoints(RegistrySettings settings) {
    this.servers =
        RegistryEndpoint.parseAll(URL, settings.required(URL, "to the schema registry's address"));
    this.transport = new HttpTransport(settings);
    this.credentials = Credentials.of(settings, transport);
    HEADER_SETTINGS.forEach(
        (setting, header) -> {
          if (settings.text(setting).isPresent()) {
            headers.put(header, Credentials.headerValue(settings, setting));
          }
        });
  }

  /** Tries each server once, until one of them completes the exchange. */
  <T> T any(Duration timeout, Exchange<T> exchange) throws Outage {
    StringJoiner failures = new StringJoiner("; ");
    int first = preferred;
    for (int i = 0; i < servers.size(); i++) {
      int index = (first + i) % servers.size();
      try {
        T result = exchange.with(new Connection(servers.get(index), timeout));
        preferred = index;
        return result;
      } catch (Outage e) {
        failures.add(servers.get(index) + ": " + e.getMessage());
      }
    }
    throw new Outage(failures.toString());
  }

  /** The way to one server. */
  final class Connection {
    private final RegistryEndpoint server;
    private final Duration timeout;

    private Connection(RegistryEndpoint server, Duration timeout) {
      this.server = server;
      this.timeout = timeout;
    }

    RegistryResponse get(String path) throws Outage {
      return send(path, null);
    }

    RegistryResponse post(String path, JsonNode body) throws Outage {
      return send(path, body);
    }

    private RegistryResponse send(String path, @Nullable JsonNode body) throws Outage {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create(server.url() + path))
              .header("Accept", MEDIA_TYPE + ", application/json");
      headers.forEach(request::header);
      credentials
          .authorization(server, timeout)
          .ifPresent(value -> request.header("Authorization", value));
      if (body != null) {
        request
            .header("Content-Type", MEDIA_TYPE)
            .POST(HttpRequest.BodyPublishers.ofString(body.toString()));
      }
      RegistryResponse response = transport.send(request.build(), timeout);
      if (response.status() == 401) {
        credentials.refused();
      }
      return response;
    }
  }
}
