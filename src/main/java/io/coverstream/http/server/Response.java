package io.coverstream.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** A whole answer. */
@SuppressWarnings("ArrayRecordComponent")
public // Written once, and never compared.
record Response(int status, String type, byte[] body) {
  public static final ObjectMapper JSON = new ObjectMapper();
  public static final String JSON_TYPE = "application/json";
  public static final String CSV_TYPE = "text/csv; charset=utf-8";

  public static ObjectNode object() {
    return JSON.createObjectNode();
  }

  public static Response json(int status, JsonNode body) {
    return new Response(status, JSON_TYPE, (body + "\n").getBytes(UTF_8));
  }

  public Response withStatus(int other) {
    return new Response(other, type, body);
  }
}
