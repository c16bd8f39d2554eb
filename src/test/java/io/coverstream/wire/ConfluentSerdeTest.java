package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.encode;
import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.core.names.Limits;
import io.coverstream.wire.confluent.ConfluentClient;
import io.coverstream.wire.confluent.ConfluentClient.Target;
import io.coverstream.wire.confluent.ConfluentClient.Written;
import io.coverstream.wire.confluent.ConfluentSerde;
import io.coverstream.wire.confluent.ConfluentSettings;
import io.coverstream.wire.decode.RecordReader;
import io.coverstream.wire.registry.RegistrySettings;
import io.coverstream.wire.registry.SchemaId;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.SchemaParseException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.Utf8;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.ThrottlingQuotaExceededException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Confluent's classes are not on Maven Central, so a stand-in throws the chains of exceptions that
 * they build. {@link ConfluentClientTest} runs the real ones.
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

  /** Has the name of Confluent's. */
  private static final class RuleConditionException extends Exception {}

  /** Does only what a test overrides. */
  private static class StandIn implements ConfluentClient {
    @Override
    public String subject(String topic, Schema ours) {
      return topic + "-value";
    }

    @Override
    public Written schema(SchemaId id, String subject) {
      throw new AssertionError("No schema is needed");
    }

    @Override
    public Object deserialize(String topic, Headers headers, byte[] bytes) {
      throw new AssertionError("This value must not reach Confluent's deserializer");
    }

    @Override
    public Optional<Target> target(String topic, String subject, RecordType<?> type) {
      throw new AssertionError("Nothing is written");
    }

    @Override
    public void close() {}
  }

  private static <T extends SpecificRecord> Serde<T> serde(
      Class<T> type, int waitMs, StandIn client) {
    return new ConfluentSerde<>(
        RecordType.of(type), new RegistrySettings(Map.of(WithRegistry.WAIT, waitMs)), client);
  }

  private static Serde<Hyperedge> fetching(int waitMs, Supplier<Written> schema) {
    return serde(
        Hyperedge.class,
        waitMs,
        new StandIn() {
          @Override
          public Written schema(SchemaId id, String subject) {
            return schema.get();
          }
        });
  }

  private static Serde<Hyperedge> withRules(Supplier<Object> outcome) {
    return serde(
        Hyperedge.class,
        0,
        new StandIn() {
          @Override
          public Written schema(SchemaId id, String subject) {
            return new Written(WithRegistry.OURS, true, false);
          }

          @Override
          public Object deserialize(String topic, Headers headers, byte[] bytes) {
            return outcome.get();
          }
        });
  }

  private static <T extends SpecificRecord> Serde<T> writing(
      Class<T> type, Supplier<Target> target) {
    return serde(
        type,
        0,
        new StandIn() {
          @Override
          public Optional<Target> target(String topic, String subject, RecordType<?> type) {
            return Optional.of(target.get());
          }
        });
  }

  private static <T> Supplier<T> throwing(RuntimeException error) {
    return () -> {
      throw error;
    };
  }

  private static RuntimeException retrieving(Throwable cause) {
    return new SerializationException("Error retrieving Avro value schema for id 1", cause);
  }

  private static RuntimeException decoding(Throwable cause) {
    return new SerializationException("Error deserializing Avro message for id 1", cause);
  }

  private static RuntimeException invalid(Throwable cause) {
    return new IllegalArgumentException("Invalid schema", cause);
  }

  private static RuntimeException rule(Throwable cause) {
    return decoding(new SerializationException("Rule failed: house-rule", cause));
  }

  private static void assertRefused(Reason reason, Serde<Hyperedge> serde) {
    WithRegistry.assertRefused(reason, () -> WithRegistry.read(serde, VALUE));
  }

  @Test
  void itsAbsenceNamesTheMavenProfile() {
    assumeFalse(ConfluentClientTest.confluentIsPresent());
    assertThatThrownBy(
            () -> AvroSerdes.of(Hyperedge.class, Map.of("coverstream.serde", "confluent")))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("-Pconfluent");
  }

  @Test
  void aSchemaThatIsMissingOrNotAvroIsTheRecordsFault() {
    assertRefused(
        Reason.UNKNOWN_SCHEMA, fetching(0, throwing(retrieving(new RestClientException(40403)))));
    for (Throwable cause :
        Arrays.asList(
            null, new SchemaParseException(new IOException()), new RestClientException(40401))) {
      assertRefused(Reason.WRONG_TYPE, fetching(0, throwing(invalid(cause))));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"string\"", "\"bytes\"", "{\"type\":\"array\",\"items\":\"string\"}"})
  void aValueOfAnotherTopLevelTypeIsWrongWithOrWithoutRules(String type) {
    Schema schema = new Schema.Parser().parse(type);
    assertRefused(Reason.WRONG_TYPE, fetching(0, () -> new Written(schema, false, false)));
    assertRefused(Reason.WRONG_TYPE, fetching(0, () -> new Written(schema, true, true)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void endlessRecursionNeverReachesConfluentsDeserializer(boolean hasRules) {
    Schema endless = schema("Hyperedge", "{'name':'self','type':'Hyperedge'}");
    assertRefused(Reason.TOO_LARGE, fetching(0, () -> new Written(endless, hasRules, false)));
  }

  @Test
  void whatRulesMakeOfAValueIsReadAndChecked() {
    Hyperedge changed = new Hyperedge("changed", List.of("b"));
    assertThat(WithRegistry.read(withRules(() -> changed), VALUE)).isEqualTo(changed);
    assertRefused(
        Reason.INVALID_UTF8, withRules(() -> new Hyperedge(new Utf8(new byte[] {-1}), List.of())));
    assertRefused(
        Reason.TOO_LARGE,
        withRules(() -> new Hyperedge(null, Collections.nCopies(Limits.NODES_PER_EDGE + 1, "a"))));
    assertRefused(Reason.MALFORMED, withRules(() -> null));
    assertRefused(Reason.MALFORMED, withRules(throwing(decoding(new EOFException()))));
    assertRefused(Reason.MALFORMED, withRules(throwing(rule(new RuleConditionException()))));
  }

  @Test
  void outagesAreWaitedOutAndNeverBlamedOnTheRecord() {
    for (RuntimeException outage :
        List.of(
            retrieving(new ConnectException()),
            retrieving(new EOFException()),
            decoding(retrieving(new EOFException())),
            retrieving(new RestClientException(404)),
            invalid(new RestClientException(50001)),
            invalid(new ConnectException()),
            new AuthenticationException("Error retrieving", new RestClientException(401)),
            new ThrottlingQuotaExceededException("Too many requests"))) {
      for (Serde<Hyperedge> serde :
          List.of(fetching(0, throwing(outage)), withRules(throwing(outage)))) {
        assertThatThrownBy(() -> WithRegistry.read(serde, VALUE))
            .isInstanceOf(RegistryException.class)
            .hasNoCause()
            .hasMessageNotContaining("s3cret");
      }
      AtomicInteger calls = new AtomicInteger();
      Serde<Hyperedge> recovering =
          fetching(
              60_000,
              () -> {
                if (calls.getAndIncrement() == 0) {
                  throw outage;
                }
                return new Written(WithRegistry.OURS, false, false);
              });
      assertThat(WithRegistry.read(recovering, VALUE)).isEqualTo(WithRegistry.EDGE);
    }
  }

  @Test
  void aFailureOfUnknownKindIsNotBlamedOnTheRecord() {
    assertThatThrownBy(
            () -> WithRegistry.read(withRules(throwing(rule(new IllegalStateException()))), VALUE))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("house-rule");
  }

  @Test
  void aRecordReachesTheSerializerInTheOrderOfItsTargetSchema() {
    Schema latest = RegisteredLayoutTest.swapped();
    Serde<ColorAssignment> serde =
        writing(
            ColorAssignment.class,
            () -> new Target(latest, (headers, value) -> encode(latest, value)));
    ColorAssignment assignment = ColorAssignment.newBuilder().setColor(3).setSequence(70).build();

    byte[] bytes = serde.serializer().serialize("assignments", assignment);
    assertThat(RecordReader.of(RecordType.of(ColorAssignment.class), latest).read(bytes, 0))
        .isEqualTo(assignment);
  }

  @ParameterizedTest
  @CsvSource({"409, refuses", "42201, refuses", "40401, Register", "40403, Register"})
  void preparingReportsASchemaThatIsRefusedOrMissing(int errorCode, String verb) {
    Serde<Hyperedge> serde =
        writing(Hyperedge.class, throwing(retrieving(new RestClientException(errorCode))));
    assertThatThrownBy(() -> AvroSerdes.prepare(serde, "edges"))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining(verb + " schemas/Hyperedge.avsc");
  }

  @ParameterizedTest
  @CsvSource({
    "schema.registry.url, basic.auth.credentials.source, URL",
    "basic.auth.user.info, basic.auth.credentials.source, USER_INFO",
    "schema.registry.bearer.auth.token, bearer.auth.credentials.source, STATIC_TOKEN",
    "bearer.auth.credentials.source, bearer.auth.credentials.source, given"
  })
  void theOneSourceOfCredentialsIsSpelledOut(String given, String source, String value) {
    Map<String, Object> all = ConfluentSettings.forWriting(Map.of(given, "given"));
    assertThat(all).containsEntry(source, value);
    assertThat(all.keySet()).filteredOn(key -> key.endsWith(".source")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "RecordNameStrategy, io.confluent.kafka.serializers.subject.RecordNameStrategy",
    "com.acme.RecordNameStrategy, com.acme.RecordNameStrategy"
  })
  void aShortStrategyNameIsConfluents(String given, String className) {
    assertThat(ConfluentSettings.forWriting(Map.of(SubjectNames.STRATEGY, given)))
        .containsEntry(SubjectNames.STRATEGY, className);
  }

  @Test
  void onlyWritingUsesTheLatestVersion() {
    Map<String, String> given = Map.of("schema.registry.use.latest.version", "true");
    assertThat(ConfluentSettings.forWriting(given)).containsEntry("use.latest.version", "true");
    assertThat(ConfluentSettings.forReading(given)).doesNotContainKey("use.latest.version");
  }
}
