package io.coverstream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** A whole answer. */
@SuppressWarnings("ArrayRecordComponent") // Written once, and never compared.
record Response(int status, String type, byte[] body) {
  static final ObjectMapper JSON = new ObjectMapper();
  static final String JSON_TYPE = "application/json";
  static final String CSV_TYPE = "text/csv; charset=utf-8";

  static ObjectNode object() {
    return JSON.createObjectNode();
  }

  static Response json(int status, JsonNode body) {
    return new Response(status, JSON_TYPE, (body + "\n").getBytes(UTF_8));
  }

  Response withStatus(int other) {
    return new Response(other, type, body);
  }
}
