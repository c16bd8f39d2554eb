package io.coverstream.local;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.coverstream.local.RegistryFile.Entry;
import io.coverstream.local.RegistryFile.Reference;
import io.coverstream.local.RegistryFile.Version;
import io.coverstream.local.SchemaStore.Draft;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The routes of Confluent's REST API that clients and common tools use, for Avro schemas. */
final class RegistryApi {
  private static final String ALL_CONTEXTS = ":*:";

  /** A request, with its path split and decoded. */
  record Request(String method, List<String> path, Map<String, String> query, JsonNode body) {
    boolean flag(String name) {
      return Boolean.parseBoolean(query.get(name));
    }

    /** Returns the path's segment at {@code index}. */
    String at(int index) {
      return path.get(index);
    }
  }

  private record Route(String method, List<String> pattern, Function<Request, Object> action) {
    boolean matches(List<String> path) {
      boolean same = path.size() == pattern.size();
      for (int i = 0; same && i < path.size(); i++) {
        same = pattern.get(i).equals("*") || pattern.get(i).equals(path.get(i));
      }
      return same;
    }
  }

  private final SchemaStore store;
  private final List<Route> routes = new ArrayList<>();

  RegistryApi(SchemaStore store) {
    this.store = store;
    on("GET", "", r -> Map.of());
    on("GET", "mode", r -> Map.of("mode", "READWRITE"));
    on("GET", "schemas", this::list);
    on("GET", "schemas/types", r -> List.of("AVRO"));
    on("GET", "schemas/ids/*", r -> describe(byId(r)));
    on("GET", "schemas/ids/*/schema", r -> new RawValue(byId(r).schema()));
    on("GET", "schemas/ids/*/subjects", r -> uses(r).map(Version::subject).distinct().toList());
    on("GET", "schemas/ids/*/versions", r -> uses(r).map(RegistryApi::place).toList());
    on("GET", "schemas/guids/*", r -> describe(store.schema(r.at(2))));
    on("GET", "subjects", r -> selected(r).map(Version::subject).distinct().toList());
    on("POST", "subjects/*", r -> describe(store.lookUp(r.at(1), draft(r))));
    on("DELETE", "subjects/*", r -> delete(store.subject(r.at(1), r.flag("permanent"))));
    on("GET", "subjects/*/versions", r -> numbers(store.subject(r.at(1), r.flag("deleted"))));
    on("POST", "subjects/*/versions", r -> describe(store.register(r.at(1), draft(r))));
    on("GET", "subjects/*/versions/*", r -> describe(version(r, 1)));
    on("GET", "subjects/*/versions/*/schema", r -> new RawValue(text(version(r, 1))));
    on("DELETE", "subjects/*/versions/*", r -> delete(List.of(version(r, 1))).get(0));
    on("POST", "compatibility/subjects/*/versions", r -> check(r, store.history(r.at(2), false)));
    on("POST", "compatibility/subjects/*/versions/*", this::checkAgainstOne);
    on("GET", "config", r -> Map.of("compatibilityLevel", store.level()));
    on("GET", "config/*", r -> Map.of("compatibilityLevel", subjectLevel(r)));
    on("PUT", "config", this::setLevel);
    on("PUT", "config/*", this::setLevel);
  }

  private void on(String method, String pattern, Function<Request, Object> action) {
    routes.add(new Route(method, segments(pattern), action));
  }

  static List<String> segments(String path) {
    return Arrays.stream(path.split("/", -1)).filter(segment -> !segment.isEmpty()).toList();
  }

  /** Returns what to send as JSON, or throws {@link ApiError}. */
  synchronized Object answer(Request request) {
    List<Route> here = routes.stream().filter(route -> route.matches(request.path)).toList();
    for (Route route : here) {
      if (route.method.equals(request.method)) {
        return route.action.apply(request);
      }
    }
    throw here.isEmpty()
        ? new ApiError(404, "HTTP 404 Not Found")
        : new ApiError(405, "HTTP 405 Method Not Allowed");
  }

  private Object list(Request request) {
    int offset = number(request.query.getOrDefault("offset", "0"), 400);
    int limit = number(request.query.getOrDefault("limit", "-1"), 400);
    return selected(request)
        .filter(
            v ->
                !request.flag("latestOnly")
                    || v.equals(store.version(v.subject(), -1, request.flag("deleted"))))
        .skip(Math.max(0, offset))
        .limit(limit > 0 ? limit : Long.MAX_VALUE)
        .map(this::describe)
        .toList();
  }

  private Stream<Version> selected(Request request) {
    String prefix = request.query.getOrDefault("subjectPrefix", "").replace(ALL_CONTEXTS, "");
    return store.versions(request.flag("deleted")).stream()
        .filter(version -> version.subject().startsWith(prefix))
        .sorted(Comparator.comparing(Version::subject));
  }

  private Entry byId(Request request) {
    return store.schema(number(request.at(2), 404));
  }

  private Stream<Version> uses(Request request) {
    int id = byId(request).id();
    return selected(request).filter(version -> version.id() == id);
  }

  /** Reads {@code SUBJECT/versions/VERSION}, from the path's segment at {@code index}. */
  private Version version(Request request, int index) {
    String name = request.at(index + 2);
    int number = name.equals("latest") ? -1 : number(name, ApiError.INVALID_VERSION);
    if (number < 1 && number != -1) {
      throw new ApiError(ApiError.INVALID_VERSION, "A version is 'latest' or a number from 1");
    }
    return store.version(
        request.at(index), number, request.flag("deleted") || request.flag("permanent"));
  }

  private List<Integer> delete(List<Version> versions) {
    store.delete(versions);
    return numbers(versions);
  }

  private Object checkAgainstOne(Request request) {
    boolean first = request.at(4).equals("latest") && store.history(request.at(2), false).isEmpty();
    return check(request, first ? List.of() : List.of(version(request, 2)));
  }

  private Object check(Request request, List<Version> earlier) {
    List<String> objections = store.objections(request.at(2), draft(request), earlier);
    return Map.of("is_compatible", objections.isEmpty(), "messages", objections);
  }

  private Compatibility subjectLevel(Request request) {
    if (request.flag("defaultToGlobal")) {
      return store.level(request.at(1)).orElse(store.level());
    }
    return store
        .level(request.at(1))
        .orElseThrow(
            () -> new ApiError(ApiError.NO_SUBJECT_COMPATIBILITY, "The subject has no level"));
  }

  private Object setLevel(Request request) {
    Compatibility level;
    try {
      level =
          Compatibility.valueOf(
              request.body.path("compatibility").asText().toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new ApiError(
          ApiError.INVALID_COMPATIBILITY, "Use one of " + Arrays.toString(Compatibility.values()));
    }
    if (request.path.size() == 1) {
      store.setLevel(level);
    } else {
      store.setLevel(request.at(1), level);
    }
    return Map.of("compatibility", level);
  }

  private Draft draft(Request request) {
    JsonNode body = request.body;
    if (!body.path("schemaType").asText("AVRO").equals("AVRO")) {
      throw new ApiError(ApiError.INVALID_SCHEMA, "This registry holds Avro schemas only");
    }
    if (!body.path("schema").isTextual()) {
      throw new ApiError(ApiError.INVALID_SCHEMA, "The field 'schema' must be a string");
    }
    List<Reference> references = new ArrayList<>();
    for (JsonNode reference : body.path("references")) {
      int version = reference.path("version").asInt();
      if (version < 1 && version != -1) {
        throw new ApiError(
            ApiError.INVALID_SCHEMA, "A reference needs a version from 1, or -1 for the latest");
      }
      references.add(
          store.reference(
              reference.path("name").asText(), reference.path("subject").asText(), version));
    }
    return new Draft(body.path("schema").asText(), references);
  }

  private String text(Version version) {
    return store.schema(version.id()).schema();
  }

  private Map<String, Object> describe(Version version) {
    Map<String, Object> fields = new LinkedHashMap<>(place(version));
    fields.put("id", version.id());
    fields.putAll(describe(store.schema(version.id())));
    return fields;
  }

  private static Map<String, Object> describe(Entry entry) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("guid", entry.guid());
    fields.put("schemaType", "AVRO");
    if (!entry.references().isEmpty()) {
      fields.put("references", entry.references());
    }
    fields.put("schema", entry.schema());
    return fields;
  }

  private static Map<String, Object> place(Version version) {
    return Map.of("subject", version.subject(), "version", version.version());
  }

  private static List<Integer> numbers(List<Version> versions) {
    return versions.stream().map(Version::version).toList();
  }

  private static int number(String text, int errorCode) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) {
      throw new ApiError(errorCode, "'" + text + "' is not a number");
    }
  }
}
