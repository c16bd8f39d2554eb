package io.coverstream.bridge;

import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Settings;
import io.coverstream.stream.StreamsDefaults;
import io.coverstream.stream.runtime.StreamsRunner;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance of a bridge. It takes the job's settings, and has a consumer group of its own. */
public final class Bridge {
  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);

  /** Each event with an unknown schema id costs a call, and a poll's must fit in a transaction. */
  private static final String POLL_RECORDS = "250";

  private final String source;
  private final Settings settings;
  private final BridgeTopology topology;
  private final Properties properties;
  private volatile @Nullable StreamsRunner runner;

  /** Refuses bad flags and settings, without contacting any server. */
  public Bridge(BridgeOptions options, Settings settings) {
    this.settings = settings;
    source = options.from();
    topology = new BridgeTopology(options, settings);
    properties = streamsProperties(settings, topology.group());
  }

  /** Returns the job's Streams settings, exactly-once among them, for another group. */
  static Properties streamsProperties(Settings settings, String group) {
    return StreamsDefaults.under(
        settings
            .with(StreamsConfig.APPLICATION_ID_CONFIG, group)
            .withDefault("max.poll.records", POLL_RECORDS));
  }

  /**
   * Waits for Kafka, checks the topics and the schemas, and starts. The caller closes the result.
   */
  public StreamsRunner start() {
    BridgeTopics topics = TopicAdmin.untilKafkaAnswers(() -> BridgeTopics.read(source, settings));
    topology.prepareSchemas();
    LOG.info("Reading the topic {} as the group {}", source, topology.group());
    StreamsRunner started = new StreamsRunner("bridge", topology.build(topics), properties);
    try {
      started.start(
          settings, List.of(settings.topics().hyperedges(), settings.topics().deadLetters()));
    } catch (RuntimeException e) {
      started.close();
      throw e;
    }
    runner = started;
    return started;
  }

  /** Returns what {@link #start} returned, once it has. */
  public Optional<StreamsRunner> runner() {
    return Optional.ofNullable(runner);
  }

  public MeterBinder meters() {
    return topology.stats();
  }
}
