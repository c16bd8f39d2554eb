package io.coverstream.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Checks answers against openapi.json. A field that it does not describe is a failure too. */
public final class Described {
  private final JsonNode api;

  public Described(Web web) {
    api = web.read("/openapi.json");
  }

  public List<String> routes() {
    return api.get("paths").properties().stream().map(Map.Entry::getKey).toList();
  }

  public void check(String route, HttpResponse<String> response) {
    JsonNode responses = api.get("paths").get(route).at("/get/responses");
    String status = Integer.toString(response.statusCode());
    JsonNode content =
        resolve(responses.get(responses.has(status) ? status : "default")).get("content");
    String type =
        response.headers().firstValue("Content-Type").orElseThrow().replaceFirst(";.*", "");
    assertThat(content.has(type)).as("%s gives %s", route, type).isTrue();
    if (content.get(type).has("schema")) {
      check(route, content.get(type).get("schema"), Web.json(response));
    }
  }

  private void check(String place, JsonNode reference, JsonNode value) {
    JsonNode schema = resolve(reference);
    String type =
        value.isIntegralNumber() ? "integer" : value.getNodeType().name().toLowerCase(Locale.ROOT);
    assertThat(schema.get("type").toString()).as(place).contains(type);
    if (schema.has("enum")) {
      assertThat(schema.get("enum")).as(place).contains(value);
    }
    schema
        .path("required")
        .forEach(name -> assertThat(value.has(name.asText())).as("%s.%s", place, name).isTrue());
    if (value.isArray()) {
      value.forEach(item -> check(place + "[]", schema.get("items"), item));
    }
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      JsonNode inner =
          schema.has("properties")
              ? schema.get("properties").get(field.getKey())
              : schema.get("additionalProperties");
      assertThat(inner).as("the schema of %s.%s", place, field.getKey()).isNotNull();
      check(place + "." + field.getKey(), inner, field.getValue());
    }
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref") ? api.at(node.get("$ref").asText().substring(1)) : node;
  }
}
