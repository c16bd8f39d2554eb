package io.coverstream.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.wire.registry.RegistryRetry.Outage;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;

/** Where the Authorization header comes from. No message from here shows a secret. */
interface Credentials {
  String BASIC_SOURCE = "basic.auth.credentials.source";
  String BEARER_SOURCE = "bearer.auth.credentials.source";
  String USER_INFO = "basic.auth.user.info";
  String TOKEN = "bearer.auth.token";

  Optional<String> authorization(RegistryEndpoint server, Duration timeout) throws Outage;

  /** The registry answered 401, so a token that can be replaced should be. */
  default void refused() {}

  static Credentials of(RegistrySettings settings, HttpTransport transport) {
    Map.Entry<String, String> source = settings.credentialsSource();
    if (source.getKey().equals(BASIC_SOURCE)) {
      return basic(settings, source.getValue());
    }
    return switch (source.getValue()) {
      case "STATIC_TOKEN" -> fixed("Bearer " + headerValue(settings, TOKEN));
      case "OAUTHBEARER" -> new OAuth(settings, transport);
      default -> throw new ConfigException(BEARER_SOURCE + " must be STATIC_TOKEN or OAUTHBEARER");
    };
  }

  /** Returns a setting that goes in a header, where the JDK's own refusal would show it. */
  static String headerValue(RegistrySettings settings, String name) {
    String value = settings.required(name, "for this kind of authentication");
    if (!fitsHeader(value)) {
      throw new ConfigException(name + " must be printable ASCII, with no spaces");
    }
    return value;
  }

  private static Credentials basic(RegistrySettings settings, String source) {
    return switch (source) {
      case "URL" ->
          (server, timeout) -> Optional.ofNullable(server.userInfo()).map(Credentials::basicHeader);
      case "USER_INFO" -> fixed(basicHeader(settings.required(USER_INFO, "for USER_INFO")));
      case "SASL_INHERIT" -> {
        String jaas = settings.required("sasl.jaas.config", "for SASL_INHERIT");
        yield fixed(basicHeader(jaasOption(jaas, "username") + ":" + jaasOption(jaas, "password")));
      }
      default ->
          throw new ConfigException(BASIC_SOURCE + " must be URL, USER_INFO or SASL_INHERIT");
    };
  }

  private static String jaasOption(String jaas, String name) {
    Matcher option =
        Pattern.compile("(\\w+)\\s*=\\s*(?:([\"'])((?:\\\\.|[^\\\\])*?)\\2|([^\\s;]+))")
            .matcher(jaas);
    while (option.find()) {
      if (option.group(1).equals(name)) {
        return option.group(3) == null
            ? option.group(4)
            : option.group(3).replaceAll("\\\\(.)", "$1");
      }
    }
    throw new ConfigException("SASL_INHERIT needs a " + name + " in sasl.jaas.config");
  }

  private static Credentials fixed(String header) {
    return (server, timeout) -> Optional.of(header);
  }

  private static String basicHeader(String userInfo) {
    return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }

  private static boolean fitsHeader(String value) {
    return value.chars().allMatch(c -> c > ' ' && c < 0x7f);
  }

  /** OAuth 2's client credentials grant. A token serves until the registry refuses it. */
  final class OAuth implements Credentials {
    private static final String ISSUER = "bearer.auth.issuer.endpoint.url";

    private final HttpTransport transport;
    private final RegistryEndpoint issuer;
    private final HttpRequest request;
    private volatile @Nullable String token;

    private OAuth(RegistrySettings settings, HttpTransport transport) {
      String because = "for OAUTHBEARER";
      String client =
          settings.required("bearer.auth.client.id", because)
              + ":"
              + settings.required("bearer.auth.client.secret", because);
      String scope =
          settings
              .text("bearer.auth.scope")
              .map(value -> "&scope=" + URLEncoder.encode(value, UTF_8))
              .orElse("");
      this.transport = transport;
      this.issuer = RegistryEndpoint.parse(ISSUER, settings.required(ISSUER, because));
      this.request =
          HttpRequest.newBuilder(URI.create(issuer.url()))
              .header("Authorization", basicHeader(client))
              .header("Content-Type", "application/x-www-form-urlencoded")
              .POST(HttpRequest.BodyPublishers.ofString("grant_type=client_credentials" + scope))
              .build();
    }

    @Override
    public Optional<String> authorization(RegistryEndpoint server, Duration timeout) throws Outage {
      String current = token;
      if (current == null) {
        current = fetch(timeout);
        token = current;
      }
      return Optional.of("Bearer " + current);
    }

    @Override
    public void refused() {
      token = null;
    }

    private String fetch(Duration timeout) throws Outage {
      try {
        JsonNode answer = transport.send(request, timeout).with("access_token");
        String fresh = answer.path("access_token").asText();
        if (!fitsHeader(fresh)) {
          throw new Outage("it is not printable ASCII");
        }
        return fresh;
      } catch (Outage e) {
        throw new Outage("no token from " + issuer + ": " + e.getMessage());
      }
    }
  }
}
