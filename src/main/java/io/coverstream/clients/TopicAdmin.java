package io.coverstream.clients;

import io.coverstream.settings.SettingException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Looks at and changes topics, and says plainly when the cluster does not answer. */
public final class TopicAdmin implements AutoCloseable {
  private static final Duration APPEARANCE_TIMEOUT = Duration.ofSeconds(10);

  private final Admin admin;
  private final String servers;

  public TopicAdmin(Map<String, ?> settings) {
    admin = KafkaClients.admin(settings);
    servers = String.valueOf(settings.get("bootstrap.servers"));
  }

  public Admin admin() {
    return admin;
  }

  /** Describes those topics that exist, by name. */
  public Map<String, TopicDescription> describe(Collection<String> topics) {
    Map<String, TopicDescription> found = new TreeMap<>();
    admin
        .describeTopics(topics)
        .topicNameValues()
        .forEach(
            (name, answer) ->
                awaitUnless(answer, UnknownTopicOrPartitionException.class)
                    .ifPresent(topic -> found.put(name, topic)));
    return found;
  }

  /** Returns the partition counts of those topics that exist. */
  public Map<String, Integer> partitionCounts(Collection<String> topics) {
    Map<String, Integer> counts = new TreeMap<>();
    describe(topics).forEach((name, topic) -> counts.put(name, topic.partitions().size()));
    return counts;
  }

  /** Returns a topic's partition count, and refuses a topic that does not exist. */
  public int requireTopic(String topic) {
    Integer partitions = partitionCounts(List.of(topic)).get(topic);
    if (partitions == null) {
      throw new SettingException(
          ("the topic '%s' does not exist at %s; start the job once to create it, or check the"
                  + " coverstream.topic settings")
              .formatted(topic, servers));
    }
    return partitions;
  }

  /** Returns a topic's id. The broker that is asked may not yet know of a topic just created. */
  public String awaitTopicId(String topic) {
    Map<String, TopicDescription> found = new TreeMap<>();
    Polling.until(
        APPEARANCE_TIMEOUT,
        () -> {
          found.putAll(describe(List.of(topic)));
          return !found.isEmpty();
        },
        "the topic '" + topic + "' has not appeared at " + servers);
    return Objects.requireNonNull(found.get(topic)).topicId().toString();
  }

  /** Creates topics. Another instance may be doing the same. */
  public void create(List<NewTopic> topics) {
    admin
        .createTopics(topics)
        .values()
        .values()
        .forEach(answer -> awaitUnless(answer, TopicExistsException.class));
  }

  /** Adds partitions. Another instance may be doing the same. */
  public void grow(String topic, int partitions) {
    awaitUnless(
        admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions))).all(),
        InvalidPartitionsException.class);
  }

  /** Returns one setting of those topics whose settings we may and can read. */
  public Map<String, String> setting(Collection<String> topics, String key) {
    Map<String, String> values = new TreeMap<>();
    admin
        .describeConfigs(
            topics.stream()
                .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                .toList())
        .values()
        .forEach(
            (topic, answer) ->
                awaitUnless(
                        answer,
                        AuthorizationException.class,
                        UnknownTopicOrPartitionException.class)
                    .map(config -> config.get(key))
                    .map(entry -> entry.value())
                    .ifPresent(value -> values.put(topic.name(), value)));
    return values;
  }

  /** Waits for an answer of {@link #admin}. */
  public <T> T await(Future<T> answer) {
    return awaitUnless(answer).orElseThrow();
  }

  /** Waits for an answer of {@link #admin}, which is empty after an expected kind of failure. */
  public <T> Optional<T> awaitUnless(Future<T> answer, Class<?>... expected) {
    try {
      return Optional.ofNullable(answer.get());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      for (Class<?> kind : expected) {
        if (kind.isInstance(cause)) {
          return Optional.empty();
        }
      }
      if (cause instanceof TimeoutException) {
        throw new KafkaException(
            "no answer from Kafka at "
                + servers
                + "; check the address, that the broker is up, and security.protocol");
      } else if (cause instanceof InvalidTopicException) {
        throw new SettingException("check the coverstream.topic settings: " + cause.getMessage());
      }
      throw new KafkaException("Kafka at " + servers + " refused a request", cause);
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
