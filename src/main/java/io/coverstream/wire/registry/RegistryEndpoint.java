package io.coverstream.wire.registry;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/**
 * One configured URL, with its credentials set apart.
 *
 * @param url safe to show
 */
record RegistryEndpoint(String url, @Nullable String userInfo) {
  static List<RegistryEndpoint> parseAll(String setting, String urls) {
    List<RegistryEndpoint> servers = new ArrayList<>();
    for (String url : urls.split(",", 0)) {
      servers.add(parse(setting, url.strip().replaceAll("/+$", "")));
    }
    if (servers.isEmpty()) {
      throw invalid(setting);
    }
    return List.copyOf(servers);
  }

  static RegistryEndpoint parse(String setting, String url) {
    URI uri;
    try {
      uri = new URI(url);
    } catch (URISyntaxException e) {
      throw invalid(setting);
    }
    String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
    if (!List.of("http", "https").contains(scheme)
        || uri.getHost() == null
        || uri.getPort() > 0xffff
        // Each of these may be the rest of a password that was not escaped.
        || uri.getRawPath().contains("@")
        || uri.getRawQuery() != null
        || uri.getRawFragment() != null) {
      throw invalid(setting);
    }
    String port = uri.getPort() < 0 ? "" : ":" + uri.getPort();
    return new RegistryEndpoint(
        scheme + "://" + uri.getHost() + port + uri.getRawPath(), uri.getUserInfo());
  }

  /** Does not show the value, which may hold a password. */
  private static ConfigException invalid(String setting) {
    return new ConfigException(
        setting
            + " must look like http://host:8081 or https://user:password@host/path, with no"
            + " underscore in the host, and special characters in a password percent-encoded");
  }

  @Override
  public String toString() {
    return url;
  }
}
