package io.coverstream.stream;

import io.coverstream.settings.Settings;
import io.coverstream.stream.offsets.InputTopicOffsets;
import io.coverstream.stream.offsets.KafkaInputTopicOffsets;
import io.coverstream.stream.task.SharedServices;
import java.util.Map;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.internals.StreamThread;

/**
 * The job, for an application that runs Kafka Streams itself. Public API.
 *
 * <pre>{@code
 * int partitions = CoverstreamTopology.prepareTopics(settings);
 * KafkaStreams streams = new KafkaStreams(
 *     CoverstreamTopology.build(settings, partitions),
 *     CoverstreamTopology.streamsProperties(settings));
 * }</pre>
 *
 * <p>The settings are those of {@code coverstream run}. Every method throws {@link
 * IllegalArgumentException}, with what to change, for a setting or a topic that is not right.
 *
 * <p>After {@code coverstream reset}, call {@code KafkaStreams.cleanUp()} on each instance before
 * it starts. Streams would otherwise trust the old state directory.
 */
public final class CoverstreamTopology {
  private CoverstreamTopology() {}

  /**
   * Creates the missing topics, unless {@code coverstream.create.topics} is false, and checks all.
   *
   * @return the number of partitions that hypergraphs are spread over
   */
  public static int prepareTopics(Map<String, ?> settings) {
    return TopicSetup.prepare(Settings.parse(settings)).partitions();
  }

  /**
   * Returns a new topology, without contacting any server.
   *
   * @param partitions what {@link #prepareTopics} returned; 1 for a {@code TopologyTestDriver}
   */
  public static Topology build(Map<String, ?> settings, int partitions) {
    Settings parsed = Settings.parse(settings);
    KafkaInputTopicOffsets cluster = new KafkaInputTopicOffsets(parsed.topics());
    // The caller does not say what will run the topology. A test driver has no cluster to ask, and
    // its caller expects all the outputs at once.
    BooleanSupplier isLive = () -> Thread.currentThread() instanceof StreamThread;
    return JobTopology.build(
        SharedServices.of(
            parsed,
            partitions,
            task -> isLive.getAsBoolean() ? cluster.acquire(task) : InputTopicOffsets.NONE,
            () -> isLive.getAsBoolean() ? System.nanoTime() : 0));
  }

  /** Returns the settings over the job's tuned defaults, with exactly-once turned on. */
  public static Properties streamsProperties(Map<String, ?> settings) {
    return StreamsDefaults.under(Settings.parse(settings));
  }
}
