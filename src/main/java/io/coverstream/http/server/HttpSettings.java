package io.coverstream.http.server;

import io.coverstream.core.names.Text;
import io.coverstream.settings.Setting;
import io.coverstream.settings.SettingException;
import io.coverstream.settings.Settings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;

/**
 * The checked settings of the server.
 *
 * @param advertised the {@code application.server} that the user gave, or null
 * @param token empty if none is asked for
 */
public record HttpSettings(
    InetAddress address,
    int port,
    String advertisedHost,
    @Nullable String advertised,
    String token) {
  public static final String APPLICATION_SERVER = "application.server";

  public static HttpSettings from(Settings settings) {
    String host = Setting.HTTP_HOST.text(settings.given());
    InetAddress address;
    try {
      address = InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new SettingException(
          Setting.HTTP_HOST.key() + " must be an address of this machine, not " + Text.quote(host));
    }
    String advertisedHost = Setting.HTTP_ADVERTISED_HOST.text(settings.given());
    if (!advertisedHost.matches(
        "[\\w.-]*|\\[?[\\p{XDigit}.]*:[\\p{XDigit}.]*:[\\p{XDigit}:.]*]?")) {
      throw new SettingException(
          "%s must be a host with no scheme or port, not %s"
              .formatted(Setting.HTTP_ADVERTISED_HOST.key(), Text.quote(advertisedHost)));
    }
    Object advertised = settings.given().get(APPLICATION_SERVER);
    return new HttpSettings(
        address,
        (int) Setting.HTTP_PORT.number(settings.given(), 0, 65_535),
        advertisedHost,
        advertised == null || advertised.toString().isBlank()
            ? null
            : advertised.toString().strip(),
        token(settings));
  }

  public static String token(Settings settings) {
    String token = Setting.HTTP_TOKEN.text(settings.given());
    if (!token.matches("[!-~]*")) {
      throw new SettingException(
          Setting.HTTP_TOKEN.key() + " must be printable ASCII with no spaces, to fit in a header");
    }
    return token;
  }

  /** Returns a host and a port as they go in a URL. */
  public static String authority(String host, int port) {
    return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port;
  }

  /** Returns where a client on this machine finds the server. */
  public String localAuthority(int boundPort) {
    return authority(
        address.isAnyLocalAddress() ? "127.0.0.1" : address.getHostAddress(), boundPort);
  }

  /** Returns where other instances find the server. */
  public String advertisedAuthority(int boundPort) {
    if (advertised != null) {
      return advertised;
    } else if (!advertisedHost.isEmpty()) {
      return authority(advertisedHost, boundPort);
    } else if (!address.isAnyLocalAddress()) {
      return localAuthority(boundPort);
    }
    try {
      return authority(InetAddress.getLocalHost().getHostAddress(), boundPort);
    } catch (UnknownHostException e) {
      throw new SettingException(
          "this machine's name does not resolve; set " + Setting.HTTP_ADVERTISED_HOST.key());
    }
  }
}
