package io.coverstream.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Setting;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.regex.Pattern;

/** Decides who may ask for more than the probes. */
public final class AccessControl {
  /** Names that no stranger's DNS can point here: literal addresses, and localhost. */
  private static final Pattern LOCAL_NAME =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\p{XDigit}:.]+]|([\\w.-]+\\.)?localhost");

  private static final String SCHEME = "Bearer ";

  private final HttpSettings settings;

  public AccessControl(HttpSettings settings) {
    this.settings = settings;
  }

  public boolean hasToken(Headers headers) {
    if (settings.token().isEmpty()) {
      return true;
    }
    String given = headers.getFirst("Authorization");
    return given != null
        && given.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
        && MessageDigest.isEqual(
            given.substring(SCHEME.length()).strip().getBytes(UTF_8),
            settings.token().getBytes(UTF_8));
  }

  /**
   * Where loopback is the only guard, a web page could get past it by pointing its own name at
   * 127.0.0.1. The browser then sends that name as the host.
   */
  public void requireOwnName(Headers headers) {
    String given = headers.getFirst("Host");
    if (given == null || !settings.token().isEmpty() || !settings.address().isLoopbackAddress()) {
      return;
    }
    String host = given.toLowerCase(Locale.ROOT).replaceFirst(":\\d+$", "");
    if (!LOCAL_NAME.matcher(host).matches()
        && !host.equalsIgnoreCase(settings.advertisedHost())
        && !given.equalsIgnoreCase(settings.advertised())) {
      throw new ApiException(
          403,
          "unknown-host",
          "This server does not go by the name %s. Use localhost, or set %s or %s."
              .formatted(
                  Text.quote(host), Setting.HTTP_ADVERTISED_HOST.key(), Setting.HTTP_TOKEN.key()));
    }
  }
}
