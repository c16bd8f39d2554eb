package io.coverstream.wire.confluent;

import io.coverstream.core.names.Text;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.RecordSerde;
import io.coverstream.wire.RecordType;
import io.coverstream.wire.RecordWriter;
import io.coverstream.wire.RegisteredLayout;
import io.coverstream.wire.RegistryException;
import io.coverstream.wire.confluent.ConfluentClient.Target;
import io.coverstream.wire.confluent.ConfluentClient.Written;
import io.coverstream.wire.decode.BoundedDecoder;
import io.coverstream.wire.decode.FieldSkipper;
import io.coverstream.wire.decode.RecordReader;
import io.coverstream.wire.registry.RegistryRetry;
import io.coverstream.wire.registry.RegistrySettings;
import io.coverstream.wire.registry.SchemaId;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The serde that uses Confluent's client, and reads and throws what the built-in serde does.
 *
 * <p>Confluent's classes talk to the registry, write, and run rules. Values are read by our {@link
 * RecordReader}, since Avro's readers take no record by its shape and set no bounds. Only a value
 * whose schema has rules goes through Confluent's deserializer first.
 */
public final class ConfluentSerde<T extends SpecificRecord> extends RecordSerde<T> {
  private final RecordType<T> type;
  private final ConfluentClient client;
  private final RegistryRetry retry;

  public ConfluentSerde(RecordType<T> type, RegistrySettings settings, ConfluentClient client) {
    this.type = type;
    this.client = client;
    this.retry = new RegistryRetry(settings);
  }

  @Override
  protected ValueWriter<T> newWriter(String topic) {
    String subject = subject(topic);
    Target target =
        ask(() -> client.target(topic, subject, type), failure -> refusal(failure, subject))
            .orElseThrow(() -> RegisteredLayout.unregistered(type, subject));
    RegisteredLayout layout = new RegisteredLayout(type, subject, target.schema());
    return (headers, record) -> {
      Object fitted = layout.fit(record);
      return ask(
          () -> target.output().serialize(headers, fitted), failure -> refusal(failure, subject));
    };
  }

  @Override
  protected ValueReader<T> newReader(String topic, SchemaId id) {
    String subject = subject(topic);
    Written written;
    try {
      written = ask(() -> client.schema(id, subject), failure -> faultOfSchema(failure, id));
    } catch (BadRecordException e) {
      if (e.reason() == Reason.UNKNOWN_SCHEMA) {
        throw e;
      }
      return plain(RecordReader.refusing(type, "a schema that is not valid Avro"));
    }
    RecordReader<T> reader = RecordReader.of(type, written.schema());
    warnOnceOfAMissingId(topic, id, reader);
    return written.hasRules() && reader.readsAny()
        ? (headers, bytes, start) ->
            reader.read(afterRules(topic, written, headers, bytes, start), 0)
        : plain(reader);
  }

  @Override
  public void close() {
    client.close();
  }

  private ValueReader<T> plain(RecordReader<T> reader) {
    return (headers, bytes, start) -> reader.read(bytes, start);
  }

  /** Returns the Avro bytes of the value as its schema's rules leave it. */
  private byte[] afterRules(
      String topic, Written written, @Nullable Headers headers, byte[] bytes, int start) {
    if (!written.encoded()) {
      BoundedDecoder in = new BoundedDecoder(bytes, start, type.maxItems());
      new FieldSkipper(in).skip(written.schema());
      in.checkEnd();
    }
    Optional<Object> value =
        ask(
            () -> Optional.ofNullable(client.deserialize(topic, headers, bytes)),
            ConfluentFailure::faultOfValue);
    try {
      return RecordWriter.encode(
          new byte[0], new GenericDatumWriter<>(written.schema()), value.orElse(null));
    } catch (IOException | AvroRuntimeException | ClassCastException | NullPointerException e) {
      throw BoundedDecoder.malformed("after its rules, the value does not follow its schema");
    } catch (StackOverflowError e) {
      throw new BadRecordException(Reason.TOO_LARGE, "values nest too deep");
    }
  }

  private String subject(String topic) {
    return ask(() -> client.subject(topic, type.schema()), failure -> Optional.empty());
  }

  /** Waits out outages. For any other failure, {@code verdict} may give what to throw. */
  private <R> R ask(
      Supplier<R> call, Function<ConfluentFailure, Optional<? extends RuntimeException>> verdict) {
    return retry.await(
        timeout -> {
          try {
            return call.get();
          } catch (RuntimeException | StackOverflowError e) {
            ConfluentFailure failure = new ConfluentFailure(e);
            Optional<? extends RuntimeException> found = verdict.apply(failure);
            if (found.isPresent()) {
              throw found.get();
            }
            throw failure.outage();
          }
        });
  }

  private static Optional<BadRecordException> faultOfSchema(ConfluentFailure failure, SchemaId id) {
    if (failure.isInvalidSchema()) {
      return Optional.of(new BadRecordException(Reason.WRONG_TYPE, "the schema is not Avro"));
    }
    return failure.isUnknownSchema() ? Optional.of(unknownSchema(id)) : Optional.empty();
  }

  private Optional<RegistryException> refusal(ConfluentFailure failure, String subject) {
    if (failure.isNotFound()) {
      return Optional.of(RegisteredLayout.unregistered(type, subject));
    } else if (failure.status() == 409 || failure.status() == 422) {
      return Optional.of(
          new RegistryException(
              "The schema registry refuses schemas/%s.avsc under the subject %s (error %d)"
                  .formatted(type.schema().getName(), Text.quote(subject), failure.errorCode())));
    }
    return failure.isInvalidSchema()
        ? Optional.of(RegisteredLayout.unfit(type, subject))
        : Optional.empty();
  }
}
