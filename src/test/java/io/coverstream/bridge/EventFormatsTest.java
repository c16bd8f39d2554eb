package io.coverstream.bridge;

import static io.coverstream.testing.AvroBytes.encode;
import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.numbers;
import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.settings.Setting;
import io.coverstream.testing.AvroBytes;
import io.coverstream.testing.FaultyRegistry;
import io.coverstream.testing.FaultyRegistry.Answer;
import io.coverstream.wire.RegistryException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;

/** How the bytes of an event are read. */
class EventFormatsTest extends BridgeTestBase {
  private static final Schema PLAIN =
      schema("Plain", "{'name':'nodes','type':{'type':'array','items':'string'}}");

  private static final Schema EVERY_TYPE =
      schema(
          "shop.Order",
          """
          {'name':'blob','type':'bytes'},
          {'name':'paid','type':'boolean'},
          {'name':'weight','type':'float'},
          {'name':'price','type':['null','double']},
          {'name':'number','type':['null','long']},
          {'name':'numeric','type':{'type':'bytes','logicalType':'decimal','precision':9}},
          {'name':'uuid','type':{'type':'fixed','name':'U','size':16,'logicalType':'uuid'}},
          {'name':'state','type':{'type':'enum','name':'State','symbols':['NEW','GONE']}},
          {'name':'tags','type':{'type':'map','values':{'type':'array','items':['int','string']}}}
          """);

  @Test
  void avroOfAnySchemaReadsAsItsJsonWould() {
    start("id=/number", "nodes=/tags/zone", "hypergraph-from=/state");
    assertThat(map(null, order())).isEqualTo("GONE 17 4|north");

    start("id=/numeric", "nodes=/uuid");
    assertThat(map(null, order())).isEqualTo("h 256 00000000-0000-0001-0000-000000000002");

    start("id=/number", "withdraw-if=/price=null");
    assertThat(map(null, order())).isEqualTo("h withdraw 17");

    start("id=/blob");
    assertThat(map(null, order()))
        .startsWith("invalid-utf8: the pointer '/blob' of --id found bytes");
  }

  @Test
  void theValueMayBeAUnionOrAnArrayAndTheKeyMayBeAvro() {
    Schema union = Schema.createUnion(Schema.create(Schema.Type.NULL), PLAIN);
    Schema array = PLAIN.getField("nodes").schema();
    Schema text = Schema.create(Schema.Type.STRING);
    Schema key = schema("Key", "{'name':'id','type':'int'}");

    start("id=key");
    assertThat(
            map(
                framed(text, encode(text, "ann")),
                framed(union, join(numbers(1), record(PLAIN, List.of("a"))))))
        .isEqualTo("h ann a");

    start("id=key/id", "nodes=");
    assertThat(map(framed(key, record(key, 9)), framed(array, encode(array, List.of("a", "b")))))
        .isEqualTo("h 9 a|b");
  }

  @Test
  void aSchemaIdMayBeInAHeaderAndDoesNotPassToTheEdge() {
    start();
    RecordHeader header = new RecordHeader("__value_schema_id", framed(PLAIN, new byte[0]));

    assertThat(map(null, record(PLAIN, List.of("a")), header)).endsWith(" a");
    assertThat(output.headers()).isEmpty();
    assertThat(map(null, json("{}"), new RecordHeader("__value_schema_id", json("7"))))
        .isEqualTo("malformed: the header __value_schema_id holds no schema id");
  }

  @Test
  void jsonBehindAPrefixIsReadAndProtobufAndUnknownIdsAreNamed() {
    UUID guid = new UUID(1, 2);
    try (FaultyRegistry proxy = proxy()) {
      proxy.answer(
          request ->
              request.contains("/ids/9001") || request.endsWith(guid.toString())
                  ? new Answer(200, "{\"schemaType\":\"JSON\",\"schema\":\"{}\"}")
                  : request.contains("/ids/9002")
                      ? new Answer(200, "{\"schemaType\":\"PROTOBUF\",\"schema\":\"message A {}\"}")
                      : null);
      start();
      byte[] event = json("{'nodes':['a']}");

      assertThat(map(null, join(id(9001), event))).endsWith(" a");
      assertThat(map(null, join(AvroBytes.guid(guid), event))).endsWith(" a");
      assertThat(map(null, join(id(9002), event))).contains("wrong-type", "id 9002", "PROTOBUF");
      assertThat(map(null, join(id(9003), event))).contains("unknown-schema", "id 9003");
    }
  }

  @Test
  void anOutageOfTheRegistryIsWaitedOut() {
    try (FaultyRegistry proxy = proxy()) {
      start();
      AtomicInteger calls = new AtomicInteger();
      proxy.answer(request -> calls.incrementAndGet() <= 3 ? new Answer(503, "<html>") : null);

      assertThat(map(null, framed(PLAIN, record(PLAIN, List.of("a"))))).endsWith(" a");
      assertThat(proxy.faults()).isEqualTo(3);
    }
  }

  @Test
  void anOutageThatLastsStopsTheBridgeAndMakesNoDeadLetter() {
    try (FaultyRegistry proxy = proxy()) {
      settings.put(Setting.REGISTRY_WAIT_MS.key(), "100");
      start();
      proxy.down();

      assertThat(map("{'nodes':['a']}")).as("plain JSON needs no registry").endsWith(" a");
      assertThatThrownBy(() -> map(null, framed(PLAIN, record(PLAIN, List.of("a")))))
          .hasRootCauseInstanceOf(RegistryException.class);
      assertThat(drain("dead-letters")).isEmpty();
    }
  }

  @Test
  void jsonMayHaveAByteOrderMarkAndMustBeOneValidValue() {
    start();
    String event = "{\"nodes\":[\"é\"]}";

    assertThat(map("\uFEFF " + event + "\r\n")).endsWith(" é");
    assertThat(map(null, event.getBytes(UTF_16))).endsWith(" é");
    assertThat(map(null, event.getBytes(ISO_8859_1))).contains("malformed", "UTF-8");
    assertThat(map(event + event)).endsWith("more follows its first JSON value");
    assertThat(map("{'nodes':['a'],'nodes':['b']}")).contains("malformed", "'nodes'");
    assertThat(map("{'nodes':['a'")).startsWith("malformed: the value is not valid JSON");
    assertThat(map("{'nodes':1e99999999999}")).startsWith("malformed");
    assertThat(map("")).isEqualTo("missing-value: the value is empty");
    assertThat(map("[".repeat(100_000))).startsWith("too-large");
  }

  @Test
  void aFewBytesOfAvroCannotExhaustTheHeapOrTheStack() {
    Schema nulls = Schema.createArray(Schema.create(Schema.Type.NULL));
    Schema endless = schema("Endless", "{'name':'next','type':'Endless'}");
    start();

    assertThat(map(null, framed(nulls, numbers(Integer.MAX_VALUE, 0)))).startsWith("too-large");
    assertThat(map(null, framed(endless, new byte[0]))).contains("too-large", "deep");
    assertThat(map(null, framed(PLAIN, numbers(1, Integer.MAX_VALUE)))).endsWith("ends too soon");
    assertThat(map(null, framed(PLAIN, numbers(0, 0)))).endsWith("bytes are left over");
  }

  @Test
  void everyDamagedEventBecomesOneEdgeOrOneDeadLetter() {
    start("id=/number", "nodes=/tags/zone");
    Random random = new Random(15);
    byte[] json = json("{'number':1.0e1,'tags':{'zone':['a\\u00e9',2]},'x':[null,true]}");
    for (byte[] whole : List.of(order(), json)) {
      int edges = 0;
      for (int i = 0; i < 1_000; i++) {
        byte[] damaged = Arrays.copyOf(whole, whole.length - (i % 4 == 0 ? random.nextInt(9) : 0));
        damaged[5 + random.nextInt(damaged.length - 5)] = (byte) random.nextInt();
        edges += map(null, damaged).startsWith("h ") ? 1 : 0;
      }
      assertThat(edges).isStrictlyBetween(0, 1_000);
    }
  }

  private FaultyRegistry proxy() {
    FaultyRegistry proxy = FaultyRegistry.start(registry.url());
    settings.put("schema.registry.url", proxy.url());
    return proxy;
  }

  private static byte[] order() {
    byte[] uuid = ByteBuffer.allocate(16).putLong(1).putLong(2).array();
    return framed(
        EVERY_TYPE,
        record(
            EVERY_TYPE,
            ByteBuffer.wrap(new byte[] {-1}),
            true,
            1.5f,
            null,
            17L,
            ByteBuffer.wrap(new byte[] {1, 0}),
            new GenericData.Fixed(EVERY_TYPE.getField("uuid").schema(), uuid),
            new GenericData.EnumSymbol(EVERY_TYPE.getField("state").schema(), "GONE"),
            Map.of("zone", List.of(4, "north"))));
  }
}
