package io.coverstream.stream;

import io.coverstream.clients.KafkaClients;
import io.coverstream.clients.TopicAdmin;
import io.coverstream.settings.Setting;
import io.coverstream.settings.SettingException;
import io.coverstream.settings.Settings;
import io.coverstream.settings.TopicNames;
import io.coverstream.stream.store.Stores;
import io.coverstream.stream.task.Rerouting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the job's missing topics, and refuses topics on which it would go wrong. */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);

  private final Settings settings;
  private final TopicAdmin admin;
  private final TopicNames topics;
  private final List<String> ours;
  private final List<String> changelogs;
  private final boolean mayCreate;

  private TopicSetup(Settings settings, TopicAdmin admin) {
    this.settings = settings;
    this.admin = admin;
    topics = settings.topics();
    ours =
        Stream.concat(
                Stream.of(topics.hypergraphs(), topics.hyperedges()), topics.written().stream())
            .toList();
    changelogs = Stores.changelogs(settings.applicationId());
    mayCreate = settings.createTopics();
  }

  /**
   * What the topics say of the job.
   *
   * @param partitions how many partitions hypergraphs are spread over
   * @param identity the reroute topic's id, which is new after a reset and on another cluster
   */
  public record Prepared(int partitions, String identity) {}

  /**
   * Returns the setting that a new topic needs to take the job's largest record, if it needs one.
   */
  static Map<String, String> recordLimit(Settings settings) {
    int bytes = KafkaClients.maxRequestBytes(settings);
    return bytes > KafkaClients.DEFAULT_REQUEST_BYTES
        ? Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(bytes))
        : Map.of();
  }

  public static Prepared prepare(Settings settings) {

    try (TopicAdmin admin = new TopicAdmin(settings)) {
      return new TopicSetup(settings, admin).prepare();
    }
  }

  private Prepared prepare() {
    Map<String, Integer> counts =
        admin.partitionCounts(Stream.concat(ours.stream(), changelogs.stream()).toList());
    int inputs = inputPartitions(counts);
    // An existing changelog shows how hypergraphs were spread, if the reroute topic is gone.
    int homes =
        counts.getOrDefault(topics.reroute(), counts.getOrDefault(changelogs.get(0), inputs));
    if (homes > inputs) {
      throw new SettingException(
          ("the job's internal topics have %d partitions, but '%s' and '%s' have only %d;"
                  + " add partitions to both, or start afresh with `coverstream reset`")
              .formatted(homes, topics.hypergraphs(), topics.hyperedges(), inputs));
    }
    checkChangelogs(counts.keySet());
    createMissing(counts, inputs, homes);
    for (String changelog : changelogs) {
      growChangelog(changelog, counts.getOrDefault(changelog, inputs), inputs);
    }
    Uuid identity = admin.awaitTopicId(topics.reroute());
    if (identity == null || identity.equals(Uuid.ZERO_UUID)) {
      throw new SettingException(
          "this cluster gives its topics no ids, so the job cannot tell when one is created again; it needs Kafka 2.8 or later, with an inter.broker.protocol.version to match");
    }
    checkRecordSizes(counts);
    return new Prepared(homes, identity.toString());
  }

  private int inputPartitions(Map<String, Integer> counts) {
    Integer definitions = counts.get(topics.hypergraphs());
    Integer edges = counts.get(topics.hyperedges());
    if (definitions != null && edges != null && !definitions.equals(edges)) {
      int max = Math.max(definitions, edges);
      throw new SettingException(
          ("the topic '%s' has %d partitions and '%s' has %d, but they must have the same number;"
                  + " run: %s --alter --topic %s --partitions %d")
              .formatted(
                  topics.hypergraphs(),
                  definitions,
                  topics.hyperedges(),
                  edges,
                  tool("topics"),
                  definitions < max ? topics.hypergraphs() : topics.hyperedges(),
                  max));
    }
    return Stream.of(edges, definitions, counts.get(changelogs.get(0)))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(settings.newPartitions());
  }

  private void createMissing(Map<String, Integer> counts, int inputs, int homes) {
    List<NewTopic> missing = new ArrayList<>();
    for (String name : ours) {
      if (!counts.containsKey(name)) {
        int partitions = name.equals(topics.reroute()) ? homes : inputs;
        missing.add(
            new NewTopic(name, Optional.of(partitions), replicationFactor())
                .configs(configOf(name)));
      }
    }
    if (!missing.isEmpty() && !mayCreate) {
      StringBuilder message = new StringBuilder("topics are missing, and ");
      message.append(Setting.CREATE_TOPICS.key()).append(" is false; create them:");
      for (NewTopic topic : missing) {
        message.append("\n  " + tool("topics") + " --create --topic ").append(topic.name());
        message.append(" --partitions ").append(topic.numPartitions());
        if (topic.replicationFactor() > 0) {
          message.append(" --replication-factor ").append(topic.replicationFactor());
        }
        topic.configs().forEach((key, value) -> message.append(" --config " + key + "=" + value));
      }
      throw new SettingException(message.toString());
    }
    admin.create(missing);
  }

  /** Streams would create a missing changelog empty, and takes any cleanup.policy. */
  private void checkChangelogs(Set<String> existing) {
    List<String> missing = changelogs.stream().filter(name -> !existing.contains(name)).toList();
    if (!missing.isEmpty()
        && admin.commits(settings.applicationId()).values().stream()
            .anyMatch(TopicAdmin::isFromStreams)) {
      throw Stores.lostState("the job has run before, and its changelogs " + missing + " are gone");
    }
    String compact = TopicConfig.CLEANUP_POLICY_COMPACT;
    admin
        .setting(changelogs, TopicConfig.CLEANUP_POLICY_CONFIG)
        .forEach(
            (topic, policy) -> {
              if (policy.equals(compact)) {
                return;
              } else if (admin.starts(admin.partitions(List.of(topic))).values().stream()
                  .anyMatch(start -> start > 0)) {
                throw Stores.lostState(
                    "the changelog '%s' has cleanup.policy=%s, which has deleted some of it"
                        .formatted(topic, policy));
              } else if (!mend(topic, TopicConfig.CLEANUP_POLICY_CONFIG, compact)) {
                throw new SettingException(
                    "the changelog '%s' has cleanup.policy=%s, which would delete the job's state; run: %s"
                        .formatted(
                            topic, policy, alterCommand(topic, "cleanup.policy=" + compact)));
              }
            });
  }

  private void growChangelog(String changelog, int has, int needs) {
    if (has >= needs) {
      return;
    }
    if (!mayCreate) {
      throw new SettingException(
          ("the input topics have grown to %d partitions, and each changelog must too;"
                  + " run: %s --alter --topic %s --partitions %d")
              .formatted(needs, tool("topics"), changelog, needs));
    }
    admin.grow(changelog, needs);
  }

  /** A record that the producer takes and the broker refuses would stop the job for good. */
  private void checkRecordSizes(Map<String, Integer> existing) {
    int ourLimit = KafkaClients.maxRequestBytes(settings);
    List<String> written = new ArrayList<>(topics.written());
    changelogs.stream().filter(existing::containsKey).forEach(written::add);
    admin
        .setting(written, TopicConfig.MAX_MESSAGE_BYTES_CONFIG)
        .forEach(
            (topic, limit) -> {
              if (Long.parseLong(limit) < ourLimit
                  && !mend(topic, TopicConfig.MAX_MESSAGE_BYTES_CONFIG, "" + ourLimit)) {
                throw new SettingException(
                    ("the topic '%s' has max.message.bytes=%s, under the job's max.request.size"
                            + " of %d; lower that, or run: %s")
                        .formatted(
                            topic,
                            limit,
                            ourLimit,
                            alterCommand(topic, "max.message.bytes=" + ourLimit)));
              }
            });
  }

  /** Only the internal topics are the job's to change. */
  private boolean mend(String topic, String key, String value) {
    if (!mayCreate || !(changelogs.contains(topic) || topic.equals(topics.reroute()))) {
      return false;
    }
    try {
      admin.set(topic, key, value);
      LOG.warn("Set {}={} on the topic {}", key, value, topic);
      return true;
    } catch (AuthorizationException e) {
      return false;
    }
  }

  private String alterCommand(String topic, String setting) {
    return "%s --alter --entity-type topics --entity-name %s --add-config %s"
        .formatted(tool("configs"), topic, setting);
  }

  private String tool(String name) {
    return "kafka-" + name + ".sh --bootstrap-server " + settings.bootstrapServers();
  }

  private Map<String, String> configOf(String topic) {
    Map<String, String> config = new TreeMap<>(recordLimit(settings));
    String week = Long.toString(Rerouting.RETENTION.toMillis());
    if (topic.equals(topics.hypergraphs())) {
      config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
      // The lag lets a job that was down still see a close that came before a new definition.
      config.put(TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG, week);
    } else if (topic.equals(topics.reroute())) {
      config.put(TopicConfig.RETENTION_MS_CONFIG, week);
    } else if (topics.tables().contains(topic)) {
      config.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
    }
    return config;
  }

  private Optional<Short> replicationFactor() {
    Object given = settings.given().get("replication.factor");
    try {
      return Optional.ofNullable(given).map(text -> Short.valueOf(text.toString().strip()));
    } catch (NumberFormatException e) {
      throw new SettingException("replication.factor must be a whole number");
    }
  }
}
