package io.coverstream.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;

/** Calls a registry's REST API as another client would, with none of the product's code. */
public record TestRegistry(String url) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** A response. */
  public record Reply(int status, JsonNode body) {
    public int errorCode() {
      return body.path("error_code").asInt();
    }
  }

  /** Registers a schema, and returns its id. */
  public int register(String subject, Object schema) {
    return register(subject, schema, List.of());
  }

  /** The same, for a schema that uses the first versions of other subjects. */
  public int register(String subject, Object schema, List<String> referencedSubjects) {
    List<Map<String, Object>> references =
        referencedSubjects.stream()
            .map(name -> Map.<String, Object>of("name", name, "subject", name, "version", 1))
            .toList();
    Map<String, Object> body =
        references.isEmpty()
            ? Map.of("schema", schema.toString())
            : Map.of("schema", schema.toString(), "references", references);
    Reply reply = call("POST", "/subjects/" + subject + "/versions", body);
    if (reply.status != 200) {
      throw new AssertionError("Cannot register under " + subject + ": " + reply);
    }
    return reply.body.get("id").asInt();
  }

  public Reply get(String path) {
    return call("GET", path, "");
  }

  /** Sends a string as it is, and any other body as JSON. */
  public Reply call(String method, String path, Object body) {
    try {
      String text = body instanceof String raw ? raw : JSON.writeValueAsString(body);
      HttpRequest request =
          HttpRequest.newBuilder(URI.create(url + path))
              .header("Content-Type", "application/vnd.schemaregistry.v1+json")
              .method(method, HttpRequest.BodyPublishers.ofString(text))
              .build();
      HttpResponse<String> response = HTTP.send(request, HttpResponse.BodyHandlers.ofString());
      return new Reply(response.statusCode(), JSON.readTree(response.body()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }
}
