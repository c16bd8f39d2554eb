package io.coverstream.wire;

import io.coverstream.core.names.Text;
import io.coverstream.wire.registry.RegisteredSchema;
import io.coverstream.wire.registry.RegistryClient;
import io.coverstream.wire.registry.RegistrySettings;
import io.coverstream.wire.registry.SchemaId;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The serde that uses our own registry client. Thread-safe. */
final class BuiltinSerde<T extends SpecificRecord> extends RecordSerde<T> {
  static final String STRATEGY = "value.subject.name.strategy";
  private static final int MAX_READERS = 1_000;

  /** An id alone is not enough: a registry with contexts resolves it by subject. */
  private record Source(String topic, SchemaId id) {}

  private final RecordType<T> type;
  private final RegistryClient registry;
  private final UnaryOperator<String> subjectOfTopic;
  private final boolean autoRegister;
  private final boolean useLatest;
  private final boolean normalize;
  private final Map<String, RecordWriter> writers = new ConcurrentHashMap<>();
  private final Map<Source, RecordReader<T>> readers = new ConcurrentHashMap<>();

  @SuppressWarnings("ThreadLocalUsage") // A finder belongs to one thread and one registry.
  private final ThreadLocal<SchemaFinder> finders;

  BuiltinSerde(RecordType<T> type, RegistrySettings settings) {
    RegistryClient client = new RegistryClient(settings);
    this.type = type;
    this.registry = client;
    this.subjectOfTopic = strategy(settings, type.schema().getFullName());
    this.autoRegister = settings.flag("auto.register.schemas", true);
    this.useLatest = settings.flag("use.latest.version", false);
    this.normalize = settings.flag("normalize.schemas", false);
    this.finders = ThreadLocal.withInitial(() -> new SchemaFinder(client));
  }

  private static UnaryOperator<String> strategy(RegistrySettings settings, String recordName) {
    String name = settings.text(STRATEGY).orElse("TopicNameStrategy");
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "TopicNameStrategy" -> topic -> topic + "-value";
      case "RecordNameStrategy" -> topic -> recordName;
      case "TopicRecordNameStrategy" -> topic -> topic + "-" + recordName;
      default ->
          throw new ConfigException(
              STRATEGY,
              name,
              "use TopicNameStrategy, RecordNameStrategy or TopicRecordNameStrategy");
    };
  }

  @Override
  void prepare(String topic) {
    writerFor(topic);
  }

  @Override
  byte[] write(String topic, @Nullable Headers headers, T record) {
    if (headers != null && headers.lastHeader(InputHeaders.VALUE_SCHEMA) != null) {
      // Left over from another record, it would win over our prefix in every reader.
      headers.remove(InputHeaders.VALUE_SCHEMA);
    }
    return writerFor(topic).write(record);
  }

  @Override
  T read(String topic, @Nullable Headers headers, byte[] bytes) {
    SchemaIdFrame frame = SchemaIdFrame.of(headers, bytes);
    Source source = new Source(topic, frame.schemaId());
    RecordReader<T> reader = readers.get(source);
    if (reader == null) {
      reader = newReader(source);
      if (readers.size() >= MAX_READERS) {
        readers.clear();
      }
      readers.put(source, reader);
    }
    return reader.read(bytes, frame.start());
  }

  private RecordReader<T> newReader(Source source) {
    return finders
        .get()
        .find(source.id, subjectOfTopic.apply(source.topic))
        .map(found -> RecordReader.of(type, found))
        .orElseThrow(
            () ->
                new BadRecordException(
                    Reason.UNKNOWN_SCHEMA, "the registry has no schema with " + source.id));
  }

  private RecordWriter writerFor(String topic) {
    // Not computeIfAbsent: a thread that waits for the registry must not hold a lock.
    RecordWriter writer = writers.get(topic);
    if (writer == null) {
      writer = newWriter(subjectOfTopic.apply(topic));
      writers.put(topic, writer);
    }
    return writer;
  }

  private RecordWriter newWriter(String subject) {
    Schema ours = type.schema();
    if (autoRegister) {
      return new RecordWriter(registry.register(subject, ours, normalize), type, ours);
    }
    if (!useLatest) {
      // After an upgrade, the subject may have only the schema of the release before.
      for (Schema version : type.versions()) {
        Optional<Integer> id = registry.idOf(subject, version, normalize);
        if (id.isPresent()) {
          return new RecordWriter(id.get(), type, version);
        }
      }
      throw unregistered(subject);
    }
    RegistryClient.Version latest =
        registry.latest(subject).orElseThrow(() -> unregistered(subject));
    return new RecordWriter(latest.id(), type, readerOfOurs(subject, latest.schema()));
  }

  private Schema readerOfOurs(String subject, RegisteredSchema latest) {
    return latest
        .parse()
        .filter(
            schema ->
                SchemaCompatibility.checkReaderWriterCompatibility(schema, type.schema()).getType()
                    == SchemaCompatibilityType.COMPATIBLE)
        .orElseThrow(
            () ->
                new RegistryException(
                    "use.latest.version is true, but the latest schema of the subject "
                        + Text.quote(subject)
                        + " cannot hold a "
                        + type.schema().getName()));
  }

  private RegistryException unregistered(String subject) {
    return new RegistryException(
        "auto.register.schemas is false, and the subject "
            + Text.quote(subject)
            + " lacks our schema. Register schemas/"
            + type.schema().getName()
            + ".avsc under it.");
  }
}
