package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.guid;
import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.numbers;
import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.wire.headers.InputHeaders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.avro.util.Utf8;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AvroSerdesTest extends WithRegistry {
  private static final String HEADER = "__value_schema_id";

  @Test
  void writesAZeroTheIdAndPlainAvro() {
    register("\"string\"");
    byte[] value = edges().serializer().serialize(TOPIC, EDGE);
    int id = registry.get("/subjects/edges-value/versions/1").body().get("id").asInt();
    assertThat(value).isEqualTo(join(id(id), EDGE_BYTES));
  }

  @Test
  void everyRecordTypeSurvivesARoundTrip() {
    roundTrip(Hyperedge.class, new Hyperedge(null, List.of("", "😀")));
    roundTrip(
        Hypergraph.class,
        Hypergraph.newBuilder().setNodeCount(Integer.MAX_VALUE).setSeed(Long.MIN_VALUE).build());
    roundTrip(
        ColorAssignment.class,
        ColorAssignment.newBuilder().setColor(Long.MAX_VALUE).setDuplicate(true).build());
    roundTrip(
        CoverCompleted.class, CoverCompleted.newBuilder().setEdgeIds(List.of("a", "b")).build());
  }

  private <T extends SpecificRecord> void roundTrip(Class<T> type, T value) {
    Serde<T> serde = AvroSerdes.of(type, settings());
    assertThat(read(serde, serde.serializer().serialize(type.getName(), value))).isEqualTo(value);
  }

  @Test
  void nullStaysNullWithoutAskingTheRegistry() {
    assertThat(edges().serializer().serialize(TOPIC, null)).isNull();
    assertThat(edges().deserializer().deserialize(TOPIC, null)).isNull();
    assertThat(proxy.requests()).isEmpty();
  }

  @Test
  void asksTheRegistryOnceForEachSchema() {
    Serde<Hyperedge> serde = edges();
    for (int i = 0; i < 100; i++) {
      read(serde, serde.serializer().serialize(TOPIC, EDGE));
    }
    assertThat(proxy.requests())
        .containsExactly(
            "POST /subjects/edges-value/versions?normalize=false",
            "GET /schemas/ids/1?subject=edges-value");
  }

  @Test
  void readsAnIdOrAGuidFromThePrefixOrTheLastHeader() {
    int id = register(OURS);
    Serde<Hyperedge> serde = edges();
    for (byte[] name : List.of(id(id), guid(guidOf(id)))) {
      Headers headers = new RecordHeaders().add(HEADER, id(999)).add(HEADER, name);
      assertThat(read(serde, name, EDGE_BYTES)).isEqualTo(EDGE);
      assertThat(serde.deserializer().deserialize(TOPIC, headers, EDGE_BYTES)).isEqualTo(EDGE);
    }
    Headers blank = new RecordHeaders().add(HEADER, null);
    assertThat(serde.deserializer().deserialize(TOPIC, blank, goodValue())).isEqualTo(EDGE);
  }

  @Test
  void writingDropsAnInheritedSchemaIdHeader() {
    Headers headers = new RecordHeaders().add(HEADER, id(999)).add("traceparent", new byte[1]);
    edges().serializer().serialize(TOPIC, headers, EDGE);
    assertThat(headers).extracting("key").containsExactly("traceparent");
    headers.add(HEADER, id(1)).add("__key_schema_id", id(1));
    assertThat(InputHeaders.forOutput(headers)).extracting("key").containsExactly("traceparent");
  }

  @Test
  void readsAProducersOwnCopyOfTheSchema() {
    String text = "{'type':'string','avro.java.string':'String'}";
    Schema copy =
        schema(
            "com.acme.Hyperedge",
            "{'name':'nodes','type':['null',{'type':'array','items':"
                + text
                + "}]},{'name':'id','type':"
                + text
                + "}");
    Hyperedge edge = read(edges(), id(register(copy)), record(copy, List.of("a", "é"), "e1"));
    assertThat(edge).isEqualTo(EDGE);
    assertThat(edge.getNodes()).hasOnlyElementsOfType(Utf8.class);
  }

  @Test
  void fieldsThatAnOlderWriterLacksGetFreshDefaults() {
    Schema old =
        schema("Hypergraph", "{'name':'nodeCount','type':'int'},{'name':'seed','type':'int'}");
    byte[] value = join(id(register(old)), record(old, 3, 7));
    Serde<Hypergraph> serde = AvroSerdes.of(Hypergraph.class, settings());
    read(serde, value).getNodes().add("changed by the caller");
    assertThat(read(serde, value))
        .isEqualTo(Hypergraph.newBuilder().setNodeCount(3).setSeed(7L).build());
  }

  @Test
  void followsAWritersSchemaReferences() {
    registry.register("Span", schema("Span", "{'name':'n','type':'long'}"));
    String uses = "{'type':'record','name':'%s','fields':[{'name':'x','type':'%s'}%s]}";
    registry.register(
        "Trace", uses.formatted("Trace", "Span", "").replace('\'', '"'), List.of("Span"));
    String edge = uses.formatted("Hyperedge", "Trace", "," + NODES).replace('\'', '"');
    int id = registry.register("theirs", edge, List.of("Trace"));
    assertThat(read(edges(), id(id), numbers(42, 1, 1), new byte[] {'a', 0}))
        .isEqualTo(new Hyperedge(null, List.of("a")));
  }

  @ParameterizedTest
  @CsvSource({
    "RecordNameStrategy, io.coverstream.avro.Hyperedge",
    "TopicRecordNameStrategy, edges-io.coverstream.avro.Hyperedge"
  })
  void namesTheSubjectByTheStrategy(String strategy, String subject) {
    String name = "io.confluent.kafka.serializers.subject." + strategy;
    AvroSerdes.prepare(edges("value.subject.name.strategy", name), TOPIC);
    assertThat(registry.get("/subjects").body()).map(JsonNode::asText).containsExactly(subject);
  }

  @Test
  void withoutAutoRegistrationUsesTheSchemaFileAsRegisteredByHand() throws IOException {
    Serde<Hyperedge> serde = edges("auto.register.schemas", "false");
    assertThatThrownBy(() -> AvroSerdes.prepare(serde, TOPIC))
        .isInstanceOf(RegistryException.class)
        .hasMessageContainingAll("edges-value", "schemas/Hyperedge.avsc");
    int id = registry.register("edges-value", Files.readString(Path.of("schemas/Hyperedge.avsc")));
    assertThat(serde.serializer().serialize(TOPIC, EDGE)).isEqualTo(join(id(id), EDGE_BYTES));
    assertThat(proxy.requests()).noneMatch(request -> request.matches("POST .*/versions.*"));
  }

  @Test
  void withoutAutoRegistrationFindsOurLayoutUnderOtherDocsAndProperties() {
    String text = "{'type':'string','avro.java.string':'String'}";
    String id = "{'name':'id','type':['null'," + text + "],'default':null}";
    int same = registry.register("edges-value", schema(OURS.getFullName(), id + "," + NODES));
    registry.register("edges-value", schema(OURS.getFullName(), NODES));
    assertThat(edges("auto.register.schemas", "false").serializer().serialize(TOPIC, EDGE))
        .isEqualTo(join(id(same), EDGE_BYTES));
  }

  @Test
  void withOnlyTheFirstReleasesSchemaRegisteredAllThatItCanHoldIsWritten() throws IOException {
    int id =
        registry.register(
            "definitions-value",
            Files.readString(
                Path.of("src/test/resources/io/coverstream/wire/schemas-1.0/Hypergraph.avsc")));
    Serde<Hypergraph> serde =
        AvroSerdes.of(
            Hypergraph.class,
            Map.of("schema.registry.url", registry.url(), "auto.register.schemas", "false"));
    Hypergraph definition = Hypergraph.newBuilder().setNodeCount(3).build();

    byte[] bytes = serde.serializer().serialize("definitions", definition);
    assertThat(bytes).startsWith(id(id));
    assertThat(serde.deserializer().deserialize("definitions", bytes)).isEqualTo(definition);
    definition.setTolerance(1);
    assertThatThrownBy(() -> serde.serializer().serialize("definitions", definition))
        .hasMessageContaining("lacks the field tolerance; register schemas/Hypergraph.avsc");
  }

  @Test
  void anIncompatibleSubjectFailsAtOnceWithTheRegistrysReason() {
    registry.register("edges-value", schema("Hyperedge", "{'name':'nodes','type':'int'}"));
    assertThatThrownBy(() -> AvroSerdes.prepare(edges(), TOPIC))
        .isInstanceOf(RegistryException.class)
        .hasMessageContainingAll("edges-value", "incompatible", "TYPE_MISMATCH");
    assertThat(proxy.requests()).hasSize(1);
  }

  @Test
  void useLatestVersionWritesInTheLatestLayout() {
    Schema latest = schema("Hyperedge", "{'name':'weight','type':'int','default':5}," + NODES);
    int id = registry.register("edges-value", latest);
    Serde<Hyperedge> serde = edges("auto.register.schemas", "false", "use.latest.version", "true");
    assertThat(serde.serializer().serialize(TOPIC, EDGE))
        .isEqualTo(join(id(id), record(latest, 5, List.of("a", "é"))));

    registry.register("other-value", schema("Hyperedge", "{'name':'weight','type':'int'}"));
    assertThatThrownBy(() -> AvroSerdes.prepare(serde, "other"))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("cannot hold a Hyperedge");
  }

  @Test
  void aRecordWithARequiredFieldUnsetCannotBeWritten() {
    assertThatThrownBy(() -> edges().serializer().serialize(TOPIC, new Hyperedge("e", null)))
        .isExactlyInstanceOf(SerializationException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "schema.registry.url, ''",
    "schema.registry.url, ','",
    "schema.registry.url, 127.0.0.1:1",
    "coverstream.serde, fast",
    "auto.register.schemas, no",
    "coverstream.registry.wait.ms, -1",
    "value.subject.name.strategy, com.acme.Mine",
    "basic.auth.credentials.source, VAULT",
    "bearer.auth.credentials.source, CUSTOM"
  })
  void aBadSettingIsRefusedByName(String name, String value) {
    assertThatThrownBy(() -> edges(name, value))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(name);
  }

  @Test
  void theGeneratedClassesTrustThemselvesAndNothingElse() throws IOException {
    assertThat(Hyperedge.fromByteBuffer(EDGE.toByteBuffer())).isEqualTo(EDGE);
    assertThat(ClassSecurityValidator.getGlobal().isTrusted(CoverCompleted.class)).isTrue();
    assertThat(ClassSecurityValidator.getGlobal().isTrusted(AvroSerdes.class)).isFalse();
  }
}
