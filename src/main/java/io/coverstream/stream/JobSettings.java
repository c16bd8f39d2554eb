package io.coverstream.stream;

import io.coverstream.wire.Clients;
import io.coverstream.wire.Setting;
import io.coverstream.wire.Topics;
import java.util.Map;

/**
 * The checked settings that the topology acts on.
 *
 * @param partitions how many partitions the hypergraphs are spread over
 * @param recordBytes the most that the key, value and headers of one output record may take
 */
record JobSettings(
    Topics topics,
    int partitions,
    long idRetentionMs,
    long waitingEdges,
    long waitingMs,
    long cacheBytes,
    int recordBytes) {
  private static final long CENTURY_MS = 100L * 365 * 24 * 3600 * 1000;

  /** Room for the framing of a record and its batch. */
  private static final int FRAMING_BYTES = 1024;

  static JobSettings from(Map<String, ?> settings, int partitions) {
    Setting.checkKeys(settings);
    if (partitions < 1) {
      throw new IllegalArgumentException("partitions must be 1 or more, not " + partitions);
    }
    long cacheBytes = Setting.CACHE_BYTES.number(settings, 0, Long.MAX_VALUE);
    return new JobSettings(
        Topics.from(settings),
        partitions,
        Setting.ID_RETENTION_MS.number(settings, 1, CENTURY_MS),
        Setting.WAITING_MAX_EDGES.number(settings, 0, 1_000_000),
        Setting.WAITING_MAX_MS.number(settings, 1, CENTURY_MS),
        cacheBytes > 0 ? cacheBytes : Runtime.getRuntime().maxMemory() / 3,
        Clients.maxRequestBytes(settings) - FRAMING_BYTES);
  }
}
