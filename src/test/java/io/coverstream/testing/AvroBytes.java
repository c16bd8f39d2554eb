package io.coverstream.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryData;
import org.apache.avro.io.EncoderFactory;

/** Builds values as another producer would, with Avro's own writer or byte by byte. */
public final class AvroBytes {
  private AvroBytes() {}

  /** Parses a record's schema, whose fields are JSON with single quotes. */
  public static Schema schema(String fullName, String fields) {
    String json = "{'type':'record','name':'" + fullName + "','fields':[" + fields + "]}";
    return new Schema.Parser().parse(json.replace('\'', '"'));
  }

  /** Encodes a record, given its fields in order. */
  public static byte[] record(Schema schema, Object... fields) {
    GenericData.Record record = new GenericData.Record(schema);
    for (int i = 0; i < fields.length; i++) {
      record.put(i, fields[i]);
    }
    return encode(schema, record);
  }

  public static byte[] encode(Schema schema, Object value) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      new GenericDatumWriter<>(schema)
          .write(value, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /** Encodes numbers as Avro does; lengths, counts and union branches are all numbers. */
  public static byte[] numbers(long... values) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    byte[] buffer = new byte[10];
    for (long value : values) {
      out.write(buffer, 0, BinaryData.encodeLong(value, buffer, 0));
    }
    return out.toByteArray();
  }

  public static byte[] id(int schemaId) {
    return ByteBuffer.allocate(5).put((byte) 0).putInt(schemaId).array();
  }

  public static byte[] guid(UUID guid) {
    return ByteBuffer.allocate(17)
        .put((byte) 1)
        .putLong(guid.getMostSignificantBits())
        .putLong(guid.getLeastSignificantBits())
        .array();
  }

  public static byte[] join(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      out.writeBytes(part);
    }
    return out.toByteArray();
  }
}
