package io.coverstream.wire;

import io.coverstream.wire.headers.SchemaIdFrame;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Writes our records under one schema id. Thread-safe. */
public final class RecordWriter {
  /**
   * A small buffer, so that a typical record takes the stream's lock once and not for each byte.
   */
  private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(128);

  private final byte[] prefix;
  private final RegisteredLayout layout;
  private final DatumWriter<Object> writer;

  RecordWriter(int schemaId, RegisteredLayout layout) {
    this.prefix = SchemaIdFrame.prefix(schemaId);
    this.layout = layout;
    SpecificData data = new SpecificData();
    data.setCustomCoders(true);
    this.writer =
        layout.isOurs()
            ? new SpecificDatumWriter<>(layout.ours(), data)
            : new GenericDatumWriter<>(layout.registered());
  }

  byte[] write(SpecificRecord record) {
    Object fitted = layout.fit(record);
    try {
      return encode(prefix, writer, fitted);
    } catch (IOException | AvroRuntimeException | NullPointerException e) {
      throw unwritable(layout.ours(), e);
    }
  }

  static SerializationException unwritable(Schema ours, Exception cause) {
    return new SerializationException(
        "Cannot write this " + ours.getName() + "; is a required field null?", cause);
  }

  public static byte[] encode(byte[] prefix, DatumWriter<Object> writer, @Nullable Object value)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream(128);
    out.writeBytes(prefix);
    Encoder encoder = ENCODERS.binaryEncoder(out, null);
    writer.write(value, encoder);
    encoder.flush();
    return out.toByteArray();
  }
}
