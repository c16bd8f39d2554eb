package io.coverstream.wire.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.coverstream.core.names.Text;
import io.coverstream.wire.RegistryException;
import io.coverstream.wire.registry.RegistryEndpoints.Connection;
import io.coverstream.wire.registry.RegistryRetry.Outage;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
  private static final String CONTEXT = ":.";
  private static final int PAGE = 1_000;
  private static final int MAX_LISTED = 100_000;
  private static final int MAX_REFERENCES = 1_000;
  private static final int MAX_EXPLANATION = 500;

  /** A schema under a subject. */
  public record Version(int id, RegisteredSchema schema) {}

  private final RegistryEndpoints servers;
  private final RegistryRetry retry;
  private volatile boolean knowsGuids;

  public RegistryClient(RegistrySettings settings) {
    this.servers = new RegistryEndpoints(settings);
    this.retry = new RegistryRetry(settings);
  }

  /** Registers the schema if it is new, and returns its id. */
  public int register(String subject, Schema schema, boolean normalize) {
    String path = subjectPath(subject) + "/versions?normalize=" + normalize;
    return ask(
        connection -> {
          RegistryResponse response = connection.post(path, request(schema));
          throwIfRefused(response, subject, schema);
          return id(response);
        });
  }

  /** Returns the schema's id, if it is registered under the subject. */
  public Optional<Integer> idOf(String subject, Schema schema, boolean normalize) {
    String path = subjectPath(subject) + "?normalize=" + normalize;
    return ask(
        connection -> {
          RegistryResponse response = connection.post(path, request(schema));
          throwIfRefused(response, subject, schema);
          return response.isNotFound()
              ? search(connection, subject, schema)
              : Optional.of(id(response));
        });
  }

  /**
   * A registry's own lookup can miss over spacing, a doc or {@code avro.java.string}, none of which
   * changes the bytes. So this takes the newest version with the same names and layout.
   */
  private Optional<Integer> search(Connection connection, String subject, Schema schema)
      throws Outage {
    String path = subjectPath(subject) + "/versions";
    RegistryResponse versions = connection.get(path);
    if (versions.isNotFound()) {
      return Optional.empty();
    }
    if (versions.status() != 200 || !versions.body().isArray()) {
      throw versions.unexpected();
    }
    Optional<String> wanted = Optional.of(SchemaNormalization.toParsingForm(schema));
    for (int i = versions.body().size() - 1; i >= 0; i--) {
      RegistryResponse response = connection.get(path + "/" + versions.body().path(i).asInt());
      if (!response.isNotFound()
          && withReferences(connection, response, subject)
              .parse()
              .map(SchemaNormalization::toParsingForm)
              .equals(wanted)) {
        return Optional.of(id(response));
      }
    }
    return Optional.empty();
  }

  public Optional<Version> latest(String subject) {
    return ask(
        connection -> {
          RegistryResponse response = connection.get(subjectPath(subject) + "/versions/latest");
          return response.isNotFound()
              ? Optional.empty()
              : Optional.of(
                  new Version(id(response), withReferences(connection, response, subject)));
        });
  }

  /**
   * Returns the subjects that are associated with a topic's values. A registry that is older than
   * associations has none.
   *
   * @param cluster the id of the topic's Kafka cluster, or "-" for any
   */
  public List<String> associatedSubjects(String cluster, String topic) {
    String path =
        "/associations/resources/%s/%s?resourceType=topic&associationType=value"
            .formatted(encode(cluster), encode(topic));
    return ask(
        connection -> {
          RegistryResponse response = connection.get(path);
          if (response.isNotFound() || lacksRoute(connection, path, response)) {
            return List.of();
          } else if (response.status() != 200 || !response.body().isArray()) {
            throw response.unexpected();
          }
          List<String> subjects = new ArrayList<>();
          response.body().forEach(found -> subjects.add(found.path("subject").asText()));
          return subjects;
        });
  }

  /** Returns a writer's schema. The subject tells a registry with contexts where to look. */
  public Optional<RegisteredSchema> schema(SchemaId id, String subject) {
    String path =
        id instanceof SchemaId.Serial serial
            ? "/schemas/ids/" + serial.value() + "?subject=" + encode(subject)
            : "/schemas/guids/" + ((SchemaId.Guid) id).value();
    return ask(
        connection -> {
          RegistryResponse response = connection.get(path);
          if (id instanceof SchemaId.Guid
              && !knowsGuids
              && lacksRoute(connection, path, response)) {
            return Optional.empty();
          }
          return response.isNotFound()
              ? Optional.empty()
              : Optional.of(withReferences(connection, response, subject));
        });
  }

  /** Pauses, then returns a writer's schema. */
  public Optional<RegisteredSchema> schemaAfter(Duration pause, SchemaId id, String subject) {
    RegistryRetry.pause(pause);
    return schema(id, subject);
  }

  /** Lists every id, in all contexts, or returns empty at once if that cannot be done for sure. */
  public Optional<SchemaListing> listing() {
    try {
      return servers.any(retry.firstTimeout(), RegistryClient::list);
    } catch (Outage e) {
      return Optional.empty();
    }
  }

  /**
   * Each page starts with the last entry of the one before. That shows that no entry slipped
   * between pages, and finds the end whatever size of page the registry allows.
   */
  private static Optional<SchemaListing> list(Connection connection) throws Outage {
    String path = "/schemas?subjectPrefix=" + encode(":*:") + "&deleted=true&limit=" + PAGE;
    Set<SchemaId> ids = new HashSet<>();
    boolean hasGuids = true;
    JsonNode last = null;
    for (int offset = 0; offset < MAX_LISTED; ) {
      RegistryResponse response = connection.get(path + "&offset=" + offset);
      JsonNode page = response.body();
      if (response.status() != 200 || !page.has(0) || (last != null && !last.equals(page.get(0)))) {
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
   * Tells a registry that is older than a route from a proxy whose registry is away. Both give a
   * plain 404, but the first answers for ids meanwhile.
   */
  private static boolean lacksRoute(Connection connection, String path, RegistryResponse response)
      throws Outage {
    if (response.status() != 404 || response.isNotFound()) {
      return false;
    }
    RegistryResponse probe = connection.get("/schemas/ids/" + Integer.MAX_VALUE);
    return (probe.isNotFound() || probe.body().has("schema"))
        && connection.get(path).status() == 404;
  }

  /** The subject that was asked for stands in if the answer names none, as for a GUID. */
  private RegisteredSchema withReferences(
      Connection connection, RegistryResponse response, String asked) throws Outage {
    JsonNode body = response.with("schema");
    noteGuid(body);
    Map<String, String> references = new LinkedHashMap<>();
    collect(connection, body, body.path("subject").asText(asked), new HashSet<>(), references);
    return new RegisteredSchema(
        body.path("schemaType").asText(RegisteredSchema.AVRO),
        body.path("schema").asText(),
        List.copyOf(references.values()));
  }

  /**
   * Adds the texts of a schema's references, by their paths. Where several references have one
   * name, the first decides the version, as it does for Confluent's writers. A reference that is
   * gone is left out, and the schema then fails to parse.
   */
  private static void collect(
      Connection connection,
      JsonNode schema,
      String parent,
      Set<String> names,
      Map<String, String> texts)
      throws Outage {
    for (JsonNode reference : schema.path("references")) {
      String subject = inContextOf(parent, reference.path("subject").asText());
      String path = subjectPath(subject) + "/versions/" + reference.path("version").asInt();
      String name = reference.path("name").asText();
      if (names.size() < MAX_REFERENCES && names.add(name.isEmpty() ? path : name)) {
        RegistryResponse response = connection.get(path + "?deleted=true");
        if (!response.isNotFound()) {
          collect(connection, response.with("schema"), subject, names, texts);
          texts.putIfAbsent(path, response.body().path("schema").asText());
        }
      }
    }
  }

  /** A subject in a context is {@code :.context:subject}. One without is in its parent's. */
  private static String inContextOf(String parent, String subject) {
    return parent.startsWith(CONTEXT) && !subject.startsWith(CONTEXT)
        ? parent.substring(0, parent.indexOf(':', 1) + 1) + subject
        : subject;
  }

  private int id(RegistryResponse response) throws Outage {
    JsonNode body = response.with("id");
    if (!body.path("id").isInt()) {
      throw response.unexpected();
    }
    noteGuid(body);
    return body.path("id").intValue();
  }

  private void noteGuid(JsonNode body) {
    if (body.hasNonNull("guid")) {
      knowsGuids = true;
    }
  }

  private static void throwIfRefused(RegistryResponse response, String subject, Schema schema) {
    if (response.status() == 409 || response.status() == 422) {
      String explanation = response.body().path("message").asText();
      throw new RegistryException(
          "The schema registry refuses schemas/"
              + schema.getName()
              + ".avsc under the subject "
              + Text.quote(subject)
              + (response.status() == 409 ? ", as incompatible with what is there: " : ": ")
              + Text.printable(
                  explanation.substring(0, Math.min(explanation.length(), MAX_EXPLANATION))));
    }
  }

  private <T> T ask(RegistryEndpoints.Exchange<T> exchange) {
    return retry.await(timeout -> servers.any(timeout, exchange));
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
