package io.coverstream.bridge;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.wire.headers.RecordPosition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Maps a topic's oldest events. It writes nothing, joins no group and registers no schema. */
public final class DryRun {
  private DryRun() {}

  /** Shows up to {@code max} events of those now in the topic, and returns how many it read. */
  public static long show(
      BridgeOptions options,
      Settings settings,
      long max,
      BiConsumer<RecordPosition, Outcome> listener) {
    BridgeTopics.checkSource(options.from(), settings);
    Mapping mapping = new Mapping(options, settings);
    BridgeTopics topics;
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      int partitions = BridgeTopics.requireSource(admin, options.from(), settings);
      topics = new BridgeTopics(partitions, 1, BridgeTopics.limit(admin, settings));
    }
    Map<String, byte @Nullable []> rows = new HashMap<>();
    Table table = new Table(mapping, topics, rows::get, rows::put);
    AtomicLong shown = new AtomicLong();
    try (TopicReader reader = new TopicReader(settings, options.from())) {
      reader.readUpTo(
          reader.ends(),
          record -> {
            RecordPosition source = RecordPosition.of(record);
            InputRecord event =
                new InputRecord(
                    record.key(), record.value(), record.headers(), record.timestamp(), source);
            (options.table() ? table.apply(event) : List.of(mapping.apply(event, topics.limit())))
                .forEach(outcome -> listener.accept(source, outcome));
            return shown.incrementAndGet() < max;
          });
    }
    return shown.get();
  }
}
