package io.coverstream.http.server;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Ends a request with an error. The codes are part of the API. */
@SuppressWarnings("serial")
public // Never leaves the request's thread.
final class ApiException extends RuntimeException {
  private final int status;
  private final ObjectNode body;

  public ApiException(int status, String code, String message) {
    super(message, null, false, false);
    this.status = status;
    body = Response.object().put("error", code).put("message", message);
  }

  static ApiException badRequest(String message) {
    return new ApiException(400, "bad-request", message);
  }

  public static ApiException unauthorized() {
    return new ApiException(
        401, "unauthorized", "Send the token as 'Authorization: Bearer TOKEN'.");
  }

  public static ApiException noRoute() {
    return new ApiException(404, "no-route", "There is no such route; see /openapi.json.");
  }

  public static ApiException rebalancing() {
    return new ApiException(503, "rebalancing", "Partitions are moving or being restored.");
  }

  public static ApiException busy() {
    return new ApiException(503, "busy", "Too many queries are running.");
  }

  public ApiException with(String field, long value) {
    body.put(field, value);
    return this;
  }

  Response response() {
    return Response.json(status, body);
  }
}
