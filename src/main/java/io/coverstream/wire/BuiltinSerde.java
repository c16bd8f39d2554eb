package io.coverstream.wire;

import io.coverstream.wire.decode.RecordReader;
import io.coverstream.wire.registry.RegistryClient;
import io.coverstream.wire.registry.RegistrySettings;
import io.coverstream.wire.registry.SchemaId;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** The serde that uses our own registry client. Thread-safe. */
final class BuiltinSerde<T extends SpecificRecord> extends RecordSerde<T> {
  private final RecordType<T> type;
  private final RegistryClient registry;
  private final SubjectNames subjects;
  private final boolean autoRegister;
  private final boolean useLatest;
  private final boolean normalize;

  @SuppressWarnings("ThreadLocalUsage") // A finder belongs to one thread and one registry.
  private final ThreadLocal<SchemaFinder> finders;

  BuiltinSerde(RecordType<T> type, RegistrySettings settings) {
    RegistryClient client = new RegistryClient(settings);
    this.type = type;
    this.registry = client;
    this.subjects = new SubjectNames(settings, type.schema().getFullName(), client);
    this.autoRegister = settings.flag("auto.register.schemas", true);
    this.useLatest = settings.flag("use.latest.version", false);
    this.normalize = settings.flag("normalize.schemas", false);
    this.finders = ThreadLocal.withInitial(() -> new SchemaFinder(client));
  }

  @Override
  protected ValueReader<T> newReader(String topic, SchemaId id) {
    RecordReader<T> reader =
        finders
            .get()
            .find(id, subjects.of(topic))
            .map(found -> RecordReader.of(type, found))
            .orElseThrow(() -> unknownSchema(id));
    warnOnceOfAMissingId(topic, id, reader);
    return (headers, bytes, start) -> reader.read(bytes, start);
  }

  @Override
  protected ValueWriter<T> newWriter(String topic) {
    RecordWriter writer = writerOf(subjects.of(topic));
    return (headers, record) -> writer.write(record);
  }

  private RecordWriter writerOf(String subject) {
    Schema ours = type.schema();
    if (autoRegister) {
      return writer(registry.register(subject, ours, normalize), subject, ours);
    }
    if (!useLatest) {
      // After an upgrade, the subject may have only the schema of the release before.
      for (Schema version : type.versions()) {
        Optional<Integer> id = registry.idOf(subject, version, normalize);
        if (id.isPresent()) {
          return writer(id.get(), subject, version);
        }
      }
      throw RegisteredLayout.unregistered(type, subject);
    }
    RegistryClient.Version latest =
        registry.latest(subject).orElseThrow(() -> RegisteredLayout.unregistered(type, subject));
    return writer(
        latest.id(),
        subject,
        latest.schema().parse().orElseThrow(() -> RegisteredLayout.unfit(type, subject)));
  }

  private RecordWriter writer(int id, String subject, Schema registered) {
    return new RecordWriter(id, new RegisteredLayout(type, subject, registered));
  }
}
