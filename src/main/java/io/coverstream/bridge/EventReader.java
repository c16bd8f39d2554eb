package io.coverstream.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.coverstream.settings.Settings;
import io.coverstream.stream.input.InputRecord;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.headers.SchemaIdFrame;
import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Turns the key and the value of an event into trees. Each record shows its own format: no JSON
 * text in UTF-8 starts with the byte 0 or 1, and a registry's prefix always does. Thread-safe.
 *
 * <p>Every method throws {@link BadRecordException} if the record is at fault, and never for an
 * outage of the registry.
 */
final class EventReader {

  private final SourceSchemas schemas;

  EventReader(Settings settings) {
    schemas = new SourceSchemas(settings);
  }

  /** Returns the value, which is JSON's null for a tombstone. */
  JsonNode value(InputRecord event) {
    byte[] value = event.value();
    if (value == null) {
      return NullNode.instance;
    }
    JsonNode framed = framed(event, "value", value);
    return framed != null ? framed : JsonTree.read(value, 0, "the value");
  }

  /** Returns the key. With no schema id, it is JSON if {@code structured}, and otherwise text. */
  JsonNode key(InputRecord event, boolean structured) {
    byte[] key = event.key();
    if (key == null) {
      return NullNode.instance;
    }
    JsonNode framed;
    try {
      framed = framed(event, "key", key);
    } catch (BadRecordException e) {
      throw key.length == Long.BYTES ? maybeInteger(e.reason(), e.getMessage()) : e;
    }
    if (framed != null) {
      return framed;
    } else if (key.length == Integer.BYTES && key[0] == 0) {
      throw maybeInteger(Reason.WRONG_TYPE, "the key starts with a zero byte");
    }
    // Connect's JSON converter puts a string key in quotes.
    boolean quoted = key.length > 1 && key[0] == '"' && key[key.length - 1] == '"';
    return structured || quoted ? JsonTree.read(key, 0, "the key") : Values.textOrBytes(key);
  }

  /** Returns a key that Kafka's {@code IntegerSerializer} or {@code LongSerializer} wrote. */
  static JsonNode integerKey(InputRecord event) {
    byte[] key = event.key();
    if (key == null) {
      return NullNode.instance;
    } else if (key.length != Integer.BYTES && key.length != Long.BYTES) {
      throw new BadRecordException(
          Reason.WRONG_TYPE, "the key has " + key.length + " bytes, and an integer has 4 or 8");
    }
    ByteBuffer bytes = ByteBuffer.wrap(key);
    return new LongNode(key.length == Long.BYTES ? bytes.getLong() : bytes.getInt());
  }

  /** Returns whether a header or a prefix names the schema of the value. */
  static boolean namesASchema(InputRecord event) {
    return event.headers().lastHeader("__value_schema_id") != null
        || (event.value() != null && SchemaIdFrame.atStartOf(event.value()) != null);
  }

  /** Returns null if neither a header nor a prefix names a schema. A header wins. */
  private @Nullable JsonNode framed(InputRecord event, String part, byte[] bytes) {
    Header header = event.headers().lastHeader("__" + part + "_schema_id");
    boolean inHeader = header != null && header.value() != null;
    SchemaIdFrame frame =
        SchemaIdFrame.atStartOf(header != null && inHeader ? header.value() : bytes);
    if (frame == null && inHeader) {
      throw new BadRecordException(
          Reason.MALFORMED, "the header __" + part + "_schema_id holds no schema id");
    } else if (frame == null) {
      return null;
    }
    int start = inHeader ? 0 : frame.start();
    return schemas
        .parser(frame.schemaId(), event.origin().topic() + "-" + part)
        .parse(bytes, start, "the " + part);
  }

  private static BadRecordException maybeInteger(Reason reason, @Nullable String message) {
    return new BadRecordException(
        reason, message + "; if the key is a binary integer, use " + Selector.INTEGER_KEY);
  }
}
