package io.coverstream.stream;

import io.coverstream.settings.SettingException;
import io.coverstream.settings.Settings;
import io.coverstream.stream.store.BoundedRocksDb;
import io.coverstream.stream.store.ChangelogTimestamps;
import io.coverstream.stream.store.Stores;
import io.coverstream.wire.PollInterceptor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.DefaultProductionExceptionHandler;
import org.apache.kafka.streams.errors.LogAndFailProcessingExceptionHandler;

/** The Streams settings that the job needs, and the ones that it only prefers. */
public final class StreamsDefaults {
  private static final Map<String, String> REQUIRED =
      Map.of(
          StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
          StreamsConfig.EXACTLY_ONCE_V2,
          // Queries see committed state only, and a crash need not cost the state directory.
          "enable.transactional.statestores",
          "true",
          // Going on after half of an edge's writes would break every later color.
          StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG,
          LogAndFailProcessingExceptionHandler.class.getName(),
          StreamsConfig.PRODUCTION_EXCEPTION_HANDLER_CLASS_CONFIG,
          DefaultProductionExceptionHandler.class.getName());

  private StreamsDefaults() {}

  public static Properties under(Settings settings) {

    Properties all = new Properties();
    all.putAll(preferred());
    all.putAll(settings.given());
    all.put(StreamsConfig.APPLICATION_ID_CONFIG, settings.applicationId());
    REQUIRED.forEach(
        (key, value) -> {
          Object given = all.put(key, value);
          if (given != null && !given.toString().strip().equals(value)) {
            throw new SettingException(key + " must be " + value + "; leave it unset");
          }
        });
    addInterceptor(all, PollInterceptor.class, "consumer.", "main.consumer.");
    addInterceptor(all, ChangelogTimestamps.class, "producer.");
    TopicSetup.recordLimit(settings)
        .forEach((key, value) -> all.putIfAbsent(StreamsConfig.topicPrefix(key), value));
    return all;
  }

  /** Keys have no client prefix, so that a user's setting wins with or without one. */
  private static Map<String, Object> preferred() {
    Map<String, Object> defaults = new HashMap<>();
    // A dead instance's partitions move after this long. Kafka's default is 45 s.
    defaults.put("session.timeout.ms", "8000");
    defaults.put("heartbeat.interval.ms", "1000");
    // A warm-up replica that has caught up gets its task after this long, not after 10 minutes.
    defaults.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, "60000");
    // An older directory could have missed deletions that the changelog has since compacted away.
    defaults.put(
        "state.cleanup.dir.max.age.ms", Long.toString(Stores.DELETE_RETENTION.toMillis() / 2));
    defaults.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class.getName());
    // The job has no global thread; unset, Streams warns about one at every start.
    defaults.put("processing.exception.handler.global.enabled", "true");
    // A transaction's records go in a few large requests, not in hundreds of 16 KiB.
    defaults.put("batch.size", "131072");
    return defaults;
  }

  /** Adds ours after the user's own. The prefixes name one client, the most specific last. */
  private static void addInterceptor(Properties all, Class<?> interceptor, String... prefixes) {
    String key = "interceptor.classes";
    String ours = interceptor.getName();
    Object given = all.get(key);
    for (String prefix : prefixes) {
      given = all.getOrDefault(prefix + key, given);
    }
    String theirs =
        given instanceof List<?> list
            ? String.join(",", list.stream().map(String::valueOf).toList())
            : given == null ? "" : given.toString();
    all.put(prefixes[prefixes.length - 1] + key, theirs.isBlank() ? ours : theirs + "," + ours);
  }
}
