package io.coverstream.stream.runtime;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Settings;
import io.coverstream.stream.store.Stores;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices when a topic that a Streams application writes is deleted. Its producer would otherwise
 * wait for the topic for ever, while the application is reported as running.
 */
final class TopicWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicWatch.class);
  private static final long GAP_SECONDS = 2;

  private final TopicAdmin admin;
  private final List<String> written;
  private final Consumer<Throwable> onLostState;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "topic-watch"));

  /** A changelog that has been created again has lost its rows all the same. */
  private final Map<String, Uuid> changelogIds = new HashMap<>();

  private List<String> goneBefore = List.of();
  private volatile @Nullable String problem;

  TopicWatch(Settings settings, List<String> written, Consumer<Throwable> onLostState) {
    this.written = written;
    this.onLostState = onLostState;
    admin = new TopicAdmin(settings);
  }

  /** Call this once the application runs, and so has created its changelogs. */
  void start() {
    var unused = timer.scheduleWithFixedDelay(this::look, 0, GAP_SECONDS, TimeUnit.SECONDS);
  }

  /** Says which topic is missing, if one is. */
  @Nullable String problem() {
    return problem;
  }

  @Override
  public void close() {
    timer.shutdownNow();
    admin.close();
  }

  private void look() {
    Map<String, TopicDescription> found;
    try {
      found = admin.describe(written);
    } catch (KafkaException e) {
      LOG.debug("Cannot look at the topics", e);
      return;
    }
    found
        .values()
        .removeIf(
            topic ->
                Stores.isChangelog(topic.name())
                    && !changelogIds
                        .computeIfAbsent(topic.name(), first -> topic.topicId())
                        .equals(topic.topicId()));
    List<String> gone = written.stream().filter(name -> !found.containsKey(name)).toList();
    // One look may have met a broker whose metadata is behind.
    List<String> sure = gone.stream().filter(goneBefore::contains).toList();
    goneBefore = gone;
    if (sure.stream().anyMatch(Stores::isChangelog)) {
      onLostState.accept(
          Stores.lostState("the topics " + sure + " were deleted, a changelog among them"));
    }
    String now =
        sure.isEmpty()
            ? null
            : "the topics " + sure + " were deleted; create them again, and nothing is lost";
    if (now != null && !now.equals(problem)) {
      LOG.error("Cannot go on: {}", now);
    }
    problem = now;
  }
}
