package io.coverstream.http.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.core.names.Text;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What a request asks for: its path's segments and its query's parameters, decoded. */
public record RequestTarget(List<String> path, Map<String, String> query) {
  static RequestTarget parse(URI uri) {
    String rawPath = Objects.requireNonNullElse(uri.getRawPath(), "");
    // Splitting comes first, since a name may hold a slash.
    List<String> path =
        Arrays.stream(rawPath.split("/"))
            .skip(1)
            .map(
                segment -> segment.matches("\\.\\.?;") ? segment.replace(";", "") : decode(segment))
            .toList();
    Map<String, String> query = new TreeMap<>();
    for (String pair : Objects.requireNonNullElse(uri.getRawQuery(), "").split("&", -1)) {
      if (!pair.isEmpty()) {
        String[] parts = pair.replace('+', ' ').split("=", 2);
        query.put(decode(parts[0]), parts.length == 2 ? decode(parts[1]) : "");
      }
    }
    return new RequestTarget(path, query);
  }

  /** Returns the text that {@link #parse} reads as this target. */
  public String encoded() {
    // Clients resolve a segment of dots, even an escaped one, unless something follows them.
    String segments =
        path.stream()
            .map(segment -> segment.matches("\\.\\.?") ? segment + ";" : encode(segment))
            .collect(Collectors.joining("/", "/", ""));
    return query.isEmpty()
        ? segments
        : query.entrySet().stream()
            .map(pair -> encode(pair.getKey()) + "=" + encode(pair.getValue()))
            .collect(Collectors.joining("&", segments + "?", ""));
  }

  public int number(String parameter, int fallback, int min, int max) {
    String text = query.get(parameter);
    return text == null ? fallback : (int) number(parameter, text, min, max);
  }

  public static long number(String name, String text, long min, long max) {
    ApiException error =
        ApiException.badRequest(
            "%s must be a whole number from %s to %s, not %s."
                .formatted(name, min, max, Text.quote(text)));
    long value;
    try {
      value = Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw error;
    }
    if (value < min || value > max) {
      throw error;
    }
    return value;
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** The server reads a request's bytes as Latin-1, so unescaped UTF-8 is understood too. */
  private static String decode(String raw) {
    byte[] bytes = URLDecoder.decode(raw.replace("+", "%2B"), ISO_8859_1).getBytes(ISO_8859_1);
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw ApiException.badRequest("The URL's escapes are not UTF-8.");
    }
  }
}
