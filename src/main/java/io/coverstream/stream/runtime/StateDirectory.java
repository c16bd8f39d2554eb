package io.coverstream.stream.runtime;

import io.coverstream.stream.store.Stores;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.StandbyUpdateListener;
import org.apache.kafka.streams.processor.TaskId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ties a state directory to the topics that it was built from. Streams knows a changelog only by
 * name, so after a reset, or on another cluster, it would bring the old hypergraphs back.
 */
public final class StateDirectory {
  private static final Logger LOG = LoggerFactory.getLogger(StateDirectory.class);
  private static final String VERSION = "1 ";

  private StateDirectory() {}

  /**
   * Wipes the stores unless they belong to {@code identity}. The changelogs have all that counts.
   */
  public static void claim(Properties settings, String identity, Runnable wipe) {
    Path dir = of(settings);
    Path file = dir.resolve("coverstream.owner");
    try {
      String found =
          Files.exists(file) ? Files.readString(file, StandardCharsets.ISO_8859_1).strip() : "";
      if (found.equals(VERSION + identity)) {
        return;
      }
      if (!found.isEmpty()) {
        LOG.info(
            "The state in {} is from before a reset, or from another cluster: deleting it", dir);
      }
      wipe.run();
      Files.createDirectories(dir);
      Files.writeString(file, VERSION + identity + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException("cannot use the state directory " + dir + ": " + e, e);
    }
  }

  /**
   * Returns a listener that calls {@link Stores#markFresh} for standby tasks, which have no
   * processor running.
   */
  static StandbyUpdateListener standbyMarker(Properties settings) {
    Path dir = of(settings);
    return new StandbyUpdateListener() {
      @Override
      public void onBatchLoaded(
          TopicPartition changelog, String store, TaskId task, long last, long records, long end) {
        Stores.markFresh(dir.resolve(task.toString()).toFile());
      }

      @Override
      public void onUpdateStart(TopicPartition changelog, String store, long start) {}

      @Override
      public void onUpdateSuspended(
          TopicPartition changelog, String store, long offset, long end, SuspendReason reason) {}
    };
  }

  private static Path of(Properties settings) {
    Object root =
        settings.getOrDefault(
            StreamsConfig.STATE_DIR_CONFIG,
            StreamsConfig.configDef().defaultValues().get(StreamsConfig.STATE_DIR_CONFIG));
    return Path.of(
        String.valueOf(root).strip(), settings.getProperty(StreamsConfig.APPLICATION_ID_CONFIG));
  }
}
