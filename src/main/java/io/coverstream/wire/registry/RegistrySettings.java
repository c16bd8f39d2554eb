package io.coverstream.wire.registry;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;

/** Typed access to a map of settings. As with Confluent's, a name may begin with the prefix. */
public final class RegistrySettings {
  private static final String PREFIX = "schema.registry.";

  private final Map<String, ?> values;

  public RegistrySettings(Map<String, ?> values) {
    this.values = new HashMap<>(values);
  }

  /** Returns a setting, stripped, unless it is absent or blank. */
  public Optional<String> text(String name) {
    Object value = values.get(values.containsKey(PREFIX + name) ? PREFIX + name : name);
    return Optional.ofNullable(value)
        .map(RegistrySettings::asText)
        .map(String::strip)
        .filter(text -> !text.isEmpty());
  }

  public boolean flag(String name, boolean otherwise) {
    String text = text(name).orElse(String.valueOf(otherwise));
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new ConfigException(name, text, "use true or false");
    }
    return Boolean.parseBoolean(text);
  }

  /**
   * Returns the one {@code *.credentials.source} setting that is in force, with its value. Where
   * none is stated, it follows from the credentials that are.
   */
  public Map.Entry<String, String> credentialsSource() {
    String basic =
        text(Credentials.BASIC_SOURCE)
            .or(() -> text(Credentials.USER_INFO).map(set -> "USER_INFO"))
            .orElse("URL");
    Optional<String> bearer =
        text(Credentials.BEARER_SOURCE)
            .or(() -> text(Credentials.TOKEN).map(set -> "STATIC_TOKEN"));
    if (bearer.isEmpty()) {
      return Map.entry(Credentials.BASIC_SOURCE, basic);
    } else if (!basic.equals("URL")) {
      throw new ConfigException("Set basic.auth.* or bearer.auth.*, not both");
    }
    return Map.entry(Credentials.BEARER_SOURCE, bearer.get());
  }

  int number(String name, int min, int otherwise) {
    String text = text(name).orElse(String.valueOf(otherwise));
    long number = text.matches("[0-9]{1,10}") ? Long.parseLong(text) : -1;
    if (number < min || number > Integer.MAX_VALUE) {
      throw new ConfigException(
          name, text, "use a whole number from " + min + " to " + Integer.MAX_VALUE);
    }
    return (int) number;
  }

  String required(String name, String because) {
    return text(name).orElseThrow(() -> new ConfigException(name + " must be set " + because));
  }

  /** Returns the settings {@code schema.registry.ssl.*}, under Kafka's names {@code ssl.*}. */
  Map<String, Object> ssl() {
    Map<String, Object> ssl = new HashMap<>();
    values.forEach(
        (name, value) -> {
          if (name.startsWith(PREFIX + "ssl.") && value != null) {
            ssl.put(name.substring(PREFIX.length()), asText(value));
          }
        });
    return ssl;
  }

  private static String asText(Object value) {
    if (value instanceof Password password) {
      return password.value();
    } else if (value instanceof Class<?> type) {
      return type.getName();
    } else if (value instanceof Collection<?> items) {
      return items.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
    return value.toString();
  }
}
