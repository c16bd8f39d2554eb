package io.coverstream.bridge;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.stream.input.RecordLimit;
import io.coverstream.wire.headers.RecordPosition;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;

/** Maps a topic's oldest events. It writes nothing, joins no group and registers no schema. */
public final class DryRun {
  private DryRun() {}

  /** Shows up to {@code max} events, which is 1 or more, of those that are in the topic now. */
  public static void show(
      BridgeOptions options,
      Settings settings,
      long max,
      BiConsumer<RecordPosition, Outcome> listener) {
    BridgeTopics.checkSource(options.from(), settings);
    Mapping mapping = new Mapping(options, settings);
    RecordLimit limit;
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      BridgeTopics.requireSource(admin, options.from(), settings);
      limit = BridgeTopics.limit(admin, settings);
    }
    AtomicLong shown = new AtomicLong();
    try (TopicReader reader = new TopicReader(settings, options.from())) {
      reader.readUpTo(
          reader.ends(),
          record -> {
            RecordPosition source = RecordPosition.of(record);
            InputRecord event =
                new InputRecord(
                    record.key(), record.value(), record.headers(), record.timestamp(), source);
            listener.accept(source, mapping.apply(event, limit));
            return shown.incrementAndGet() < max;
          });
    }
  }
}
