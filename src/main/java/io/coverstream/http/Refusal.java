package io.coverstream.http;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Ends a request with an error. The codes are part of the API. */
@SuppressWarnings("serial") // Never leaves the request's thread.
final class Refusal extends RuntimeException {
  private final int status;
  private final ObjectNode body;

  Refusal(int status, String code, String message) {
    super(message, null, false, false);
    this.status = status;
    body = Response.object().put("error", code).put("message", message);
  }

  static Refusal badRequest(String message) {
    return new Refusal(400, "bad-request", message);
  }

  static Refusal noRoute() {
    return new Refusal(404, "no-route", "There is no such route; see /openapi.json.");
  }

  static Refusal rebalancing() {
    return new Refusal(503, "rebalancing", "Partitions are moving or being restored.");
  }

  static Refusal busy() {
    return new Refusal(503, "busy", "Too many queries are running.");
  }

  Refusal with(String field, long value) {
    body.put(field, value);
    return this;
  }

  Response response() {
    return Response.json(status, body);
  }
}
