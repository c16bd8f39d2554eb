package io.coverstream.wire.confluent;

import io.coverstream.wire.SubjectNames;
import io.coverstream.wire.registry.RegistrySettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Spells out our settings for Confluent's classes, so that both serdes take them the same way. */
public final class ConfluentSettings {
  private static final String STRATEGIES = "io.confluent.kafka.serializers.subject.";

  /** Confluent's takes the prefix {@code schema.registry.} on its client's settings only. */
  private static final List<String> OF_THE_SERDE =
      List.of("auto.register.schemas", "use.latest.version", "normalize.schemas");

  private ConfluentSettings() {}

  public static Map<String, Object> forWriting(Map<String, ?> settings) {
    RegistrySettings parsed = new RegistrySettings(settings);
    Map<String, Object> all = new HashMap<>(settings);
    all.keySet().removeIf(key -> key.endsWith(".auth.credentials.source"));
    all.putAll(Map.ofEntries(parsed.credentialsSource()));
    OF_THE_SERDE.forEach(name -> parsed.text(name).ifPresent(value -> all.put(name, value)));
    parsed
        .text(SubjectNames.STRATEGY)
        .filter(name -> !(settings.get(SubjectNames.STRATEGY) instanceof Class))
        .ifPresent(
            name ->
                all.put(
                    SubjectNames.STRATEGY,
                    name.matches("(Topic|Record|TopicRecord|Associated)NameStrategy")
                        ? STRATEGIES + name
                        : name));
    // Its own time-outs of a minute would outlast a transaction.
    for (String timeout : List.of("http.connect.timeout.ms", "http.read.timeout.ms")) {
      if (parsed.text(timeout).isEmpty()) {
        all.put(timeout, "5000");
      }
    }
    // Records are fitted to a topic's schema once, so the serializer must not move to a later one.
    all.put("latest.cache.ttl.sec", "-1");
    return all;
  }

  /** A value is read as generic data in its writer's schema, which our own reader then takes. */
  public static Map<String, Object> forReading(Map<String, ?> settings) {
    Map<String, Object> all = forWriting(settings);
    all.keySet()
        .removeAll(
            List.of(
                "use.latest.version",
                "use.latest.with.metadata",
                "specific.avro.reader",
                "specific.avro.value.type",
                "schema.reflection",
                "avro.use.logical.type.converters"));
    return all;
  }
}
