package io.coverstream.stream;

import io.coverstream.clients.KafkaClients;
import io.coverstream.settings.Setting;
import io.coverstream.settings.TopicNames;
import java.util.Map;

/**
 * The checked settings that the topology acts on.
 *
 * @param recordBytes the most that the key, value and headers of one output record may take
 */
record JobSettings(
    TopicNames topics,
    long idRetentionMs,
    long waitingEdges,
    long waitingMs,
    long cacheBytes,
    int recordBytes) {
  private static final long CENTURY_MS = 100L * 365 * 24 * 3600 * 1000;

  static JobSettings from(Map<String, ?> settings) {
    Setting.checkKeys(settings);

    long cacheBytes = Setting.CACHE_BYTES.number(settings, 0, Long.MAX_VALUE);
    return new JobSettings(
        TopicNames.from(settings),
        Setting.ID_RETENTION_MS.number(settings, 1, CENTURY_MS),
        Setting.WAITING_MAX_EDGES.number(settings, 0, 1_000_000),
        Setting.WAITING_MAX_MS.number(settings, 1, CENTURY_MS),
        cacheBytes > 0 ? cacheBytes : Runtime.getRuntime().maxMemory() / 3,
        RecordLimit.under(KafkaClients.maxRequestBytes(settings)).bytes());
  }
}
