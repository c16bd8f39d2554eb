package io.coverstream.http.query;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.http.server.HttpSettings;
import io.coverstream.http.server.RequestTarget;
import io.coverstream.http.server.Response;
import io.coverstream.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Asks one instance. It follows no redirect, so the token goes to that instance only. */
public final class ApiClient {
  private static final int CONNECT_MS = 2000;

  /** Longer than a query waits for its turn, with room for decoding a large hypergraph. */
  private static final int READ_MS = 30_000;

  /** Far past the largest page of the longest names. */
  private static final int MAX_BYTES = 16 << 20;

  /** A status and its JSON body. */
  public record Answer(int status, JsonNode body) {}

  private final String url;
  private final String token;

  ApiClient(String url, String token) {
    this.url = url;
    this.token = token;
  }

  /** Returns a client of {@code url}, or for null of the local instance that has these settings. */
  public static ApiClient of(@Nullable String url, Settings settings) {
    if (url == null) {
      HttpSettings local = HttpSettings.from(settings);
      return new ApiClient("http://" + local.localAuthority(local.port()), local.token());
    }
    return new ApiClient(url.replaceFirst("/+$", ""), HttpSettings.token(settings));
  }

  public String url() {
    return url;
  }

  /** Asks for a path, whose segments may hold any character. */
  public Answer get(List<String> path, Map<String, String> query) throws IOException {
    return get(new RequestTarget(path, query), Map.of());
  }

  Answer get(RequestTarget target, Map<String, String> headers) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection)
            URI.create(url + target.encoded()).toURL().openConnection(Proxy.NO_PROXY);
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(CONNECT_MS);
    connection.setReadTimeout(READ_MS);
    headers.forEach(connection::setRequestProperty);
    if (!token.isEmpty()) {
      connection.setRequestProperty("Authorization", "Bearer " + token);
    }
    int status = connection.getResponseCode();
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      if (in != null && Response.JSON_TYPE.equals(connection.getContentType())) {
        JsonNode body = Response.JSON.readTree(in.readNBytes(MAX_BYTES));
        if (body.isObject()) {
          return new Answer(status, body);
        }
      }
    }
    throw new IOException("what answers there, with status " + status + ", is not Coverstream");
  }
}
