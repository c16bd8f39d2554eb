package io.coverstream.stream.store;

import static org.apache.kafka.streams.state.Stores.persistentKeyValueStore;

import io.coverstream.settings.SettingException;
import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.KeyValueStoreBuilder;
import org.jspecify.annotations.Nullable;

/** The job's three stores. Their names are in the changelog topics' names, and never change. */
public final class Stores {
  /** Edge ids and the members of colors. */
  public static final String EDGES = "edges";

  /** Definitions, checkpoints and journals. */
  public static final String HYPERGRAPHS = "hypergraphs";

  /** Records that wait for a definition, for the rest of a change, or behind those. */
  public static final String WAITING = "waiting";

  /** How long the changelogs keep deletions, and so how stale a state directory may be. */
  public static final Duration DELETE_RETENTION = Duration.ofDays(2);

  private Stores() {}

  /** Returns the error for state that is gone, with what to do. */
  public static SettingException lostState(String finding) {
    return new SettingException(
        finding
            + ". Going on would color edges twice. Restore the changelogs from a backup, or run"
            + " `coverstream reset`, after which the job colors what is left of its input afresh");
  }

  public static List<String> changelogs(String applicationId) {
    return builders().stream().map(store -> changelog(applicationId, store.name())).toList();
  }

  public static boolean isChangelog(String topic) {
    return topic.endsWith("-changelog");
  }

  public static String changelog(String applicationId, String store) {
    return applicationId + "-" + store + "-changelog";
  }

  /**
   * Notes that a task's directory is up to date. At its start, Streams wipes one that has not been
   * modified for a day, and it modifies one only when the task closes, which a crash skips.
   */
  public static void markFresh(@Nullable File taskDirectory) {
    if (taskDirectory != null) {
      // Where this fails, a crash costs a restore and nothing else.
      var unused = taskDirectory.setLastModified(System.currentTimeMillis());
    }
  }

  public static List<StoreBuilder<KeyValueStore<Bytes, byte[]>>> builders() {
    // Only the waiting store has rows that are written many times in one transaction.
    return List.of(
        logged(new Builder(EDGES)),
        logged(new Builder(HYPERGRAPHS)),
        logged(new Builder(WAITING)).withCachingEnabled());
  }

  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> logged(Builder store) {
    return store.withLoggingEnabled(
        Map.of(
            TopicConfig.DELETE_RETENTION_MS_CONFIG,
            Long.toString(DELETE_RETENTION.toMillis()),
            // The open segment is never compacted, and a cold start has to read all of it.
            TopicConfig.SEGMENT_BYTES_CONFIG,
            Integer.toString(64 << 20)));
  }

  private static final class Builder extends KeyValueStoreBuilder<Bytes, byte[]> {
    Builder(String name) {
      super(persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray(), Time.SYSTEM);
    }

    @Override
    public KeyValueStore<Bytes, byte[]> build() {
      // The journal, the input offsets and the gates wait for the commit.
      return name().equals(EDGES) ? super.build() : new PreCommitStore(super.build());
    }
  }
}
