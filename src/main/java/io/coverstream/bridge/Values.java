package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.NumericNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;

/** How the values in an event's tree read as names, and in messages. */
final class Values {
  private static final int NAMED_FIELDS = 12;

  /** A longer decimal stays bytes: no name can hold it, and its arithmetic is slow. */
  private static final int DECIMAL_BYTES = 128;

  private Values() {}

  /** Connect writes a database's NUMERIC column as the bytes of a whole number, and a scale. */
  static JsonNode decimal(byte[] unscaled, int scale) {
    return unscaled.length == 0 || unscaled.length > DECIMAL_BYTES
        ? new BinaryNode(unscaled)
        : new DecimalNode(new BigDecimal(new BigInteger(unscaled), scale));
  }

  /** Bytes that are not UTF-8 stay bytes, and so matter only if a pointer leads to them. */
  static JsonNode textOrBytes(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    boolean intact = text.indexOf(0xFFFD) < 0 || Arrays.equals(text.getBytes(UTF_8), bytes);
    return intact ? new TextNode(text) : new BinaryNode(bytes);
  }

  /** Returns a string, or the digits of a whole number. As in files, 7.0 is the number 7. */
  static Optional<String> asName(JsonNode value) {
    if (value.isTextual() || value.isIntegralNumber()) {
      return Optional.of(value.asText());
    } else if (!(value instanceof NumericNode number) || number.isNaN()) {
      return Optional.empty();
    }
    BigDecimal decimal = value.decimalValue();
    // A few characters, such as 1e999999999, can stand for a number that fills the heap.
    if (decimal.scale() < -Limits.NAME_BYTES || decimal.stripTrailingZeros().scale() > 0) {
      return Optional.empty();
    }
    return Optional.of(decimal.stripTrailingZeros().toBigInteger().toString());
  }

  /** Returns a phrase such as "the number 1.5", which is short and safe to print. */
  static String describe(JsonNode value) {
    return switch (value.getNodeType()) {
      case MISSING -> "nothing";
      case NULL, BOOLEAN -> value.asText();
      case STRING -> "the string " + Text.quote(value.asText());
      case NUMBER -> "the number " + Text.quote(value.asText());
      case ARRAY -> value.isEmpty() ? "an empty array" : "an array of " + value.size();
      case OBJECT -> value.isEmpty() ? "an empty object" : "an object with " + fields(value);
      case BINARY, POJO -> "bytes that are not UTF-8 text";
    };
  }

  private static String fields(JsonNode object) {
    String first =
        object.properties().stream()
            .limit(NAMED_FIELDS)
            .map(field -> Text.quote(field.getKey()))
            .collect(Collectors.joining(", "));
    int more = object.size() - NAMED_FIELDS;
    return (object.size() == 1 ? "the field " : "the fields ")
        + first
        + (more > 0 ? " and " + more + " more" : "");
  }
}
