package io.coverstream.stream.offsets;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the cluster about the inputs, with one admin client for all the tasks of an instance. */
public final class KafkaInputTopicOffsets implements InputTopicOffsets {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaInputTopicOffsets.class);
  private static final long CHECK_GAP_MS = 500;

  /** The clients that exist while some task runs. */
  private record Connection(Settings settings, TopicAdmin admin) {}

  private final TopicNames topics;
  private volatile @Nullable Connection connection;
  private int tasks;

  /** Guards the check of progress below, which any one thread does for all. */
  private final ReentrantLock checking = new ReentrantLock();

  private volatile long readUpTo;
  private long lastCheck;
  private long targetTime;
  private boolean targetIsReroute;
  private @Nullable Map<TopicPartition, Long> target;
  private Map<TopicPartition, Long> lastCommitted = Map.of();

  public KafkaInputTopicOffsets(TopicNames topics) {
    this.topics = topics;
  }

  /** Returns the logs for a task that is starting on this thread. */
  public synchronized InputTopicOffsets acquire(ProcessingContext context) {

    if (connection == null) {
      Map<String, Object> given = new HashMap<>(context.appConfigs());
      // Streams has added its own defaults, some of which are not those of the other clients.
      StreamsConfig.configDef().defaultValues().forEach(given::remove);
      given.remove("client.id");
      Settings settings = Settings.parse(given);
      connection = new Connection(settings, new TopicAdmin(settings));
    }
    tasks++;
    return this;
  }

  @Override
  public synchronized void release() {
    if (--tasks == 0) {
      connection().admin().close();
      connection = null;
    }
  }

  @Override
  public Map<String, Log> describe(int partition) {
    return TopicAdmin.untilKafkaAnswers(() -> describeOnce(partition));
  }

  /**
   * Notes where the inputs end now, and waits over later calls for the group to commit that far.
   * Then does the same for the reroute topic, which by then has all that was to be passed on.
   */
  @Override
  public long readUpTo(long now) {
    if (checking.tryLock()) {
      try {
        if (Math.abs(now - lastCheck) >= CHECK_GAP_MS) {
          lastCheck = now;
          checkProgress(now);
        }
      } catch (KafkaException e) {
        LOG.warn("Cannot tell how far the job has read, so waiting edges stay: {}", e.getMessage());
        target = null;
      } finally {
        checking.unlock();
      }
    }
    return readUpTo;
  }

  private Map<String, Log> describeOnce(int partition) {
    TopicAdmin admin = connection().admin();
    Map<String, TopicDescription> found = admin.describe(topics.inputs());
    found.values().removeIf(topic -> topic.partitions().size() <= partition);
    List<TopicPartition> wanted =
        found.keySet().stream().map(topic -> new TopicPartition(topic, partition)).toList();
    Map<TopicPartition, Long> committed = committed();
    Map<TopicPartition, Long> starts = admin.starts(wanted);
    Map<TopicPartition, Long> ends = admin.ends(wanted, IsolationLevel.READ_COMMITTED);
    Map<String, Log> logs = new HashMap<>();
    found.forEach(
        (topic, description) -> {
          TopicPartition at = new TopicPartition(topic, partition);
          logs.put(
              topic,
              new Log(
                  description.topicId().toString(),
                  starts.getOrDefault(at, 0L),
                  ends.getOrDefault(at, 0L),
                  committed.getOrDefault(at, -1L)));
        });
    return logs;
  }

  private void checkProgress(long now) {
    Map<TopicPartition, Long> ends = target;
    if (ends == null) {
      targetTime = now;
      targetIsReroute = false;
      ends = endsOf(List.of(topics.hypergraphs(), topics.hyperedges()));
    }
    Map<TopicPartition, Long> committed = committed();
    boolean reached = hasReached(ends, committed);
    if (reached && !targetIsReroute) {
      targetIsReroute = true;
      ends = endsOf(List.of(topics.reroute()));
      reached = hasReached(ends, committed);
    }
    lastCommitted = committed;
    target = reached ? null : ends;
    readUpTo = reached ? targetTime : readUpTo;
  }

  private boolean hasReached(Map<TopicPartition, Long> ends, Map<TopicPartition, Long> committed) {
    return ends.entrySet().stream()
        .allMatch(
            end -> {
              long offset = committed.getOrDefault(end.getKey(), 0L);
              boolean atRest = offset == lastCommitted.getOrDefault(end.getKey(), 0L);
              return offset >= end.getValue()
                  || (atRest && !hasRecord(end.getKey(), offset, end.getValue()));
            });
  }

  /** The offsets that are left may be transaction markers or aborted records, or be deleted. */
  private boolean hasRecord(TopicPartition partition, long from, long to) {
    try (TopicReader reader = new TopicReader(connection().settings(), partition.topic())) {
      return reader.first(partition, from, to) != null;
    }
  }

  private Map<TopicPartition, Long> endsOf(List<String> names) {
    TopicAdmin admin = connection().admin();
    return admin.ends(admin.partitions(names), IsolationLevel.READ_COMMITTED);
  }

  private Map<TopicPartition, Long> committed() {
    return connection().admin().committed(connection().settings().applicationId());
  }

  private Connection connection() {
    return Objects.requireNonNull(connection);
  }
}
