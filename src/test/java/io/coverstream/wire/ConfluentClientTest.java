package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.numbers;
import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.avro.Hyperedge;
import io.coverstream.testing.FaultyRegistry.Answer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs with Confluent's own classes, so only under the profile confluent. The built-in serde's
 * tests are run again with them, since both serdes must give the same results.
 */
@EnabledIf("confluentIsPresent")
class ConfluentClientTest {
  static boolean confluentIsPresent() {
    return ConfluentClientTest.class.getResource(
            "/io/confluent/kafka/serializers/KafkaAvroSerializer.class")
        != null;
  }

  private static Map<String, Object> confluent(Map<String, Object> settings) {
    Map<String, Object> all = new HashMap<>(settings);
    all.put("coverstream.serde", "confluent");
    all.put("max.retries", "0");
    return all;
  }

  @Nested
  class Shapes extends RecordShapeTest {
    @Override
    Map<String, Object> settings(String... pairs) {
      return confluent(super.settings(pairs));
    }
  }

  @Nested
  class BadRecords extends BadRecordTest {
    @Override
    Map<String, Object> settings(String... pairs) {
      return confluent(super.settings(pairs));
    }
  }

  @Nested
  class Layouts extends RegisteredLayoutTest {
    @Override
    Map<String, Object> settings(String... pairs) {
      return confluent(super.settings(pairs));
    }
  }

  @Nested
  class Subjects extends SubjectNamesTest {
    @Override
    Map<String, Object> settings(String... pairs) {
      return confluent(super.settings(pairs));
    }
  }

  @Nested
  class References extends SchemaReferencesTest {
    @Override
    Map<String, Object> settings(String... pairs) {
      return confluent(super.settings(pairs));
    }
  }

  @Nested
  class CredentialsAndRules extends WithRegistry {
    @Override
    Map<String, Object> settings(String... pairs) {
      Map<String, Object> all = confluent(super.settings(pairs));
      all.put(WAIT, "0");
      return all;
    }

    private void assertWorks(String... pairs) {
      Serde<Hyperedge> serde = edges(pairs);
      assertThat(read(serde, serde.serializer().serialize(TOPIC, EDGE))).isEqualTo(EDGE);
    }

    /** The embedded registry holds no rules, so the proxy adds one to its answers. */
    private byte[] withRule(Object schema, String type, String kind, String expression) {
      int id = registry.register("edges-value", schema);
      ObjectNode answer = (ObjectNode) registry.get("/subjects/edges-value/versions/1").body();
      answer
          .putObject("ruleSet")
          .putArray("domainRules")
          .addObject()
          .put("name", "house-rule")
          .put("type", type)
          .put("kind", kind)
          .put("mode", "WRITEREAD")
          .put("expr", expression);
      proxy.answer(
          request ->
              request.startsWith("GET /schemas/") || request.contains("/latest")
                  ? new Answer(200, answer.toString())
                  : null);
      return id(id);
    }

    @Test
    void credentialsNeedNoSource() {
      proxy.require("Basic " + Base64.getEncoder().encodeToString("ann:s3cret".getBytes(UTF_8)));
      assertWorks("basic.auth.user.info", "ann:s3cret");
      assertWorks("schema.registry.basic.auth.user.info", "ann:s3cret");
      assertWorks("schema.registry.url", proxy.url().replace("//", "//ann:s3cret@"));
      proxy.require("Bearer t0ken");
      assertWorks("bearer.auth.token", "t0ken");
      assertThatThrownBy(() -> assertWorks("bearer.auth.token", "wrong"))
          .isInstanceOf(RegistryException.class)
          .hasMessageContaining("401");
    }

    @ParameterizedTest
    @ValueSource(ints = {404, 429, 503})
    void anOutageIsNotBlamedOnTheRecordEvenDuringAReference(int status) {
      registry.register("Span", schema("Span", ""));
      String edge = "{'type':'record','name':'Hyperedge','fields':[{'name':'s','type':'Span'}]}";
      byte[] value = id(registry.register("theirs", edge.replace('\'', '"'), List.of("Span")));
      Serde<Hyperedge> serde = edges();
      for (String path : List.of("/schemas/ids/", "/subjects/Span/")) {
        proxy.answer(request -> request.contains(path) ? new Answer(status, "<html/>") : null);
        assertThatThrownBy(() -> read(serde, value)).isInstanceOf(RegistryException.class);
      }
      proxy.healthy();
      assertThat(read(serde, value).getNodes()).isEmpty();
    }

    @Test
    void anEdgeThatFailsAConditionIsABadRecord() {
      byte[] id = withRule(OURS, "CEL", "CONDITION", "size(message.nodes) > 1");
      Serde<Hyperedge> serde = edges();
      assertThat(read(serde, id, EDGE_BYTES)).isEqualTo(EDGE);
      assertThatThrownBy(() -> read(serde, id, record(OURS, "e", List.of("a"))))
          .isInstanceOf(BadRecordException.class)
          .hasMessageContainingAll("house-rule", "size(message.nodes) > 1");
    }

    @Test
    void aTransformRunsOnWritingAndOnReading() {
      byte[] id = withRule(OURS, "CEL_FIELD", "TRANSFORM", "name == 'id' ; value + '!'");
      Serde<Hyperedge> serde =
          edges("auto.register.schemas", "false", "use.latest.version", "true");
      byte[] value = serde.serializer().serialize(TOPIC, new Hyperedge("e", List.of("a")));
      assertThat(value).isEqualTo(join(id, record(OURS, "e!", List.of("a"))));
      assertThat(read(serde, value).getId()).hasToString("e!!");
    }

    @Test
    void aRuleWithNoExecutorStopsTheJobAndIsNamed() {
      byte[] id = withRule(OURS, "HOMEMADE", "CONDITION", "");
      assertThatThrownBy(() -> read(edges(), id, EDGE_BYTES))
          .isInstanceOf(RegistryException.class)
          .hasMessageContainingAll("house-rule", "executor of type HOMEMADE");
    }

    @Test
    void aValueIsBoundedBeforeItsRulesRun() {
      String next = "{'name':'next','type':['null','Hyperedge']}";
      byte[] id = withRule(schema("Hyperedge", next), "CEL", "CONDITION", "true");
      byte[] links = new byte[500_000];
      Arrays.fill(links, numbers(1)[0]);
      assertRefused(Reason.TOO_LARGE, () -> read(edges(), id, links, numbers(0)));
    }
  }
}
