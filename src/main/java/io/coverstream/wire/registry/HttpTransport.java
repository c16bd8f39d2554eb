package io.coverstream.wire.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.coverstream.clients.Causes;
import io.coverstream.core.names.Text;
import io.coverstream.wire.registry.RegistryRetry.Outage;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** Sends one HTTP request. It follows no redirect, and always checks a TLS server's host name. */
final class HttpTransport {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient.Builder builder =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
  private @Nullable HttpClient client;

  HttpTransport(RegistrySettings settings) {
    builder.connectTimeout(
        Duration.ofMillis(settings.number("http.connect.timeout.ms", 1, 30_000)));
    Map<String, Object> ssl = settings.ssl();
    if (!ssl.isEmpty()) {
      builder.sslContext(sslContext(ssl));
    }
    String proxy = settings.text("proxy.host").orElse(null);
    if (proxy != null) {
      int port = settings.number("proxy.port", 1, 80);
      builder.proxy(ProxySelector.of(InetSocketAddress.createUnresolved(proxy, port)));
    }
  }

  /** Kafka's own loader, so that every kind of store that works for the broker works here. */
  private static SSLContext sslContext(Map<String, Object> ssl) {
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(ssl));
      return factory.sslContext();
    } catch (KafkaException e) {
      throw new ConfigException("Cannot use schema.registry.ssl.*: " + e.getMessage());
    }
  }

  RegistryResponse send(HttpRequest request, Duration timeout) throws Outage {
    Future<HttpResponse<byte[]>> pending =
        client().sendAsync(request, HttpResponse.BodyHandlers.ofByteArray());
    try {
      HttpResponse<byte[]> response = pending.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
      return new RegistryResponse(response.statusCode(), parse(response.body()));
    } catch (TimeoutException e) {
      throw new Outage("no answer in " + timeout.toMillis() + " ms");
    } catch (ExecutionException e) {
      throw new Outage(describe(e));
    } catch (InterruptedException e) {
      throw new InterruptException("Interrupted while waiting for the schema registry", e);
    } finally {
      pending.cancel(true);
    }
  }

  /** Built at the first request, since it starts a thread. */
  private synchronized HttpClient client() {
    if (client == null) {
      client = builder.build();
    }
    return client;
  }

  private static JsonNode parse(byte[] body) {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  private static String describe(ExecutionException failure) {
    for (Throwable t : Causes.of(failure)) {
      if (t instanceof SSLException) {
        return "TLS failed: " + Text.printable(String.valueOf(t.getMessage()));
      } else if (t instanceof ConnectException) {
        return "cannot connect";
      }
    }
    return "the connection broke";
  }
}
