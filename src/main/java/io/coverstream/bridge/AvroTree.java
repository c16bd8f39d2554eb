package io.coverstream.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.decode.BoundedDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;

/**
 * Reads an Avro value of any schema as the JSON that a person would write for it: a union is its
 * branch, an enum its symbol, and a map an object. Avro's own reader would allocate whatever a
 * length claims, and follow a recursive type until the stack ends.
 */
final class AvroTree {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final int UUID_BYTES = 16;

  /** A null or an empty record takes no bytes, so a few bytes can claim any number of them. */
  private static final int FREE_VALUES = 10_000;

  private static final int VALUES_PER_BYTE = 16;

  private final BoundedDecoder in;
  private final String place;
  private final long maxValues;
  private int values;

  private AvroTree(BoundedDecoder in, String place) {
    this.in = in;
    this.place = place;
    maxValues =
        Math.min(JsonTree.MAX_VALUES, FREE_VALUES + (long) VALUES_PER_BYTE * in.remaining());
  }

  /** Reads from {@code start} to the end. {@code place} names the bytes in a message. */
  static JsonNode read(Schema schema, byte[] bytes, int start, String place) {
    if (schema.getType() == Schema.Type.BYTES) {
      // Confluent's serializers write these with no length.
      return bytes(schema, Arrays.copyOfRange(bytes, start, bytes.length));
    }
    BoundedDecoder in = new BoundedDecoder(bytes, start, JsonTree.MAX_VALUES);
    try {
      JsonNode tree = new AvroTree(in, place).value(schema, 0);
      if (in.remaining() > 0) {
        throw BoundedDecoder.malformed("bytes are left over");
      }
      return tree;
    } catch (BadRecordException e) {
      throw e.reason() == Reason.MALFORMED
          ? BoundedDecoder.malformed(place + " does not follow its Avro schema: " + e.getMessage())
          : e;
    }
  }

  private JsonNode value(Schema schema, int depth) {
    if (depth > JsonTree.MAX_DEPTH) {
      throw tooLarge("nests more than " + JsonTree.MAX_DEPTH + " deep");
    } else if (++values > maxValues) {
      throw tooLarge("holds more than " + maxValues + " values");
    }
    return switch (schema.getType()) {
      case NULL -> NODES.nullNode();
      case BOOLEAN -> NODES.booleanNode(in.readBoolean());
      case INT -> NODES.numberNode(in.readInt());
      case LONG -> NODES.numberNode(in.readLong());
      case FLOAT -> NODES.numberNode(in.readFloat());
      case DOUBLE -> NODES.numberNode(in.readDouble());
      case STRING -> Values.textOrBytes(in.readRaw(in.readLong()));
      case BYTES -> bytes(schema, in.readRaw(in.readLong()));
      case FIXED -> bytes(schema, in.readRaw(schema.getFixedSize()));
      case ENUM -> NODES.textNode(choose(schema.getEnumSymbols()));
      case UNION -> value(choose(schema.getTypes()), depth + 1);
      case RECORD -> record(schema, depth + 1);
      case ARRAY -> array(schema.getElementType(), depth + 1);
      case MAP -> map(schema.getValueType(), depth + 1);
    };
  }

  private JsonNode record(Schema schema, int depth) {
    if (schema.getFullName().equals(ConnectJson.VARIABLE_DECIMAL)) {
      int scale = in.readInt();
      return Values.decimal(in.readRaw(in.readLong()), scale);
    }
    ObjectNode record = NODES.objectNode();
    for (Schema.Field field : schema.getFields()) {
      record.set(field.name(), value(field.schema(), depth));
    }
    return record;
  }

  private JsonNode array(Schema item, int depth) {
    ArrayNode array = NODES.arrayNode();
    for (long count = in.blockCount(); count > 0; count = in.blockCount()) {
      for (long i = 0; i < count; i++) {
        array.add(value(item, depth));
      }
    }
    return array;
  }

  private JsonNode map(Schema item, int depth) {
    ObjectNode map = NODES.objectNode();
    for (long count = in.blockCount(); count > 0; count = in.blockCount()) {
      for (long i = 0; i < count; i++) {
        map.set(new String(in.readRaw(in.readLong()), StandardCharsets.UTF_8), value(item, depth));
      }
    }
    return map;
  }

  private static JsonNode bytes(Schema schema, byte[] bytes) {
    if (schema.getLogicalType() instanceof LogicalTypes.Decimal decimal) {
      return Values.decimal(bytes, decimal.getScale());
    } else if ("uuid".equals(schema.getProp("logicalType")) && bytes.length == UUID_BYTES) {
      ByteBuffer halves = ByteBuffer.wrap(bytes);
      return NODES.textNode(new UUID(halves.getLong(), halves.getLong()).toString());
    }
    return Values.textOrBytes(bytes);
  }

  private <T> T choose(List<T> choices) {
    return choices.get(in.readBranch(choices.size()));
  }

  private BadRecordException tooLarge(String cause) {
    return new BadRecordException(Reason.TOO_LARGE, place + " " + cause);
  }
}
