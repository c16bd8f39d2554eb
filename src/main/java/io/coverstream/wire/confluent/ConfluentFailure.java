package io.coverstream.wire.confluent;

import io.coverstream.clients.Causes;
import io.coverstream.core.names.Text;
import io.coverstream.wire.BadRecordException;
import io.coverstream.wire.Reason;
import io.coverstream.wire.RegistryException;
import io.coverstream.wire.decode.BoundedDecoder;
import io.coverstream.wire.registry.RegistryRetry.Outage;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.InvalidNumberEncodingException;
import org.apache.avro.SystemLimitException;
import org.apache.kafka.common.errors.RetriableException;

/**
 * Says what an exception from Confluent's classes means. They report an outage and a corrupt record
 * with the same exception, so its causes decide. Whatever those leave in doubt is not blamed on the
 * record: that stops the job, and loses nothing.
 */
final class ConfluentFailure {
  private static final int SCHEMA_NOT_FOUND = 40403;

  private final List<Throwable> causes;
  private final Throwable root;

  ConfluentFailure(Throwable failure) {
    causes = Causes.of(failure);
    root = causes.get(causes.size() - 1);
  }

  /** Returns the HTTP status of the registry's refusal, or 0 if there was none. */
  int status() {
    return ofRefusal("getStatus");
  }

  int errorCode() {
    return ofRefusal("getErrorCode");
  }

  /** Tells whether the registry itself says that there is no such subject, version or schema. */
  boolean isNotFound() {
    return errorCode() / 100 == 404;
  }

  boolean isUnknownSchema() {
    return errorCode() == SCHEMA_NOT_FOUND;
  }

  /** Tells whether the registry gave a schema, and it is not Avro or cannot be parsed. */
  boolean isInvalidSchema() {
    // A reference that could not be fetched is reported as an invalid schema too.
    return root instanceof StackOverflowError
        || (said("Invalid schema").isPresent()
            && (status() == 0
                ? has(AvroRuntimeException.class) || !has(IOException.class)
                : isNotFound()));
  }

  /** Returns the fault of a value that Confluent's deserializer refused, if that is sure. */
  Optional<BadRecordException> faultOfValue() {
    if (named("RuleConditionException").isPresent()) {
      return Optional.of(BoundedDecoder.malformed(rule()));
    } else if (root instanceof StackOverflowError || root instanceof SystemLimitException) {
      return Optional.of(
          new BadRecordException(Reason.TOO_LARGE, "the value is past one of Avro's limits"));
    } else if (root instanceof SecurityException) {
      return Optional.of(
          new BadRecordException(Reason.WRONG_TYPE, "the schema names a Java class"));
    }
    // A connection can end early too; then Confluent's message is about retrieving the schema.
    boolean malformed =
        said("Error deserializing").isPresent()
            && said("Error retrieving").isEmpty()
            && said("Rule failed").isEmpty()
            && (root instanceof EOFException
                || root instanceof InvalidNumberEncodingException
                || root instanceof AvroRuntimeException
                || root instanceof IndexOutOfBoundsException);
    return malformed
        ? Optional.of(BoundedDecoder.malformed("the bytes do not follow the schema"))
        : Optional.empty();
  }

  /** Returns an outage to wait out, or throws {@link RegistryException} if waiting cannot help. */
  Outage outage() {
    if (status() != 0) {
      return new Outage("HTTP " + status());
    } else if (root instanceof RegistryException ours) {
      throw ours;
    }
    // Only the class is named: the message may hold a URL with its password.
    String what = root.getClass().getSimpleName() + " in Confluent's serde";
    // A 429 arrives as a RetriableException with no cause.
    if (has(IOException.class) || has(RetriableException.class)) {
      return new Outage(what);
    }
    throw new RegistryException(said("Rule failed").isPresent() ? rule() : what);
  }

  private String rule() {
    String why =
        said("Could not find rule executor")
            .or(() -> named("RuleConditionException").map(Throwable::getMessage))
            .orElse(root.getClass().getSimpleName());
    return Text.printable(said("Rule failed").orElse("A rule failed") + ": " + why);
  }

  private boolean has(Class<? extends Throwable> type) {
    return causes.stream().anyMatch(type::isInstance);
  }

  private Optional<Throwable> named(String simpleName) {
    return causes.stream().filter(t -> t.getClass().getSimpleName().equals(simpleName)).findFirst();
  }

  /** Returns the first message that starts so. */
  private Optional<String> said(String start) {
    return causes.stream()
        .map(cause -> String.valueOf(cause.getMessage()))
        .filter(message -> message.startsWith(start))
        .findFirst();
  }

  private int ofRefusal(String getter) {
    Optional<Throwable> refusal = named("RestClientException");
    try {
      return refusal.isEmpty()
          ? 0
          : (Integer) refusal.get().getClass().getMethod(getter).invoke(refusal.get());
    } catch (ReflectiveOperationException e) {
      throw new RegistryException("This version of Confluent's client lacks " + getter);
    }
  }
}
