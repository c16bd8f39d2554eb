package io.coverstream.stream.offsets;

import io.coverstream.clients.ReadProgress;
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
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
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
  private record Connection(Settings settings, TopicAdmin admin, Watch all, Watch definitions) {}

  /** Any one thread looks for all, and not more often than it need. */
  private static final class Watch {
    private final ReadProgress progress;
    private final ReentrantLock checking = new ReentrantLock();
    private volatile long readUpTo;
    private long lastCheck;

    Watch(Settings settings, TopicAdmin admin, String... topics) {
      progress = new ReadProgress(settings, admin, () -> admin.partitions(List.of(topics)));
    }

    long readUpTo(long now) {
      if (checking.tryLock()) {
        try {
          if (Math.abs(now - lastCheck) >= CHECK_GAP_MS) {
            lastCheck = now;
            readUpTo = progress.check(now);
          }
        } catch (KafkaException e) {
          LOG.warn(
              "Cannot tell how far the job has read, so waiting edges stay: {}", e.getMessage());
        } finally {
          checking.unlock();
        }
      }
      return readUpTo;
    }
  }

  private final TopicNames topics;
  private volatile @Nullable Connection connection;
  private int tasks;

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
      TopicAdmin admin = new TopicAdmin(settings);
      connection =
          new Connection(
              settings,
              admin,
              new Watch(settings, admin, topics.hypergraphs(), topics.hyperedges()),
              new Watch(settings, admin, topics.hypergraphs()));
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

  @Override
  public long readUpTo(long now) {
    return connection().all().readUpTo(now);
  }

  @Override
  public long definitionsReadUpTo(long now) {
    return connection().definitions().readUpTo(now);
  }

  @Override
  public boolean hasRecord(String topic, int partition, long from, long to) {
    TopicPartition at = new TopicPartition(topic, partition);
    return from < to
        && TopicAdmin.untilKafkaAnswers(
            () -> TopicReader.hasRecord(connection().settings(), at, from, to));
  }

  private Map<String, Log> describeOnce(int partition) {
    TopicAdmin admin = connection().admin();
    Map<String, TopicDescription> found = admin.describe(topics.inputs());
    found.values().removeIf(topic -> topic.partitions().size() <= partition);
    List<TopicPartition> wanted =
        found.keySet().stream().map(topic -> new TopicPartition(topic, partition)).toList();
    Map<TopicPartition, OffsetAndMetadata> committed =
        admin.commits(connection().settings().applicationId());
    Map<TopicPartition, Long> starts = admin.starts(wanted);
    Map<TopicPartition, Long> ends = admin.ends(wanted, IsolationLevel.READ_COMMITTED);
    Map<String, Log> logs = new HashMap<>();
    found.forEach(
        (topic, description) -> {
          TopicPartition at = new TopicPartition(topic, partition);
          OffsetAndMetadata commit = committed.get(at);
          logs.put(
              topic,
              new Log(
                  description.topicId().toString(),
                  starts.getOrDefault(at, 0L),
                  ends.getOrDefault(at, 0L),
                  commit == null ? -1 : commit.offset(),
                  commit != null && TopicAdmin.isFromStreams(commit)));
        });
    return logs;
  }

  private Connection connection() {
    return Objects.requireNonNull(connection);
  }
}
