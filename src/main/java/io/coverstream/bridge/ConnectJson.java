package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Base64;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** How Connect's {@code JsonConverter} and Debezium write what JSON has no type for. */
final class ConnectJson {
  /** Debezium's type for a NUMERIC column with no declared scale. */
  static final String VARIABLE_DECIMAL = "io.debezium.data.VariableScaleDecimal";

  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";

  /** Padded Base64 of up to 11 bytes. A UUID in Base64 is longer, and is a good id as it is. */
  private static final Pattern SHORT_BASE64 =
      Pattern.compile("([\\w+/]{4}){0,3}([\\w+/][AQgw]==|[\\w+/]{2}[AEIMQUYcgkosw048]=)");

  private static final byte[] PLACEHOLDER = "__debezium_unavailable_value".getBytes(UTF_8);

  /** The placeholder in a column of text, of bytes and of UUIDs. */
  private static final Set<String> PLACEHOLDERS =
      Set.of(
          new String(PLACEHOLDER, UTF_8),
          Base64.getEncoder().encodeToString(PLACEHOLDER),
          UUID.nameUUIDFromBytes(PLACEHOLDER).toString());

  private ConnectJson() {}

  static boolean isWrapped(JsonNode tree) {
    return tree.size() == 2
        && tree.has("payload")
        && (tree.path("schema").has("type") || tree.path("schema").isNull());
  }

  /** Returns the payload, with its decimals as numbers; or the tree itself, if it has no schema. */
  static JsonNode payload(JsonNode tree) {
    return isWrapped(tree) ? decoded(tree.path("schema"), tree.path("payload")) : tree;
  }

  /** Returns whether a value with no schema, or one of its fields, is most likely a decimal. */
  static boolean looksLikeDecimal(JsonNode value) {
    return value.isTextual()
        ? value.asText().endsWith("=") && SHORT_BASE64.matcher(value.asText()).matches()
        : value.valueStream().anyMatch(ConnectJson::looksLikeDecimal);
  }

  /** Returns whether this is what Debezium sends for a large column that an update left alone. */
  static boolean isPlaceholder(JsonNode column) {
    if (column.isArray() && column.size() == PLACEHOLDER.length) {
      // An array of integers has one for each byte.
      return IntStream.range(0, PLACEHOLDER.length)
          .allMatch(i -> column.get(i).asInt() == PLACEHOLDER[i]);
    }
    JsonNode only = column.size() == 1 ? column.elements().next() : column;
    return only.isTextual() && PLACEHOLDERS.contains(only.asText());
  }

  private static JsonNode decoded(JsonNode schema, JsonNode value) {
    String name = schema.path("name").asText();
    if (name.equals(DECIMAL) && value.isTextual()) {
      return decimal(value, schema.path("parameters").path("scale"));
    } else if (name.equals(VARIABLE_DECIMAL) && value.isObject()) {
      return decimal(value.path("value"), value.path("scale"));
    } else if (value instanceof ObjectNode struct) {
      for (JsonNode field : schema.path("fields")) {
        String column = field.path("field").asText();
        if (struct.has(column)) {
          struct.set(column, decoded(field, struct.get(column)));
        }
      }
    } else if (value instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, decoded(schema.path("items"), array.get(i)));
      }
    }
    return value;
  }

  private static JsonNode decimal(JsonNode base64, JsonNode scale) {
    try {
      return Values.decimal(Base64.getDecoder().decode(base64.asText()), scale.asInt());
    } catch (IllegalArgumentException notBase64) {
      return base64;
    }
  }
}
