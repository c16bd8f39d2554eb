package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.Limits;
import java.io.EOFException;
import java.net.ConnectException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.avro.AvroTypeException;
import org.apache.avro.util.Utf8;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.ThrottlingQuotaExceededException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Confluent's serde is not on Maven Central, so a stand-in throws the chains of exceptions that its
 * AbstractKafkaAvroDeserializer builds.
 */
class ConfluentSerdeTest {
  private static final byte[] VALUE = join(id(1), WithRegistry.EDGE_BYTES);

  /** Has the name and the getters of Confluent's. */
  public static final class RestClientException extends Exception {
    private final int errorCode;

    RestClientException(int errorCode) {
      super("http://ann:s3cret@registry.invalid");
      this.errorCode = errorCode;
    }

    public int getStatus() {
      return errorCode < 1000 ? errorCode : errorCode / 100;
    }

    public int getErrorCode() {
      return errorCode;
    }
  }

  private static Serde<Hyperedge> wrapping(int waitMs, Supplier<Object> outcome) {
    Serde<Object> standIn =
        Serdes.serdeFrom((topic, value) -> (byte[]) outcome.get(), (topic, bytes) -> outcome.get());
    return new ConfluentSerde<>(
        RecordType.of(Hyperedge.class), Map.of(WithRegistry.WAIT, waitMs), standIn);
  }

  private static Serde<Hyperedge> throwing(RuntimeException error) {
    return wrapping(
        0,
        () -> {
          throw error;
        });
  }

  private static RuntimeException retrieving(Throwable cause) {
    return new SerializationException("Error retrieving Avro value schema for id 1", cause);
  }

  private static RuntimeException decoding(Throwable cause) {
    return new SerializationException("Error deserializing Avro message for id 1", cause);
  }

  private static void assertRefused(Reason reason, Serde<Hyperedge> serde) {
    WithRegistry.assertRefused(reason, () -> WithRegistry.read(serde, VALUE));
  }

  @Test
  void itsAbsenceNamesTheMavenProfile() {
    assumeTrue(getClass().getResource("/io/confluent/kafka/streams/serdes/avro") == null);
    assertThatThrownBy(
            () -> AvroSerdes.of(Hyperedge.class, Map.of("coverstream.serde", "confluent")))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("-Pconfluent");
  }

  @Test
  void badRecordsGetTheirReasons() {
    assertRefused(Reason.UNKNOWN_SCHEMA, throwing(retrieving(new RestClientException(40403))));
    assertRefused(Reason.MALFORMED, throwing(decoding(new EOFException())));
    assertRefused(Reason.WRONG_TYPE, throwing(decoding(new AvroTypeException("Found int"))));
    assertRefused(
        Reason.WRONG_TYPE, throwing(new SerializationException("Could not find class X")));
    assertRefused(Reason.WRONG_TYPE, wrapping(0, Hypergraph::new));
    assertRefused(
        Reason.INVALID_UTF8,
        wrapping(0, () -> new Hyperedge(new Utf8(new byte[] {-1}), List.of())));
    assertRefused(
        Reason.TOO_LARGE,
        wrapping(
            0, () -> new Hyperedge(null, Collections.nCopies(Limits.NODES_PER_EDGE + 1, "a"))));
    WithRegistry.assertRefused(
        Reason.NOT_AVRO,
        () -> WithRegistry.read(wrapping(0, Hyperedge::new), "text".getBytes(UTF_8)));
  }

  @Test
  void outagesAreWaitedOutAndNeverBlamedOnTheRecord() {
    for (RuntimeException outage :
        List.of(
            retrieving(new ConnectException()),
            retrieving(new EOFException()),
            decoding(retrieving(new EOFException())),
            retrieving(new RestClientException(404)),
            decoding(new RestClientException(50001)),
            new AuthenticationException("Error retrieving", new RestClientException(401)),
            new ThrottlingQuotaExceededException("Too many requests"))) {
      assertThatThrownBy(() -> WithRegistry.read(throwing(outage), VALUE))
          .isInstanceOf(RegistryException.class)
          .hasNoCause()
          .hasMessageNotContaining("s3cret");
      AtomicInteger calls = new AtomicInteger();
      Serde<Hyperedge> recovering =
          wrapping(
              60_000,
              () -> {
                if (calls.getAndIncrement() == 0) {
                  throw outage;
                }
                return WithRegistry.EDGE;
              });
      assertThat(WithRegistry.read(recovering, VALUE)).isEqualTo(WithRegistry.EDGE);
    }
  }

  @Test
  void aFailureOfUnknownKindIsNotBlamedOnTheRecord() {
    assertThatThrownBy(
            () -> WithRegistry.read(throwing(decoding(new IllegalStateException())), VALUE))
        .isInstanceOf(RegistryException.class);
  }

  @ParameterizedTest
  @CsvSource({"409, refuses", "42201, refuses", "40401, lacks", "40403, lacks"})
  void preparingReportsASchemaThatIsRefusedOrMissing(int errorCode, String verb) {
    Serde<Hyperedge> serde = throwing(retrieving(new RestClientException(errorCode)));
    assertThatThrownBy(() -> AvroSerdes.prepare(serde, "edges"))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining(verb + " schemas/Hyperedge.avsc");
  }
}
