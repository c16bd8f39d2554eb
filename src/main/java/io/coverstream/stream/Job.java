package io.coverstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.stream.state.PartitionState;
import io.coverstream.wire.AvroSerdes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/** One running instance of the job. Internal: embed {@link CoverstreamTopology} instead. */
public final class Job implements AutoCloseable {
  private final JobTopology topology;
  private final KafkaStreams streams;
  private final StreamsRunner runner;
  private final RestoreProgress restore = new RestoreProgress();

  private Job(JobTopology topology, Properties properties) {
    this.topology = topology;
    runner = new StreamsRunner("job", topology.build(), properties);
    streams = runner.streams();
  }

  /**
   * Waits for Kafka, prepares the topics and the output schemas, then starts the stream threads.
   */
  public static Job start(Map<String, ?> settings) {

    Properties properties = StreamsDefaults.under(settings);
    // Bad settings are refused before any topic is created.
    JobSettings checked = JobSettings.from(settings);
    TopicSetup.Prepared prepared = TopicAdmin.untilKafkaAnswers(() -> TopicSetup.prepare(settings));
    JobTopology topology = new JobTopology(checked, settings, prepared.partitions());
    TopicNames topics = topology.settings.topics();
    AvroSerdes.prepare(topology.assignments, topics.assignments());
    AvroSerdes.prepare(topology.covers, topics.covers());
    Job job = new Job(topology, properties);
    job.streams.setGlobalStateRestoreListener(job.restore);
    job.streams.setStandbyUpdateListener(StateDirectory.standbyMarker(properties));
    topology.stalls.replaceThreads();
    try {
      StateDirectory.claim(properties, prepared.identity(), job.streams::cleanUp);
      job.runner.start();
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
    return topology.stats;
  }

  public RestoreProgress.Status restoreStatus() {
    return restore.status();
  }

  /** Returns the partitions here that keep losing their transaction, and so get nowhere. */
  public List<Integer> stalledPartitions() {
    return topology.stalls.stalled(System.currentTimeMillis());
  }

  /** Returns the estimated heap that decoded hypergraphs take. */
  public long cachedBytes() {
    return topology.budget.used();
  }

  public long idRetentionMs() {
    return topology.settings.idRetentionMs();
  }

  /** Returns how many partitions hold hypergraphs. The input topics may have more. */
  public int partitions() {
    return topology.partitions;
  }

  public int partitionOf(String hypergraph) {
    return TopicNames.partitionOf(hypergraph.getBytes(UTF_8), partitions());
  }

  /** Returns a partition's committed state, if this instance runs that partition now. */
  public Optional<CommittedState> committed(int partition) {
    PartitionState state = topology.running.get(partition);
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
