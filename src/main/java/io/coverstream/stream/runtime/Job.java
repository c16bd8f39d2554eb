package io.coverstream.stream.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.CoverstreamTopology;
import io.coverstream.stream.JobTopology;
import io.coverstream.stream.StreamsDefaults;
import io.coverstream.stream.TopicSetup;
import io.coverstream.stream.offsets.KafkaInputTopicOffsets;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.stream.store.BoundedRocksDb;
import io.coverstream.stream.store.Stores;
import io.coverstream.stream.task.JobStats;
import io.coverstream.stream.task.SharedServices;
import io.coverstream.wire.AvroSerdes;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of the job. Internal: embed {@link CoverstreamTopology} instead. */
public final class Job implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Job.class);

  private final SharedServices shared;
  private final KafkaStreams streams;
  private final StreamsRunner runner;
  private final RestoreProgress restore = new RestoreProgress();

  private Job(SharedServices shared, Properties properties) {
    this.shared = shared;
    runner = new StreamsRunner("job", JobTopology.build(shared), properties);
    streams = runner.streams();
  }

  /**
   * Waits for Kafka, prepares the topics and the output schemas, then starts the stream threads.
   */
  public static Job start(Settings given) {
    Properties properties = StreamsDefaults.under(given);
    BoundedRocksDb.load();
    if ("streams".equalsIgnoreCase(properties.getProperty(StreamsConfig.GROUP_PROTOCOL_CONFIG))) {
      LOG.warn(
          "With group.protocol=streams, session.timeout.ms and num.standby.replicas have no effect here. Set streams.session.timeout.ms and streams.num.standby.replicas on the group {} with kafka-configs.sh",
          given.applicationId());
    }

    TopicSetup.Prepared prepared = TopicAdmin.untilKafkaAnswers(() -> TopicSetup.prepare(given));
    Settings settings = IdleCheck.decide(given);
    // Streams must get the setting that this may have added.
    settings.given().forEach(properties::putIfAbsent);
    SharedServices shared =
        SharedServices.of(
            settings,
            prepared.partitions(),
            new KafkaInputTopicOffsets(settings.topics())::acquire,
            System::nanoTime);
    TopicNames topics = settings.topics();
    AvroSerdes.prepare(shared.assignments(), topics.assignments());
    AvroSerdes.prepare(shared.covers(), topics.covers());
    Job job = new Job(shared, properties);
    job.streams.setGlobalStateRestoreListener(job.restore);
    job.streams.setStandbyUpdateListener(StateDirectory.standbyMarker(properties));
    shared.stalls().replaceThreads();
    try {
      StateDirectory.claim(properties, prepared.identity(), job.streams::cleanUp);
      job.runner.start(
          settings,
          Stream.concat(
                  topics.written().stream(), Stores.changelogs(settings.applicationId()).stream())
              .toList());
    } catch (RuntimeException e) {
      job.close();
      throw e;
    }
    return job;
  }

  /** Completes when the job first runs, and fails if it dies before. */
  public CompletableFuture<Void> running() {
    return runner.running();
  }

  /** Completes when the job has stopped, with the cause if the stream died. */
  public CompletableFuture<Void> ended() {
    return runner.ended();
  }

  /** Returns the Streams client, for its state, metrics and metadata. */
  public KafkaStreams streams() {
    return streams;
  }

  public JobStats stats() {
    return shared.stats();
  }

  public RestoreProgress.Status restoreStatus() {
    return restore.status();
  }

  /** Returns the partitions here that keep losing their transaction, and so get nowhere. */
  public List<Integer> stalledPartitions() {
    return shared.stalls().stalled(System.currentTimeMillis());
  }

  /** As {@link StreamsRunner#missingTopic}. */
  public @Nullable String missingTopic() {
    return runner.missingTopic();
  }

  /** Returns the estimated heap that decoded hypergraphs take. */
  public long cachedBytes() {
    return shared.budget().used();
  }

  public long idRetentionMs() {
    return shared.settings().idRetentionMs();
  }

  /** Returns how many partitions hold hypergraphs. The input topics may have more. */
  public int partitions() {
    return shared.partitions();
  }

  public int partitionOf(String hypergraph) {
    return TopicNames.partitionOf(hypergraph.getBytes(UTF_8), partitions());
  }

  /** Returns a partition's committed state, if this instance runs that partition now. */
  public Optional<CommittedState> committed(int partition) {
    PartitionState state = shared.running().get(partition);
    return Optional.ofNullable(state).map(task -> task.committed(name -> view(name, partition)));
  }

  /** Commits what is in hand and stops. A static member keeps its partitions for its return. */
  @Override
  public void close() {
    runner.close();
  }

  private ReadOnlyKeyValueStore<Bytes, byte[]> view(String store, int partition) {
    return streams
        .store(
            StoreQueryParameters.fromNameAndType(
                    store, QueryableStoreTypes.<Bytes, byte[]>keyValueStore())
                .withPartition(partition)
                .enableStaleStores())
        .readOnly(IsolationLevel.READ_COMMITTED);
  }
}
