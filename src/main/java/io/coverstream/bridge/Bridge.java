package io.coverstream.bridge;

import io.coverstream.avro.Hypergraph;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.clients.TopicReader;
import io.coverstream.settings.Settings;
import io.coverstream.stream.StreamsDefaults;
import io.coverstream.stream.runtime.StateDirectory;
import io.coverstream.stream.runtime.StreamsRunner;
import io.coverstream.stream.store.Stores;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance of a bridge. It takes the job's settings, and has a consumer group of its own. */
public final class Bridge {
  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);

  /** Each event with an unknown schema id costs a call, and a poll's must fit in a transaction. */
  private static final String POLL_RECORDS = "250";

  private final BridgeOptions options;
  private final Settings settings;
  private final BridgeTopology topology;
  private final Properties properties;
  private volatile @Nullable StreamsRunner runner;

  /** Refuses bad flags and settings, without contacting any server. */
  public Bridge(BridgeOptions options, Settings settings) {
    this.settings = settings;
    this.options = options;
    topology = new BridgeTopology(options, settings);
    properties = streamsProperties(settings, topology.group());
  }

  /** Returns the groups of the {@code --table} bridges that keep their rows in a cluster. */
  public static List<String> tableGroups(TopicAdmin admin) {
    String suffix = Stores.changelog("", TableFormat.STORE);
    return admin.await(admin.admin().listTopics().names()).stream()
        .filter(topic -> topic.endsWith(suffix))
        .map(topic -> topic.substring(0, topic.length() - suffix.length()))
        .toList();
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
   *
   * @param model the definition for each hypergraph that is not open, or null to define none
   */
  public StreamsRunner start(@Nullable Hypergraph model) {
    String source = options.from();
    BridgeTopics topics = TopicAdmin.untilKafkaAnswers(() -> BridgeTopics.read(source, settings));
    Definitions definitions = model == null ? null : new Definitions(model);
    Topology built = topology.build(topics, definitions);
    LOG.info("Reading the topic {} as the group {}", source, topology.group());
    StreamsRunner started = new StreamsRunner("bridge", built, properties);
    try {
      List<String> written =
          new ArrayList<>(List.of(settings.topics().hyperedges(), settings.topics().deadLetters()));
      if (options.table()) {
        written.add(claimRows(topics, started));
      }
      if (definitions != null) {
        definitions.follow(
            new TopicReader(settings, settings.topics().hypergraphs()), started.ended());
      }
      started.start(settings, written);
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

  /** Keeps the rows on disk only if they are of the present changelog, whose name it returns. */
  private String claimRows(BridgeTopics topics, StreamsRunner starting) {
    String changelog = Stores.changelog(topology.group(), TableFormat.STORE);
    if (topics.checkChangelog(changelog, topology.group(), settings)) {
      StateDirectory.claim(properties, idOf(changelog), starting.streams()::cleanUp);
    } else {
      starting.streams().cleanUp();
      // Streams creates it. If this fails, the next start only has to read it back.
      var unused =
          starting
              .running()
              .thenRunAsync(() -> StateDirectory.claim(properties, idOf(changelog), () -> {}));
    }
    return changelog;
  }

  private String idOf(String topic) {
    try (TopicAdmin admin = new TopicAdmin(settings)) {
      return String.valueOf(admin.awaitTopicId(topic));
    }
  }
}
