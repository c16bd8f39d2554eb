package io.coverstream.settings;

import io.coverstream.core.names.Text;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** Every setting of ours, with its default. All other keys go to the Kafka and registry clients. */
public enum Setting {
  TOPIC_HYPERGRAPHS("topic.hypergraphs", "hypergraphs"),
  TOPIC_HYPEREDGES("topic.hyperedges", "hyperedges"),
  TOPIC_ASSIGNMENTS("topic.assignments", "color-assignments"),
  TOPIC_COVERS("topic.covers", "cover-completions"),
  TOPIC_DEAD_LETTERS("topic.dead.letters", "dead-letters"),
  /** Empty means that the job does not write this table, and likewise the next. */
  TOPIC_MEMBERS("topic.members", ""),
  TOPIC_GROUPS("topic.groups", ""),
  TABLES_FORMAT("tables.format", "json"),
  CREATE_TOPICS("create.topics", "true"),
  PARTITIONS("partitions", "4"),
  ID_RETENTION_MS("id.retention.ms", "604800000"),
  WAITING_MAX_EDGES("waiting.max.edges", "100000"),
  WAITING_MAX_MS("waiting.max.ms", "600000"),
  /** Heap for decoded hypergraphs. 0 means a third of the heap. */
  CACHE_BYTES("cache.bytes", "0"),
  ROCKSDB_BYTES("rocksdb.bytes", "268435456"),
  SERDE("serde", "builtin"),
  REGISTRY_WAIT_MS("registry.wait.ms", "120000"),
  HTTP_HOST("http.host", "127.0.0.1"),
  HTTP_PORT("http.port", "8080"),
  /** The name under which other instances reach this one. Empty means the host it binds to. */
  HTTP_ADVERTISED_HOST("http.advertised.host", ""),
  /** The bearer token. Empty means that none is asked for. */
  HTTP_TOKEN("http.token", "");

  public static final String PREFIX = "coverstream.";

  private final String key;
  private final String fallback;

  Setting(String name, String fallback) {
    this.key = PREFIX + name;
    this.fallback = fallback;
  }

  public static Optional<Setting> withKey(String key) {
    return Arrays.stream(values()).filter(setting -> setting.key.equals(key)).findFirst();
  }

  /** Refuses a key that has our prefix and is not ours, since a typo would pass unnoticed. */
  public static void checkKeys(Map<String, ?> settings) {
    for (String key : settings.keySet()) {
      if (key.startsWith(PREFIX) && withKey(key).isEmpty()) {
        throw new SettingException(
            "unknown setting "
                + Text.quote(key)
                + "; ours are "
                + Arrays.stream(values()).map(Setting::key).toList());
      }
    }
  }

  public String key() {
    return key;
  }

  public String text(Map<String, ?> settings) {
    Object value = settings.get(key);
    return value == null ? fallback : value.toString().strip();
  }

  public long number(Map<String, ?> settings, long min, long max) {
    String text = text(settings);
    String range = "a whole number from " + min + " to " + max;
    long value;
    try {
      value = Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw invalid(range, text);
    }
    if (value < min || value > max) {
      throw invalid(range, text);
    }
    return value;
  }

  public boolean flag(Map<String, ?> settings) {
    return isSecondOf("false", "true", settings);
  }

  /** Returns which of its two values this has. */
  boolean isSecondOf(String first, String second, Map<String, ?> settings) {
    String text = text(settings);
    if (!text.equalsIgnoreCase(first) && !text.equalsIgnoreCase(second)) {
      throw invalid(second + " or " + first, text);
    }
    return text.equalsIgnoreCase(second);
  }

  private SettingException invalid(String expected, String text) {
    return new SettingException(key + " must be " + expected + ", not " + Text.quote(text));
  }
}
