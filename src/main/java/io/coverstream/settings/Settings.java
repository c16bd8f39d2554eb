package io.coverstream.settings;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One set of settings, parsed and checked once. {@link Setting} has their keys and defaults. The
 * registry's client and the HTTP server each parse their own part, where they are used.
 *
 * @param applicationId the job's consumer group, which is also the prefix of its internal topics
 * @param connectTables whether the tables' rows carry the schema that Connect's sinks need
 * @param newPartitions the partitions of new topics
 * @param given every setting as it was given, for Kafka's clients and the serdes
 */
public record Settings(
    String applicationId,
    TopicNames topics,
    boolean connectTables,
    boolean createTopics,
    int newPartitions,
    long idRetentionMs,
    long waitingEdges,
    long waitingMs,
    long cacheBytes,
    long rocksDbBytes,
    Map<String, Object> given) {
  private static final long CENTURY_MS = 100L * 365 * 24 * 3600 * 1000;
  private static final long MIN_ROCKSDB_BYTES = 16 << 20;

  /** Throws {@link SettingException} for an unknown key of ours, or a value that is not right. */
  public static Settings parse(Map<String, ?> given) {
    Setting.checkKeys(given);
    String applicationId = Objects.toString(given.get("application.id"), "coverstream").strip();
    long cacheBytes = Setting.CACHE_BYTES.number(given, 0, Long.MAX_VALUE);
    return new Settings(
        applicationId,
        new TopicNames(
            Setting.TOPIC_HYPERGRAPHS.text(given),
            Setting.TOPIC_HYPEREDGES.text(given),
            Setting.TOPIC_ASSIGNMENTS.text(given),
            Setting.TOPIC_COVERS.text(given),
            Setting.TOPIC_DEAD_LETTERS.text(given),
            applicationId + "-reroute",
            Setting.TOPIC_MEMBERS.text(given),
            Setting.TOPIC_GROUPS.text(given)),
        Setting.TABLES_FORMAT.isSecondOf("json", "connect-json", given),
        Setting.CREATE_TOPICS.flag(given),
        (int) Setting.PARTITIONS.number(given, 1, 10_000),
        Math.min(CENTURY_MS, Setting.ID_RETENTION_MS.number(given, 1, Long.MAX_VALUE)),
        Setting.WAITING_MAX_EDGES.number(given, 0, 1_000_000),
        Setting.WAITING_MAX_MS.number(given, 1, CENTURY_MS),
        cacheBytes > 0 ? cacheBytes : Runtime.getRuntime().maxMemory() / 3,
        Setting.ROCKSDB_BYTES.number(given, MIN_ROCKSDB_BYTES, Long.MAX_VALUE),
        Collections.unmodifiableMap(new HashMap<>(given)));
  }

  /**
   * Returns these settings with one key set. A null value, such as an absent flag, sets nothing.
   */
  public Settings with(String key, @Nullable Object value) {
    Map<String, Object> all = new HashMap<>(given);
    all.compute(key, (same, before) -> value == null ? before : value.toString());
    return parse(all);
  }

  /** Returns these settings with one key set, unless it was given. */
  public Settings withDefault(String key, Object value) {
    return given.containsKey(key) ? this : with(key, value);
  }

  /** Returns whether Streams takes a task's records in order of time, as it does by default. */
  public boolean mergesInputs() {
    return !String.valueOf(given.get("max.task.idle.ms")).strip().equals("-1");
  }

  public String bootstrapServers() {
    return String.valueOf(given.get("bootstrap.servers"));
  }

  /** Leaves out what was given, which can hold secrets. */
  @Override
  public String toString() {
    return "the settings of " + applicationId;
  }
}
