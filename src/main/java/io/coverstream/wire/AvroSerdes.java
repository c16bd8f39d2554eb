package io.coverstream.wire;

import io.coverstream.avro.Change;
import io.coverstream.settings.Setting;
import io.coverstream.wire.confluent.ConfluentSerde;
import io.coverstream.wire.confluent.ReflectedConfluentClient;
import io.coverstream.wire.registry.RegistrySettings;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.Serde;

/**
 * Serdes for the values of Coverstream's topics: Avro, in Confluent's framing.
 *
 * <pre>{@code
 * Serde<Hyperedge> edges =
 *     AvroSerdes.of(Hyperedge.class, Map.of("schema.registry.url", "http://localhost:8081"));
 * }</pre>
 *
 * <p>A serde is thread-safe, needs no {@code configure}, and maps null to null. Decoded strings are
 * Avro's {@code Utf8}. It throws {@link BadRecordException} only when the record is at fault. It
 * waits out a registry outage for {@code coverstream.registry.wait.ms}, then throws {@link
 * RegistryException}.
 */
public final class AvroSerdes {
  private static final String SERDE = Setting.SERDE.key();

  private AvroSerdes() {}

  /**
   * Returns a serde, without yet calling the registry.
   *
   * @param type one of the classes in {@code io.coverstream.avro}
   * @param settings the registry's settings under Confluent's names; others are ignored
   * @throws ConfigException if a setting is missing or makes no sense
   */
  public static <T extends SpecificRecord> Serde<T> of(Class<T> type, Map<String, ?> settings) {
    Map<String, ?> own = type == Change.class ? withOwnSubject(settings) : settings;
    RegistrySettings parsed = new RegistrySettings(own);
    String choice = parsed.text(SERDE).orElse("builtin");
    return switch (choice) {
      case "builtin" -> new BuiltinSerde<>(RecordType.of(type), parsed);
      case "confluent" ->
          new ConfluentSerde<>(RecordType.of(type), parsed, new ReflectedConfluentClient(own));
      default -> throw new ConfigException(SERDE, choice, "use builtin or confluent");
    };
  }

  /**
   * Registers or looks up the schema for {@code topic} now, not at the first record.
   *
   * @param serde one that {@link #of} returned
   * @throws RegistryException if the registry is out of reach, lacks the schema or refuses it
   */
  public static void prepare(Serde<?> serde, String topic) {
    if (!(serde instanceof RecordSerde<?> ours)) {
      throw new IllegalArgumentException("The serde must come from AvroSerdes.of");
    }
    ours.writerFor(topic);
  }

  /** Changes share the edges' topic, whose own subject would refuse them as incompatible. */
  private static Map<String, ?> withOwnSubject(Map<String, ?> settings) {
    String strategy = new RegistrySettings(settings).text(SubjectNames.STRATEGY).orElse("");
    Map<String, Object> own = new HashMap<>(settings);
    if (!strategy.endsWith("RecordNameStrategy")) {
      own.keySet().removeIf(key -> key.endsWith(SubjectNames.STRATEGY));
      own.put(SubjectNames.STRATEGY, "TopicRecordNameStrategy");
    }
    return own;
  }
}
