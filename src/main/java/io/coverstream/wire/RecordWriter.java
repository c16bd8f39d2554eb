package io.coverstream.wire;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;

/** Writes our records under one schema id. Thread-safe. */
final class RecordWriter {
  /**
   * A small buffer, so that a typical record takes the stream's lock once and not for each byte.
   */
  private static final EncoderFactory ENCODERS = new EncoderFactory().configureBufferSize(128);

  private final byte[] prefix;
  private final Schema ours;
  private final Schema registered;
  private final boolean sameLayout;

  /** The later fields that the registered schema lacks. Only their defaults can be left out. */
  private final List<Schema.Field> unregistered;

  private final DatumWriter<Object> writer;

  /** The {@code registered} schema is the one that the id names, and must be able to read ours. */
  RecordWriter(int schemaId, RecordType<?> type, Schema registered) {
    this.prefix = SchemaIdFrame.prefix(schemaId);
    this.ours = type.schema();
    this.registered = registered;
    this.sameLayout =
        SchemaNormalization.toParsingForm(ours)
            .equals(SchemaNormalization.toParsingForm(registered));
    this.unregistered =
        type.laterFields().stream()
            .filter(field -> registered.getField(field.name()) == null)
            .toList();
    SpecificData data = new SpecificData();
    data.setCustomCoders(true);
    this.writer = new SpecificDatumWriter<>(ours, data);
  }

  byte[] write(SpecificRecord record) {
    for (Schema.Field field : unregistered) {
      // As text, since a string may be of any class.
      if (!String.valueOf(GenericData.get().getDefaultValue(field))
          .equals(String.valueOf(record.get(field.pos())))) {
        throw new SerializationException(
            "the registered schema of %s lacks the field %s; register schemas/%1$s.avsc"
                .formatted(ours.getName(), field.name()));
      }
    }
    try {
      byte[] bytes = encode(writer, record);
      return sameLayout ? bytes : translate(bytes);
    } catch (IOException | AvroRuntimeException | NullPointerException e) {
      throw new SerializationException(
          "Cannot write this " + ours.getName() + "; is a required field null?", e);
    }
  }

  private byte[] translate(byte[] bytes) throws IOException {
    int length = bytes.length - prefix.length;
    Object record =
        new GenericDatumReader<>(ours, registered)
            .read(null, DecoderFactory.get().binaryDecoder(bytes, prefix.length, length, null));
    return encode(new GenericDatumWriter<>(registered), record);
  }

  private byte[] encode(DatumWriter<Object> datumWriter, Object record) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream(128);
    out.writeBytes(prefix);
    Encoder encoder = ENCODERS.binaryEncoder(out, null);
    datumWriter.write(record, encoder);
    encoder.flush();
    return out.toByteArray();
  }
}
