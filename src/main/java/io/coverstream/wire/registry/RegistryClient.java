package io.coverstream.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.coverstream.core.engine.Text;
import io.coverstream.wire.RegistryException;
import io.coverstream.wire.registry.Patience.Outage;
import io.coverstream.wire.registry.Servers.Line;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/**
 * The few calls of Confluent's API that the serdes need. Thread-safe, and without a cache.
 *
 * <p>An empty result is the registry's own word. Anything else that is not an answer counts as an
 * outage, which is waited out and then thrown as {@link RegistryException}.
 */
public final class RegistryClient {
  private static final int PAGE = 1_000;
  private static final int MAX_LISTED = 100_000;
  private static final int MAX_REFERENCES = 1_000;
  private static final int MAX_EXPLANATION = 500;

  /** A schema under a subject. */
  public record Version(int id, RegisteredSchema schema) {}

  private final Servers servers;
  private final Patience patience;
  private volatile boolean knowsGuids;

  public RegistryClient(Settings settings) {
    this.servers = new Servers(settings);
    this.patience = new Patience(settings);
  }

  /** Registers the schema if it is new, and returns its id. */
  public int register(String subject, Schema schema, boolean normalize) {
    String path = subjectPath(subject) + "/versions?normalize=" + normalize;
    return ask(
        line -> {
          Reply reply = line.post(path, request(schema));
          throwIfRefused(reply, subject, schema);
          return id(reply);
        });
  }

  /** Returns the schema's id, if it is registered under the subject. */
  public Optional<Integer> idOf(String subject, Schema schema, boolean normalize) {
    String path = subjectPath(subject) + "?normalize=" + normalize;
    return ask(
        line -> {
          Reply reply = line.post(path, request(schema));
          throwIfRefused(reply, subject, schema);
          return reply.isNotFound() ? search(line, subject, schema) : Optional.of(id(reply));
        });
  }

  /**
   * A registry's own lookup can miss over spacing, a doc or {@code avro.java.string}, none of which
   * changes the bytes. So this takes the newest version with the same names and layout.
   */
  private Optional<Integer> search(Line line, String subject, Schema schema) throws Outage {
    String path = subjectPath(subject) + "/versions";
    Reply versions = line.get(path);
    if (versions.isNotFound()) {
      return Optional.empty();
    }
    if (versions.status() != 200 || !versions.body().isArray()) {
      throw versions.unexpected();
    }
    Optional<String> wanted = Optional.of(SchemaNormalization.toParsingForm(schema));
    for (int i = versions.body().size() - 1; i >= 0; i--) {
      Reply reply = line.get(path + "/" + versions.body().path(i).asInt());
      if (!reply.isNotFound()
          && withReferences(line, reply)
              .parse()
              .map(SchemaNormalization::toParsingForm)
              .equals(wanted)) {
        return Optional.of(id(reply));
      }
    }
    return Optional.empty();
  }

  public Optional<Version> latest(String subject) {
    return ask(
        line -> {
          Reply reply = line.get(subjectPath(subject) + "/versions/latest");
          return reply.isNotFound()
              ? Optional.empty()
              : Optional.of(new Version(id(reply), withReferences(line, reply)));
        });
  }

  /** Returns a writer's schema. The subject tells a registry with contexts where to look. */
  public Optional<RegisteredSchema> schema(SchemaId id, String subject) {
    String path =
        id instanceof SchemaId.Serial serial
            ? "/schemas/ids/" + serial.value() + "?subject=" + encode(subject)
            : "/schemas/guids/" + ((SchemaId.Guid) id).value();
    return ask(
        line -> {
          Reply reply = line.get(path);
          if (id instanceof SchemaId.Guid && !knowsGuids && lacksRoute(line, path, reply)) {
            return Optional.empty();
          }
          return reply.isNotFound() ? Optional.empty() : Optional.of(withReferences(line, reply));
        });
  }

  /** Pauses, then returns a writer's schema. */
  public Optional<RegisteredSchema> schemaAfter(Duration pause, SchemaId id, String subject) {
    Patience.pause(pause);
    return schema(id, subject);
  }

  /** Lists every id, in all contexts, or returns empty at once if that cannot be done for sure. */
  public Optional<SchemaListing> listing() {
    try {
      return servers.any(patience.firstTimeout(), RegistryClient::list);
    } catch (Outage e) {
      return Optional.empty();
    }
  }

  /**
   * Each page starts with the last entry of the one before. That shows that no entry slipped
   * between pages, and finds the end whatever size of page the registry allows.
   */
  private static Optional<SchemaListing> list(Line line) throws Outage {
    String path = "/schemas?subjectPrefix=" + encode(":*:") + "&deleted=true&limit=" + PAGE;
    Set<SchemaId> ids = new HashSet<>();
    boolean hasGuids = true;
    JsonNode last = null;
    for (int offset = 0; offset < MAX_LISTED; ) {
      Reply reply = line.get(path + "&offset=" + offset);
      JsonNode page = reply.body();
      if (reply.status() != 200 || !page.has(0) || (last != null && !last.equals(page.get(0)))) {
        return Optional.empty();
      }
      for (JsonNode entry : page) {
        if (!entry.path("id").isInt()) {
          return Optional.empty();
        }
        ids.add(new SchemaId.Serial(entry.path("id").intValue()));
        try {
          ids.add(new SchemaId.Guid(UUID.fromString(entry.path("guid").asText())));
        } catch (IllegalArgumentException e) {
          hasGuids = false;
        }
      }
      if (page.size() == 1) {
        // At the start, this could also be a registry that allows only one entry a page.
        return offset == 0
            ? Optional.empty()
            : Optional.of(new SchemaListing(ids, hasGuids, offset + 1));
      }
      last = page.get(page.size() - 1);
      offset += page.size() - 1;
    }
    return Optional.empty();
  }

  /**
   * Tells a registry that is older than GUIDs from a proxy whose registry is away. Both give a
   * plain 404, but the first answers for ids meanwhile.
   */
  private static boolean lacksRoute(Line line, String path, Reply reply) throws Outage {
    if (reply.status() != 404 || reply.isNotFound()) {
      return false;
    }
    Reply probe = line.get("/schemas/ids/" + Integer.MAX_VALUE);
    return (probe.isNotFound() || probe.body().has("schema")) && line.get(path).status() == 404;
  }

  private RegisteredSchema withReferences(Line line, Reply reply) throws Outage {
    JsonNode body = reply.with("schema");
    noteGuid(body);
    List<String> references = new ArrayList<>();
    collect(line, body, new HashSet<>(), references);
    return new RegisteredSchema(
        body.path("schemaType").asText(RegisteredSchema.AVRO),
        body.path("schema").asText(),
        references);
  }

  /** A reference that is gone is left out, and the schema then fails to parse. */
  private static void collect(Line line, JsonNode schema, Set<String> seen, List<String> texts)
      throws Outage {
    for (JsonNode reference : schema.path("references")) {
      String path =
          subjectPath(reference.path("subject").asText())
              + "/versions/"
              + reference.path("version").asInt();
      if (seen.size() < MAX_REFERENCES && seen.add(path)) {
        Reply reply = line.get(path + "?deleted=true");
        if (!reply.isNotFound()) {
          collect(line, reply.with("schema"), seen, texts);
          texts.add(reply.body().path("schema").asText());
        }
      }
    }
  }

  private int id(Reply reply) throws Outage {
    JsonNode body = reply.with("id");
    if (!body.path("id").isInt()) {
      throw reply.unexpected();
    }
    noteGuid(body);
    return body.path("id").intValue();
  }

  private void noteGuid(JsonNode body) {
    if (body.hasNonNull("guid")) {
      knowsGuids = true;
    }
  }

  private static void throwIfRefused(Reply reply, String subject, Schema schema) {
    if (reply.status() == 409 || reply.status() == 422) {
      String explanation = reply.body().path("message").asText();
      throw new RegistryException(
          "The schema registry refuses schemas/"
              + schema.getName()
              + ".avsc under the subject "
              + Text.quote(subject)
              + (reply.status() == 409 ? ", as incompatible with what is there: " : ": ")
              + Text.printable(
                  explanation.substring(0, Math.min(explanation.length(), MAX_EXPLANATION))));
    }
  }

  private <T> T ask(Servers.Talk<T> talk) {
    return patience.await(timeout -> servers.any(timeout, talk));
  }

  private static JsonNode request(Schema schema) {
    return JsonNodeFactory.instance.objectNode().put("schema", schema.toString());
  }

  private static String subjectPath(String subject) {
    return "/subjects/" + encode(subject);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
