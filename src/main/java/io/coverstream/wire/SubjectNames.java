package io.coverstream.wire;

import io.coverstream.core.names.Text;
import io.coverstream.wire.registry.RegistryClient;
import io.coverstream.wire.registry.RegistrySettings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.config.ConfigException;

/** Names the subject of a topic's values, by one of Confluent's strategies. Thread-safe. */
public final class SubjectNames {
  public static final String STRATEGY = "value.subject.name.strategy";
  private static final String FALLBACK = "subject.name.strategy.fallback.type";
  private static final String CLUSTER = "subject.name.strategy.kafka.cluster.id";

  private final String recordName;
  private final UnaryOperator<String> strategy;
  private final Map<String, String> known = new ConcurrentHashMap<>();

  SubjectNames(RegistrySettings settings, String recordName, RegistryClient registry) {
    this.recordName = recordName;
    String name = settings.text(STRATEGY).orElse("TopicNameStrategy");
    this.strategy =
        switch (name.substring(name.lastIndexOf('.') + 1)) {
          case "TopicNameStrategy" -> fixed("TOPIC");
          case "RecordNameStrategy" -> fixed("RECORD");
          case "TopicRecordNameStrategy" -> fixed("TOPIC_RECORD");
          case "AssociatedNameStrategy" ->
              associated(
                  registry,
                  settings.text(CLUSTER).orElse("-"),
                  fixed(settings.text(FALLBACK).orElse("TOPIC")));
          default ->
              throw new ConfigException(
                  STRATEGY,
                  name,
                  "use TopicNameStrategy, RecordNameStrategy, TopicRecordNameStrategy or"
                      + " AssociatedNameStrategy");
        };
  }

  String of(String topic) {
    // Not computeIfAbsent: a thread that waits for the registry must not hold a lock.
    String subject = known.get(topic);
    if (subject == null) {
      subject = strategy.apply(topic);
      known.put(topic, subject);
    }
    return subject;
  }

  /** Returns a strategy that needs no registry, given its name as a fallback. */
  private UnaryOperator<String> fixed(String type) {
    return switch (type.toUpperCase(Locale.ROOT)) {
      case "TOPIC" -> topic -> topic + "-value";
      case "RECORD" -> topic -> recordName;
      case "TOPIC_RECORD" -> topic -> topic + "-" + recordName;
      case "NONE" ->
          topic -> {
            throw new RegistryException(
                "No subject is associated with the topic %s, and %s is NONE"
                    .formatted(Text.quote(topic), FALLBACK));
          };
      default ->
          throw new ConfigException(FALLBACK, type, "use TOPIC, RECORD, TOPIC_RECORD or NONE");
    };
  }

  private static UnaryOperator<String> associated(
      RegistryClient registry, String cluster, UnaryOperator<String> fallback) {
    return topic -> {
      List<String> subjects = registry.associatedSubjects(cluster, topic);
      if (subjects.size() > 1) {
        throw new RegistryException(
            "Several subjects are associated with the topic %s: %s. Set %s to choose one."
                .formatted(
                    Text.quote(topic), subjects.stream().map(Text::quote).toList(), CLUSTER));
      }
      return subjects.isEmpty() ? fallback.apply(topic) : subjects.get(0);
    };
  }
}
