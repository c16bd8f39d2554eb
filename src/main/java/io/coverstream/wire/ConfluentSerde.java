package io.coverstream.wire;

import io.coverstream.clients.Causes;
import io.coverstream.wire.registry.RegistryRetry;
import io.coverstream.wire.registry.RegistrySettings;
import java.io.EOFException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.AvroTypeException;
import org.apache.avro.InvalidNumberEncodingException;
import org.apache.avro.Schema;
import org.apache.avro.SystemLimitException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.Utf8;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's {@code SpecificAvroSerde}, made to throw what the built-in serde throws.
 *
 * <p>Confluent's reports an outage and a corrupt record with the same exception, so the causes
 * decide. Whatever they leave in doubt counts as an outage: that stops the job, and loses nothing.
 */
final class ConfluentSerde<T extends SpecificRecord> extends RecordSerde<T> {
  private static final String CLASS_NAME =
      "io.confluent.kafka.streams.serdes.avro.SpecificAvroSerde";
  private static final int SCHEMA_NOT_FOUND = 40403;

  private final RecordType<T> type;
  private final Serde<Object> delegate;
  private final RegistryRetry retry;

  ConfluentSerde(RecordType<T> type, Map<String, ?> settings, Serde<Object> delegate) {
    Map<String, Object> all = new HashMap<>(settings);
    // Its own time-outs of a minute would outlast a transaction.
    all.putIfAbsent("http.connect.timeout.ms", "5000");
    all.putIfAbsent("http.read.timeout.ms", "5000");
    delegate.configure(all, false);
    this.type = type;
    this.delegate = delegate;
    this.retry = new RegistryRetry(new RegistrySettings(settings));
  }

  @SuppressWarnings("unchecked") // What it returns is checked on every read.
  static Serde<Object> load() {
    try {
      return Class.forName(CLASS_NAME).asSubclass(Serde.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException | NoClassDefFoundError e) {
      throw new ConfigException(
          "coverstream.serde is confluent, but "
              + CLASS_NAME
              + " is not on the class path. Build with the Maven profile confluent"
              + " (mvn -Pconfluent package), or use coverstream.serde=builtin.");
    }
  }

  @Override
  void prepare(String topic) {
    T sample = type.blank();
    type.schema().getFields().forEach(field -> RecordType.setDefault(sample, field));
    write(topic, new RecordHeaders(), sample);
  }

  @Override
  byte[] write(String topic, @Nullable Headers headers, T record) {
    return withRetries(() -> delegate.serializer().serialize(topic, headers, record), false);
  }

  @Override
  T read(String topic, @Nullable Headers headers, byte[] bytes) {
    SchemaIdFrame.of(headers, bytes);
    Object value =
        withRetries(() -> delegate.deserializer().deserialize(topic, headers, bytes), true);
    if (!type.javaClass().isInstance(value)) {
      throw wrongType();
    }
    T record = type.javaClass().cast(value);
    for (Schema.Field field : type.schema().getFields()) {
      check(record.get(field.pos()));
    }
    return record;
  }

  @Override
  public void close() {
    delegate.close();
  }

  private void check(@Nullable Object value) {
    if (value instanceof Utf8 text) {
      BoundedDecoder.checkUtf8(text.getBytes(), text.getByteLength());
    } else if (value instanceof List<?> items) {
      if (items.size() > type.maxItems()) {
        throw tooLarge();
      }
      items.forEach(this::check);
    }
  }

  private <R> R withRetries(Supplier<R> call, boolean reading) {
    return retry.await(
        timeout -> {
          try {
            return call.get();
          } catch (RuntimeException e) {
            throw outageOrThrow(Causes.of(e), reading);
          }
        });
  }

  private RegistryRetry.Outage outageOrThrow(List<Throwable> causes, boolean reading) {
    for (Throwable cause : causes) {
      if (cause.getClass().getSimpleName().equals("RestClientException")) {
        return refusal(number(cause, "getStatus"), number(cause, "getErrorCode"), reading);
      }
    }
    Throwable root = causes.get(causes.size() - 1);
    // A connection can end early too; then Confluent's message is about retrieving the schema.
    boolean decoding =
        reading
            && causes.stream().anyMatch(cause -> says(cause, "Error deserializing"))
            && causes.stream().noneMatch(cause -> says(cause, "Error retrieving"));
    if (reading && (root instanceof SecurityException || says(root, "Could not find class"))) {
      throw wrongType();
    } else if (decoding
        && (root instanceof AvroTypeException || root instanceof ClassCastException)) {
      throw wrongType();
    } else if (decoding
        && (root instanceof SystemLimitException
            || root instanceof UnsupportedOperationException)) {
      throw tooLarge();
    } else if (decoding
        && (root instanceof EOFException
            || root instanceof InvalidNumberEncodingException
            || root instanceof AvroRuntimeException
            || root instanceof IndexOutOfBoundsException)) {
      throw BoundedDecoder.malformed("the bytes do not follow the schema");
    }
    // Only the class is named: the message may hold a URL with its password.
    String what = root.getClass().getSimpleName() + " in Confluent's serde";
    // A 429 arrives as a RetriableException with no cause.
    if (causes.stream()
        .noneMatch(t -> t instanceof IOException || t instanceof RetriableException)) {
      throw new RegistryException(what);
    }
    return new RegistryRetry.Outage(what);
  }

  private RegistryRetry.Outage refusal(int status, int errorCode, boolean reading) {
    if (reading && errorCode == SCHEMA_NOT_FOUND) {
      throw new BadRecordException(Reason.UNKNOWN_SCHEMA, "the registry lacks the value's schema");
    }
    if (!reading && (status == 409 || status == 422 || errorCode / 100 == 404)) {
      throw new RegistryException(
          "The schema registry "
              + (status == 404 ? "lacks" : "refuses")
              + " schemas/"
              + type.schema().getName()
              + ".avsc (error "
              + errorCode
              + ")");
    }
    return new RegistryRetry.Outage("HTTP " + status);
  }

  private BadRecordException wrongType() {
    return new BadRecordException(
        Reason.WRONG_TYPE, "this topic takes the Avro record " + type.schema().getFullName());
  }

  private BadRecordException tooLarge() {
    return new BadRecordException(Reason.TOO_LARGE, "an array or a string is past the limit");
  }

  private static boolean says(Throwable error, String start) {
    return String.valueOf(error.getMessage()).startsWith(start);
  }

  private static int number(Throwable error, String getter) {
    try {
      return (Integer) error.getClass().getMethod(getter).invoke(error);
    } catch (ReflectiveOperationException e) {
      throw new RegistryException("This version of Confluent's client lacks " + getter);
    }
  }
}
