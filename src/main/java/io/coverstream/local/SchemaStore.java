package io.coverstream.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.coverstream.local.RegistryFile.Entry;
import io.coverstream.local.RegistryFile.Reference;
import io.coverstream.local.RegistryFile.Version;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/** The rules of a registry. A change is on disk before it is seen. Not thread-safe. */
final class SchemaStore {
  /** A schema that a client sent. */
  record Draft(String text, List<Reference> references) {}

  private final DataDirectory directory;
  private RegistryFile state;

  SchemaStore(DataDirectory directory) {
    this.directory = directory;
    this.state = RegistryFile.read(directory);
  }

  Entry schema(int id) {
    if (id < 1 || id > state.schemas().size()) {
      throw schemaNotFound();
    }
    return state.schemas().get(id - 1);
  }

  Entry schema(String guid) {
    return state.schemas().stream()
        .filter(entry -> entry.guid().equalsIgnoreCase(guid))
        .findFirst()
        .orElseThrow(SchemaStore::schemaNotFound);
  }

  List<Version> versions(boolean deletedToo) {
    return state.versions().stream().filter(v -> deletedToo || !v.deleted()).toList();
  }

  /** Returns a subject's versions, oldest first; perhaps none. */
  List<Version> history(String subject, boolean deletedToo) {
    return versions(deletedToo).stream().filter(v -> v.subject().equals(subject)).toList();
  }

  /** Returns the versions of a subject that must exist. */
  List<Version> subject(String subject, boolean deletedToo) {
    List<Version> history = history(subject, deletedToo);
    if (history.isEmpty()) {
      throw new ApiError(ApiError.SUBJECT_NOT_FOUND, "Subject '" + subject + "' not found.");
    }
    return history;
  }

  /** Returns one version, where -1 means the latest. */
  Version version(String subject, int number, boolean deletedToo) {
    return subject(subject, deletedToo).stream()
        .filter(v -> number == -1 || v.version() == number)
        .reduce((earlier, later) -> later)
        .orElseThrow(
            () -> new ApiError(ApiError.VERSION_NOT_FOUND, "Version " + number + " not found."));
  }

  /** Returns a reference to store. The version -1 is replaced by today's latest. */
  Reference reference(String name, String subject, int number) {
    try {
      return new Reference(
          name, subject, number == -1 ? version(subject, number, false).version() : number);
    } catch (ApiError e) {
      throw invalid(e);
    }
  }

  Version lookUp(String subject, Draft draft) {
    List<Version> history = subject(subject, false);
    return find(draft)
        .flatMap(entry -> among(history, entry))
        .orElseThrow(SchemaStore::schemaNotFound);
  }

  Version register(String subject, Draft draft) {
    List<Version> live = history(subject, false);
    Optional<Entry> known = find(draft);
    Optional<Version> same = known.flatMap(entry -> among(live, entry));
    if (same.isPresent()) {
      return same.get();
    }
    List<String> objections = objections(subject, draft, live);
    if (!objections.isEmpty()) {
      throw new ApiError(
          ApiError.INCOMPATIBLE,
          "The schema is incompatible with an earlier one of '" + subject + "': " + objections);
    }
    List<Entry> schemas = new ArrayList<>(state.schemas());
    if (known.isEmpty()) {
      String text = canonical(draft);
      UUID guid = UUID.nameUUIDFromBytes((text + draft.references).getBytes(UTF_8));
      schemas.add(new Entry(schemas.size() + 1, guid.toString(), text, draft.references));
    }
    int id = known.map(Entry::id).orElse(schemas.size());
    Version version = new Version(subject, history(subject, true).size() + 1, id, false);
    List<Version> versions = new ArrayList<>(state.versions());
    versions.add(version);
    save(state.withSchemas(schemas, versions));
    return version;
  }

  List<String> objections(String subject, Draft draft, List<Version> earlier) {
    List<Schema> schemas =
        earlier.stream()
            .map(version -> schema(version.id()))
            .map(entry -> parse(new Draft(entry.schema(), entry.references()), false))
            .toList();
    return level(subject).orElse(level()).objections(parse(draft, true), schemas);
  }

  /**
   * Takes versions out of their subjects. Their ids still resolve, so old records stay readable.
   */
  void delete(List<Version> doomed) {
    List<Version> versions =
        state.versions().stream()
            .map(v -> doomed.contains(v) ? new Version(v.subject(), v.version(), v.id(), true) : v)
            .toList();
    save(state.withSchemas(state.schemas(), versions));
  }

  Compatibility level() {
    return state.compatibility();
  }

  Optional<Compatibility> level(String subject) {
    return Optional.ofNullable(state.subjectCompatibility().get(subject));
  }

  void setLevel(Compatibility level) {
    save(state.withLevels(level, state.subjectCompatibility()));
  }

  void setLevel(String subject, Compatibility level) {
    Map<String, Compatibility> levels = new TreeMap<>(state.subjectCompatibility());
    levels.put(subject, level);
    save(state.withLevels(level(), levels));
  }

  private Optional<Entry> find(Draft draft) {
    String text = canonical(draft);
    return state.schemas().stream()
        .filter(entry -> entry.schema().equals(text) && entry.references().equals(draft.references))
        .findFirst();
  }

  private static Optional<Version> among(List<Version> versions, Entry entry) {
    return versions.stream().filter(version -> version.id() == entry.id()).findFirst();
  }

  /** Avro's rendering, which settles spacing and key order, but would inline any references. */
  private String canonical(Draft draft) {
    Schema schema = parse(draft, false);
    return draft.references.isEmpty() ? schema.toString() : draft.text;
  }

  /**
   * As in Confluent's registry, a new schema must have valid defaults, ASCII names and references
   * that are not deleted. One that is stored already stays usable without them.
   */
  private Schema parse(Draft draft, boolean isNew) {
    try {
      Schema.Parser parser =
          new Schema.Parser(isNew ? NameValidator.STRICT_VALIDATOR : NameValidator.UTF_VALIDATOR)
              .setValidateDefaults(isNew);
      Set<Entry> referenced = new LinkedHashSet<>();
      collect(draft.references, !isNew, new HashSet<>(), referenced);
      referenced.forEach(entry -> parser.parse(entry.schema()));
      return parser.parse(draft.text);
    } catch (RuntimeException | StackOverflowError e) {
      throw invalid(e);
    }
  }

  /** Where several references have one name, the first decides the version. */
  private void collect(
      List<Reference> references, boolean deletedToo, Set<String> names, Set<Entry> found) {
    for (Reference reference : references) {
      Entry entry = schema(version(reference.subject(), reference.version(), deletedToo).id());
      if (names.add(reference.name().isEmpty() ? entry.guid() : reference.name())) {
        collect(entry.references(), deletedToo, names, found);
        found.add(entry);
      }
    }
  }

  private static ApiError invalid(Throwable cause) {
    return new ApiError(ApiError.INVALID_SCHEMA, "Invalid schema: " + cause.getMessage());
  }

  private void save(RegistryFile next) {
    try {
      next.write(directory);
    } catch (IOException e) {
      throw new ApiError(ApiError.STORE_FAILED, "Cannot save the schemas: " + e);
    }
    state = next;
  }

  private static ApiError schemaNotFound() {
    return new ApiError(ApiError.SCHEMA_NOT_FOUND, "Schema not found");
  }
}
