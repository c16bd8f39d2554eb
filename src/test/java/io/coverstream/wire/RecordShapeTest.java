package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.encode;
import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.numbers;
import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.Utf8;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Records as ksqlDB, Connect and other languages' serializers write them. */
class RecordShapeTest extends WithRegistry {
  private static final String KSQL = "io.confluent.ksql.avro_schemas.KsqlDataSourceSchema";
  private static final String STRINGS = "{'type':'array','items':['null','string']}";
  private static final String ID = nullable("ID", "'string'");
  private static final String SQL_NODES = nullable("NODES", STRINGS);
  private static final List<CharSequence> A = List.of("a");

  private static String nullable(String name, String type) {
    return "{'name':'%s','type':['null',%s],'default':null}".formatted(name, type);
  }

  private static Schema sql(String... fields) {
    return schema(KSQL, String.join(",", fields));
  }

  private byte[] value(Schema schema, Object... fields) {
    return join(id(register(schema)), record(schema, fields));
  }

  private SpecificRecord onEdges(byte[]... parts) {
    return new EdgeTopicDecoder(Settings.parse(settings()))
        .decode(TOPIC, new RecordHeaders(), join(parts));
  }

  private Hypergraph onDefinitions(byte[] value) {
    return read(AvroSerdes.of(Hypergraph.class, settings()), value);
  }

  private void assertWrongOnEdges(byte[] value, String... words) {
    assertRefused(Reason.WRONG_TYPE, () -> onEdges(value));
    assertThatThrownBy(() -> onEdges(value)).hasMessageContainingAll(words);
  }

  private Object idOf(String type, Object id) {
    Schema schema = sql("{'name':'id','type':" + type + "}", NODES);
    return onEdges(value(schema, id, A)).get(0).toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {KSQL, "io.confluent.connect.avro.ConnectDefault", "Hyperedge"})
  void anEdgeMayHaveAnyNameAndNullableFieldsInCapitals(String name) {
    Schema schema = schema(name, SQL_NODES + "," + nullable("SITE", "'int'") + "," + ID);
    assertThat(onEdges(value(schema, List.of("a", "é"), 4, "e1"))).isEqualTo(EDGE);
    assertThat(onEdges(value(schema, null, null, null))).isEqualTo(new Hyperedge(null, List.of()));
  }

  @Test
  void aDefinitionsNullsTakeTheDefaults() {
    Schema schema =
        sql(
            SQL_NODES,
            nullable("NODE_COUNT", "'long'"),
            nullable("POLICY", "'string'"),
            nullable("IGNOREUNKNOWNNODES", "'boolean'"),
            nullable("NEEDS", "{'type':'map','values':['null','long']}"),
            nullable("TOLERANCE", "'int'"));
    assertThat(onDefinitions(value(schema, null, 3L, null, null, null, null)))
        .isEqualTo(Hypergraph.newBuilder().setNodeCount(3).build());

    Hypergraph full = onDefinitions(value(schema, A, null, "det", true, Map.of("a", 2L), 1));
    assertThat(full.getPolicy()).hasToString("det");
    assertThat(full.getIgnoreUnknownNodes()).isTrue();
    assertThat(full.getNeeds()).isEqualTo(Map.of(new Utf8("a"), 2));
    assertThat(full.getTolerance()).isEqualTo(1);

    byte[] huge = value(schema, null, 1L << 32, null, null, null, null);
    assertRefused(Reason.TOO_LARGE, () -> onDefinitions(huge));
  }

  @Test
  void aMapMayBeAnArrayOfEntries() {
    Schema entry = schema("Entry", nullable("key", "'string'") + "," + nullable("value", "'int'"));
    Schema schema = sql(SQL_NODES, nullable("NEEDS", Schema.createArray(entry).toString()));
    Object need = new GenericRecordBuilder(entry).set("key", "a").set("value", 2).build();
    assertThat(onDefinitions(value(schema, A, List.of(need))).getNeeds())
        .isEqualTo(Map.of(new Utf8("a"), 2));
  }

  @Test
  void aMapsKeysAndSizeAreCheckedAsAnArraysAre() {
    byte[] id =
        id(register(schema("Change", "{'name':'needs','type':{'type':'map','values':'int'}}")));
    assertRefused(
        Reason.INVALID_UTF8, () -> onEdges(id, numbers(1, 1), new byte[] {-1}, numbers(2, 0)));
    assertRefused(Reason.MALFORMED, () -> onEdges(id, numbers(1_000_000_000)));
    assertRefused(Reason.TOO_LARGE, () -> onEdges(id, numbers(200_000), new byte[400_001]));
  }

  @Test
  void aChangeIsToldFromAnEdgeByItsFields() {
    String kind = nullable("KIND", "{'type':'enum','name':'Kind','symbols':['close','withdraw']}");
    Schema withdrawal = sql(ID, kind, nullable("EDGE_ID", "'long'"));
    Object symbol =
        new GenericData.EnumSymbol(
            withdrawal.getField("KIND").schema().getTypes().get(1), "withdraw");
    assertThat(onEdges(value(withdrawal, "c1", symbol, 7L)))
        .hasToString(
            Change.newBuilder().setId("c1").setKind("withdraw").setEdgeId("7").build().toString());

    Schema edgeWithAKind = sql(ID, nullable("KIND", "'string'"), SQL_NODES);
    assertThat(onEdges(value(edgeWithAKind, "e", "close", A))).isEqualTo(new Hyperedge("e", A));
  }

  @Test
  void aFaultyFieldDoesNotTurnOneRecordIntoTheOther() {
    String kind = nullable("KIND", "'string'");
    assertWrongOnEdges(
        value(sql(ID, kind, nullable("NODES", "'string'")), "e", "close", "a"), "'NODES'");
    assertWrongOnEdges(value(sql(ID, nullable("KIND", "'int'")), "c", 1), "field 'KIND'");
  }

  @Test
  void aRecordOnTheWrongTopicIsRefusedWhateverItsName() {
    Schema definition = sql(SQL_NODES, nullable("POLICY", "'string'"));
    assertWrongOnEdges(value(definition, A, null), "'POLICY'", "make it a Hypergraph");
    assertWrongOnEdges(value(schema("com.acme.Hypergraph", NODES), A), "'com.acme.Hypergraph'");
    assertWrongOnEdges(
        value(sql(ID, nullable("SKILLS", STRINGS)), "e", A), "no field nodes", "'SKILLS'");
    ColorAssignment output = ColorAssignment.newBuilder().build();
    assertWrongOnEdges(
        join(id(register(output.getSchema())), encode(output.getSchema(), output)),
        "ColorAssignment");

    byte[] edge = value(sql(ID, SQL_NODES), "e", A);
    assertRefused(Reason.WRONG_TYPE, () -> onDefinitions(edge));
  }

  @Test
  void aRecordOfOnlyNodesIsWhatItsTopicTakes() {
    byte[] value = value(sql(SQL_NODES), A);
    assertThat(onEdges(value)).isEqualTo(new Hyperedge(null, A));
    assertThat(onDefinitions(value).getNodes()).containsExactly(new Utf8("a"));
  }

  @Test
  void theExactSpellingWinsAndTwoOthersAreRefused() {
    Schema both = sql(ID, nullable("id", "'string'"), NODES);
    assertThat(onEdges(value(both, "other", "e", A))).isEqualTo(new Hyperedge("e", A));
    assertWrongOnEdges(
        value(sql(ID, nullable("Id", "'string'"), NODES), "x", "y", A), "'ID', 'Id'");
  }

  @Test
  void aFieldThatTheFirstReleaseSkippedAndThatCannotBeOursIsStillSkipped() {
    Schema old = schema("Hyperedge", nullable("ID", "'boolean'") + "," + NODES);
    assertThat(onEdges(value(old, true, A))).isEqualTo(new Hyperedge(null, A));
  }

  @Test
  void aNullNodeIsRefused() {
    assertWrongOnEdges(value(sql(SQL_NODES), Arrays.asList("a", null)), "'NODES'", "null");
  }

  @Test
  void aNumericIdIsItsDigits() {
    String decimal = "{'type':'bytes','logicalType':'decimal','precision':9,'scale':2}";
    assertThat(idOf("'int'", -42)).isEqualTo("-42");
    assertThat(idOf("['null','long']", Long.MAX_VALUE)).isEqualTo("9223372036854775807");
    assertThat(idOf("'double'", 1e10)).isEqualTo("10000000000");
    assertThat(idOf("'float'", 42f)).isEqualTo("42");
    assertThat(idOf(decimal, ByteBuffer.wrap(new byte[] {0x10, 0x68}))).isEqualTo("42");
    assertRefused(Reason.MALFORMED, () -> idOf(decimal, ByteBuffer.allocate(0)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0x1p53, Double.NaN, Double.NEGATIVE_INFINITY})
  void anIdIsNeverRounded(double id) {
    assertRefused(Reason.WRONG_TYPE, () -> idOf("'double'", id));
  }

  @Test
  void aBinaryUuidIsItsUsualText() {
    String uuid = "{'type':'fixed','name':'U','size':16,'logicalType':'uuid'}";
    byte[] id = id(register(sql("{'name':'id','type':" + uuid + "}", NODES)));
    byte[] bytes = ByteBuffer.allocate(16).putLong(1).putLong(2).array();
    assertThat(onEdges(id, bytes, numbers(0)).get(0)).hasToString(new UUID(1, 2).toString());
  }

  @Test
  void eachBranchOfAUnionAtTheTopIsReadAsWhatItIs() {
    Change close = Change.newBuilder().setId("c").setKind("close").build();
    Hypergraph definition = Hypergraph.newBuilder().setNodeCount(1).build();
    Schema union =
        Schema.createUnion(
            Schema.create(Schema.Type.NULL), OURS, close.getSchema(), definition.getSchema());
    byte[] id = id(register(union));

    assertThat(onEdges(id, encode(union, EDGE))).isEqualTo(EDGE);
    assertThat(onEdges(id, encode(union, close))).hasToString(close.toString());
    assertWrongOnEdges(join(id, encode(union, definition)), "Hypergraph");
    assertRefused(Reason.MISSING_VALUE, () -> onDefinitions(join(id, numbers(0))));
    assertRefused(Reason.MALFORMED, () -> onEdges(id, numbers(4)));
  }

  @Test
  void edgesWithNoIdButOtherFieldsGetOneWarning() {
    byte[] suspect = value(sql(nullable("EVENT_ID", "'string'"), SQL_NODES), "e", A);
    List<byte[]> others =
        List.of(
            value(sql(SQL_NODES), A), value(sql(ID, SQL_NODES, nullable("X", "'int'")), "e", A, 1));
    Serde<Hyperedge> serde = edges();
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    PrintStream before = System.err;
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      for (int i = 0; i < 3; i++) {
        assertThat(read(serde, suspect)).isEqualTo(new Hyperedge(null, A));
        others.forEach(value -> read(serde, value));
      }
    } finally {
      System.setErr(before);
    }
    assertThat(log.toString(UTF_8).lines().filter(line -> line.contains("no id")))
        .singleElement()
        .asString()
        .contains("['EVENT_ID']", "colored twice");
  }
}
