package io.coverstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.http.server.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;

/**
 * What is served from the jar. The dashboard's parts are joined into one page, so that no other
 * route has to be open for a browser that has no token yet.
 */
final class StaticPages {
  private static final String STYLE = read("dashboard.css");
  private static final String SCRIPT =
      read("elements.js") + read("charts.js") + read("panels.js") + read("dashboard.js");

  /** Only the page's own script and style apply, and they can reach only this server. */
  static final String CONTENT_POLICY =
      ("default-src 'none'; script-src '%s'; style-src '%s'; connect-src 'self'; img-src data:;"
              + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
              + " require-trusted-types-for 'script'")
          .formatted(digest(SCRIPT), digest(STYLE));

  static final Response DASHBOARD =
      new Response(
          200,
          "text/html; charset=utf-8",
          read("dashboard.html")
              .replace("<style></style>", "<style>" + STYLE + "</style>")
              .replace("<script></script>", "<script type=\"module\">" + SCRIPT + "</script>")
              .getBytes(UTF_8));

  static final Response OPENAPI =
      new Response(200, Response.JSON_TYPE, read("openapi.json").getBytes(UTF_8));

  private StaticPages() {}

  /** A browser takes the digest after it has turned CRLF, as a checkout may have, into LF. */
  private static String read(String name) {
    try (InputStream in =
        Objects.requireNonNull(StaticPages.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String digest(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "sha256-" + Base64.getEncoder().encodeToString(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
