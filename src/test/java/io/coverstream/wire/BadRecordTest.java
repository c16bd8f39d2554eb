package io.coverstream.wire;

import static io.coverstream.testing.AvroBytes.encode;
import static io.coverstream.testing.AvroBytes.guid;
import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.numbers;
import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.management.ThreadMXBean;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.Limits;
import io.coverstream.testing.FaultyRegistry.Answer;
import io.coverstream.wire.headers.InputHeaders;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadRecordTest extends WithRegistry {
  private Serde<Hyperedge> serde;
  private byte[] ours;

  @BeforeEach
  void registerOurs() {
    serde = edges();
    ours = id(register(OURS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\0", "\0\0\0\0", "\1too short", "{\"nodes\": [\"a\"]}"})
  void aValueWithNoSchemaIdIsNotAvro(String value) {
    assertRefused(Reason.NOT_AVRO, () -> read(serde, value.getBytes(UTF_8)));
    assertThat(proxy.requests()).isEmpty();
  }

  @Test
  void aBrokenSchemaIdHeaderIsNotPassedOver() {
    Headers headers = new RecordHeaders().add(InputHeaders.VALUE_SCHEMA, "1".getBytes(UTF_8));
    assertRefused(
        Reason.NOT_AVRO, () -> serde.deserializer().deserialize(TOPIC, headers, goodValue()));
  }

  @Test
  void anIdInBothHeaderAndPrefixIsNotReadAsAnEmptyEdge() {
    Headers headers = new RecordHeaders().add(InputHeaders.VALUE_SCHEMA, ours);
    assertRefused(
        Reason.MALFORMED, () -> serde.deserializer().deserialize(TOPIC, headers, goodValue()));
  }

  @Test
  void anIdThatTheRegistryLacksIsUnknown() {
    for (byte[] name : List.of(id(77), id(0), id(-1), guid(new UUID(1, 2)))) {
      assertRefused(Reason.UNKNOWN_SCHEMA, () -> read(serde, name, EDGE_BYTES));
    }
  }

  @Test
  void anotherRecordIsRefusedThoughAvroCouldResolveIt() {
    byte[] definition =
        encode(Hypergraph.getClassSchema(), Hypergraph.newBuilder().setNodes(List.of("a")).build());
    byte[] hypergraph = id(register(Hypergraph.getClassSchema()));
    assertRefused(Reason.WRONG_TYPE, () -> read(serde, hypergraph, definition));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"string\"", "\"bytes\"", "{\"type\":\"array\",\"items\":\"string\"}"})
  void aValueThatIsNoRecordIsTheWrongType(String schema) {
    assertRefused(Reason.WRONG_TYPE, () -> read(serde, id(register(schema)), numbers(0)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"schemaType\":\"PROTOBUF\",\"schema\":\"message Hyperedge {}\"}",
        "{\"schema\":\"{not a schema\"}"
      })
  void aSchemaThatIsNotAvroIsTheWrongType(String answer) {
    proxy.answer(request -> request.contains("/schemas/") ? new Answer(200, answer) : null);
    assertRefused(Reason.WRONG_TYPE, () -> read(serde, ours, EDGE_BYTES));
  }

  @Test
  void aFieldOfAnotherTypeIsNamed() {
    Schema numeric = schema("Hyperedge", "{'name':'nodes','type':{'type':'array','items':'int'}}");
    byte[] value = join(id(register(numeric)), record(numeric, List.of(1, 2)));
    assertRefused(Reason.WRONG_TYPE, () -> read(serde, value));
    assertThatThrownBy(() -> read(serde, value)).hasMessageContainingAll("'nodes'", "string");
  }

  @Test
  void everyTruncationAndAnyTrailingByteIsMalformed() {
    for (int length = 0; length <= EDGE_BYTES.length + 1; length++) {
      byte[] cut = Arrays.copyOf(EDGE_BYTES, length);
      if (length != EDGE_BYTES.length) {
        assertRefused(Reason.MALFORMED, () -> read(serde, ours, cut));
      }
    }
  }

  @Test
  void anIntPaddedPastFiveBytesIsMalformed() {
    byte[] paddedZero = HexFormat.of().parseHex("808080808000");
    assertRefused(Reason.MALFORMED, () -> read(serde, ours, paddedZero, numbers(0)));
  }

  @Test
  void aBlockThatStatesItsSizeMustHaveIt() {
    assertThat(read(serde, ours, numbers(0, -2, 2, 0, 0, 0)).getNodes()).hasSize(2);
    assertRefused(Reason.MALFORMED, () -> read(serde, ours, numbers(0, -2, 1, 0, 0, 0)));
  }

  @Test
  void hugeClaimsAreRefusedWithoutAllocating() {
    read(serde, ours, EDGE_BYTES);
    List<byte[]> claims =
        List.of(
            numbers(0, 1_000_000_000),
            numbers(0, 99_999),
            numbers(0, Long.MAX_VALUE),
            numbers(0, Long.MIN_VALUE, 1),
            numbers(0, -1_000_000_000, 1),
            numbers(1, 2_000_000_000),
            numbers(1, -5),
            numbers(2, 0),
            numbers(1L << 32, 0));
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (byte[] claim : claims) {
      assertRefused(Reason.MALFORMED, () -> read(serde, ours, claim));
      long before = thread.getCurrentThreadAllocatedBytes();
      Throwable thrown = catchThrowable(() -> read(serde, ours, claim));
      assertThat(thread.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);
      assertThat(thrown).isInstanceOf(BadRecordException.class);
    }
  }

  @Test
  void anEdgeMayListTheLimitOfNodesAndNoMore() {
    int half = Limits.NODES_PER_EDGE / 2;
    byte[] block = join(numbers(half), new byte[half]);
    assertThat(read(serde, ours, numbers(0), block, block, numbers(0)).getNodes())
        .hasSize(Limits.NODES_PER_EDGE);
    assertRefused(
        Reason.TOO_LARGE, () -> read(serde, ours, numbers(0), block, block, numbers(1, 0, 0)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ff", "c3", "c0af", "eda080", "f4908080", "61e282"})
  void brokenUtf8IsRefusedEvenWhenWrittenAsBytes(String hex) {
    byte[] text = HexFormat.of().parseHex(hex);
    byte[] string = join(numbers(text.length), text);
    byte[] asBytes = id(register(schema("Hyperedge", "{'name':'id','type':'bytes'}")));
    assertRefused(Reason.INVALID_UTF8, () -> read(serde, ours, numbers(0, 1), string, numbers(0)));
    assertRefused(Reason.INVALID_UTF8, () -> read(serde, asBytes, string));
  }

  @Test
  void endlessItemsOfNoWidthAreTooLarge() {
    byte[] nulls =
        id(register(schema("Hyperedge", "{'name':'x','type':{'type':'array','items':'null'}}")));
    assertThat(read(serde, nulls, numbers(100, 0)).getNodes()).isEmpty();
    assertRefused(Reason.TOO_LARGE, () -> read(serde, nulls, numbers(Long.MAX_VALUE, 0)));
  }

  @Test
  void aSchemaThatDoublesAtEveryLevelIsTooLarge() {
    String type = "{'type':'record','name':'R0','fields':[]}";
    for (int i = 1; i < 60; i++) {
      type =
          "{'type':'record','name':'R%d','fields':[{'name':'a','type':%s},{'name':'b','type':'R%d'}]}"
              .formatted(i, type, i - 1);
    }
    String doubling =
        "{'type':'record','name':'Hyperedge','fields':[{'name':'x','type':" + type + "}]}";
    byte[] id = id(register(doubling.replace('\'', '"')));
    assertRefused(Reason.TOO_LARGE, () -> read(serde, id));
  }

  @Test
  void recursionIsFollowedOnlySoDeep() {
    byte[] list = id(register(schema("Hyperedge", "{'name':'next','type':['null','Hyperedge']}")));
    byte[] links = new byte[500_000];
    Arrays.fill(links, numbers(1)[0]);
    assertThat(read(serde, list, Arrays.copyOf(links, 50), numbers(0)).getId()).isNull();
    assertRefused(Reason.TOO_LARGE, () -> read(serde, list, links, numbers(0)));

    byte[] endless = id(register(schema("Hyperedge", "{'name':'self','type':'Hyperedge'}")));
    assertRefused(Reason.TOO_LARGE, () -> read(serde, endless));
  }
}
