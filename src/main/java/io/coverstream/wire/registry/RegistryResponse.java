package io.coverstream.wire.registry;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.wire.registry.RegistryRetry.Outage;

/** An HTTP response. A body that is not JSON is a missing node. */
record RegistryResponse(int status, JsonNode body) {
  /** Tells whether the registry itself says that there is no such subject, version or schema. */
  boolean isNotFound() {
    return status == 404 && body.path("error_code").asInt() / 100 == 404;
  }

  /** Returns the body of a success that has the given field. */
  JsonNode with(String field) throws Outage {
    if (status != 200 || !body.hasNonNull(field)) {
      throw unexpected();
    }
    return body;
  }

  /** Describes it without its body, in which a server may repeat the credentials. */
  Outage unexpected() {
    String hint =
        switch (status) {
          case 401 -> " (check basic.auth.* or bearer.auth.*)";
          case 403 -> " (these credentials lack a permission)";
          case 429 -> " (too many requests)";
          case 200, 301, 302, 307, 308, 404 -> " (not the answer expected here; check the URL)";
          default -> "";
        };
    return new Outage("HTTP " + status + hint);
  }
}
