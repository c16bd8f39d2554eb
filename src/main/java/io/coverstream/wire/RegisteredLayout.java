package io.coverstream.wire;

import io.coverstream.core.names.Text;
import java.io.IOException;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;

/**
 * Fits our records to the registered schema that they are to be written in. Avro's writers take
 * fields by position, so under a schema with another order they would swap values. Thread-safe.
 */
public final class RegisteredLayout {
  private final Schema ours;
  private final Schema registered;
  private final boolean isOurs;
  private final DatumReader<Object> translator;

  /** The later fields that the registered schema lacks. Only their defaults can be left out. */
  private final List<Schema.Field> unregistered;

  /** Throws {@link RegistryException} unless the registered schema can read ours. */
  public RegisteredLayout(RecordType<?> type, String subject, Schema registered) {
    this.ours = type.schema();
    this.registered = registered;
    if (!readsOurs(registered)) {
      throw unfit(type, subject);
    }
    Schema record =
        registered.isUnion()
            ? registered.getTypes().stream().filter(this::readsOurs).findFirst().orElseThrow()
            : registered;
    this.isOurs = same(ours, registered);
    this.translator = new GenericDatumReader<>(ours, record);
    this.unregistered =
        type.laterFields().stream().filter(field -> record.getField(field.name()) == null).toList();
  }

  /** Tells whether two schemas differ at most in what does not change the bytes, such as docs. */
  public static boolean same(Schema one, Schema other) {
    return SchemaNormalization.toParsingForm(one).equals(SchemaNormalization.toParsingForm(other));
  }

  public static RegistryException unfit(RecordType<?> type, String subject) {
    return new RegistryException(
        "The settings choose a schema of the subject "
            + Text.quote(subject)
            + " that cannot hold a "
            + type.schema().getName()
            + "; see use.latest.version");
  }

  public static RegistryException unregistered(RecordType<?> type, String subject) {
    return new RegistryException(
        "auto.register.schemas is false, and the subject "
            + Text.quote(subject)
            + " lacks our schema. Register schemas/"
            + type.schema().getName()
            + ".avsc under it.");
  }

  Schema ours() {
    return ours;
  }

  Schema registered() {
    return registered;
  }

  boolean isOurs() {
    return isOurs;
  }

  /** Returns the record itself if the layout is ours, or else a generic one with its values. */
  public Object fit(SpecificRecord record) {
    if (isOurs) {
      return record;
    }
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
      byte[] bytes = RecordWriter.encode(new byte[0], new GenericDatumWriter<>(ours), record);
      return translator.read(null, DecoderFactory.get().binaryDecoder(bytes, null));
    } catch (IOException | AvroRuntimeException | NullPointerException e) {
      throw RecordWriter.unwritable(ours, e);
    }
  }

  private boolean readsOurs(Schema reader) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, ours).getType()
        == SchemaCompatibilityType.COMPATIBLE;
  }
}
