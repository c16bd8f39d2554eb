package io.coverstream.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Settings;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.SchemaFinder;
import io.coverstream.wire.registry.RegisteredSchema;
import io.coverstream.wire.registry.RegistryClient;
import io.coverstream.wire.registry.RegistrySettings;
import io.coverstream.wire.registry.SchemaId;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;

/** Finds the parser for a schema id, and waits while the registry is away. Thread-safe. */
final class SourceSchemas {
  private static final int MAX_CACHED = 1_000;

  /** Reads bytes from {@code start} to their end. {@code place} names them in a message. */
  interface Parser {
    JsonNode parse(byte[] bytes, int start, String place);
  }

  private record Source(SchemaId id, String subject) {}

  private final Map<Source, Parser> parsers = new ConcurrentHashMap<>();

  @SuppressWarnings("ThreadLocalUsage") // A finder belongs to one thread and one registry.
  private final ThreadLocal<SchemaFinder> finders;

  SourceSchemas(Settings settings) {
    RegistryClient registry = new RegistryClient(new RegistrySettings(settings.given()));
    finders = ThreadLocal.withInitial(() -> new SchemaFinder(registry));
  }

  Parser parser(SchemaId id, String subject) {
    Source source = new Source(id, subject);
    // Not computeIfAbsent: a thread that waits for the registry must not hold a lock.
    Parser parser = parsers.get(source);
    if (parser == null) {
      Optional<RegisteredSchema> found = finders.get().find(id, subject);
      if (found.isEmpty()) {
        return refusing(Reason.UNKNOWN_SCHEMA, id, "which the registry does not have");
      }
      parser = parserOf(id, found.get());
      if (parsers.size() >= MAX_CACHED) {
        parsers.clear();
      }
      parsers.put(source, parser);
    }
    return parser;
  }

  private static Parser parserOf(SchemaId id, RegisteredSchema registered) {
    if (registered.type().equals("JSON")) {
      return JsonTree::read;
    } else if (!registered.isAvro()) {
      String type = Text.quote(registered.type());
      return refusing(
          Reason.WRONG_TYPE, id, "of type " + type + "; the bridge reads Avro and JSON");
    }
    Schema schema = registered.parse().orElse(null);
    return schema == null
        ? refusing(Reason.WRONG_TYPE, id, "which is not a valid Avro schema")
        : (bytes, start, place) -> AvroTree.read(schema, bytes, start, place);
  }

  private static Parser refusing(Reason reason, SchemaId id, String fault) {
    return (bytes, start, place) -> {
      throw new BadRecordException(reason, place + " names the schema with " + id + ", " + fault);
    };
  }
}
