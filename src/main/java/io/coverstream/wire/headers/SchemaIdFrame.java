package io.coverstream.wire.headers;

import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.registry.SchemaId;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's framing: 0 and a 4-byte id, or 1 and a 16-byte GUID, either in a header or ahead of
 * the Avro bytes. The last such header wins, as it does for Confluent's readers.
 *
 * @param start where the Avro bytes begin in the value
 */
public record SchemaIdFrame(SchemaId schemaId, int start) {
  private static final byte NUMBER = 0;
  private static final byte GUID = 1;
  private static final int NUMBER_BYTES = 5;
  private static final int GUID_BYTES = 17;

  public static SchemaIdFrame of(@Nullable Headers headers, byte[] value) {
    Header header = headers == null ? null : headers.lastHeader(InputHeaders.VALUE_SCHEMA);
    if (header != null && header.value() != null) {
      return new SchemaIdFrame(
          parse(header.value(), "the header " + InputHeaders.VALUE_SCHEMA).schemaId, 0);
    }
    return parse(value, "the value");
  }

  public static byte[] prefix(int schemaId) {
    return ByteBuffer.allocate(NUMBER_BYTES).put(NUMBER).putInt(schemaId).array();
  }

  /** Returns the length of the schema id that the bytes begin with, or 0 if they have none. */
  static int prefixLength(byte[] bytes) {
    if (bytes.length >= NUMBER_BYTES && bytes[0] == NUMBER) {
      return NUMBER_BYTES;
    }
    return bytes.length >= GUID_BYTES && bytes[0] == GUID ? GUID_BYTES : 0;
  }

  /** Returns the schema id that the bytes begin with, or null if they have none. */
  public static @Nullable SchemaIdFrame atStartOf(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    int length = prefixLength(bytes);
    return length == 0
        ? null
        : new SchemaIdFrame(
            length == NUMBER_BYTES
                ? new SchemaId.Serial(buffer.getInt(1))
                : new SchemaId.Guid(new UUID(buffer.getLong(1), buffer.getLong(9))),
            length);
  }

  private static SchemaIdFrame parse(byte[] bytes, String place) {
    SchemaIdFrame frame = atStartOf(bytes);
    if (frame != null) {
      return frame;
    }
    throw new BadRecordException(
        Reason.NOT_AVRO,
        place + " does not begin with a schema id; use a Schema Registry Avro serializer");
  }
}
