package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static io.coverstream.testing.AvroBytes.encode;
import static io.coverstream.testing.AvroBytes.guid;
import static io.coverstream.testing.AvroBytes.id;
import static io.coverstream.testing.AvroBytes.join;
import static io.coverstream.testing.AvroBytes.numbers;
import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.testing.TestRegistry;
import io.coverstream.wire.headers.DeadLetter;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;

/** Keys and values as other tools write them. */
class ForeignRecordsTest extends DriverTestBase {
  private static final byte[] AVRO_H = encode(Schema.create(Schema.Type.STRING), "h");

  @Test
  void anEdgeInCapitalsThatIsSentTwiceIsColoredOnce() {
    Schema sql =
        schema(
            "KsqlDataSourceSchema",
            "{'name':'ID','type':['null','long']},"
                + "{'name':'NODES','type':['null',{'type':'array','items':['null','string']}]}");
    int id = new TestRegistry(settings.get("schema.registry.url")).register("sql", sql);
    Driver job = start();
    job.define("h", named("a", "b"));
    job.raw(
        job.topics.hyperedges(), "h".getBytes(UTF_8), join(id(id), record(sql, 7L, List.of("a"))));
    job.send("h", edge("7", "a"));

    assertThat(job.assignments()).map(ColorAssignment::getDuplicate).containsExactly(false, true);
  }

  @Test
  void anAvroKeyIsRefusedAtOnce() {
    Driver job = start();
    job.define("h", named("a"));
    byte[] value = job.bytesOf(edge("x", "a"));
    String topic = job.topics.hyperedges();
    job.raw(topic, join(id(1), AVRO_H), value);
    job.raw(topic, join(id(1), numbers(1), AVRO_H), value);
    job.raw(topic, join(guid(new UUID(1, 2)), AVRO_H), value);
    job.raw(topic, AVRO_H, value, new RecordHeader("__key_schema_id", id(1)));
    job.raw(topic, join(id(200), AVRO_H), value);

    List<DeadLetter> letters = job.deadLetters();
    assertThat(letters)
        .map(DeadLetter::reason)
        .containsExactly("wrong-type", "wrong-type", "wrong-type", "wrong-type", "invalid-utf8");
    assertThat(letters).allMatch(letter -> letter.message().contains("the key is an Avro string"));
  }

  @Test
  void aPlainKeyWithAnInheritedHeaderStillWaitsForItsDefinition() {
    Driver job = start();
    job.send("shifts", edge("x", "a"), new RecordHeader("__key_schema_id", id(1)));
    job.define("shifts", named("a"));
    assertThat(job.assignments()).hasSize(1);
  }

  @Test
  void aHypergraphThatIsDefinedUnderAnAvroKeyStillWorks() {
    Driver job = start();
    byte[] key = join(id(1), AVRO_H);
    job.raw(job.topics.hypergraphs(), key, job.bytesOf(named("a")));
    job.raw(job.topics.hyperedges(), key, job.bytesOf(edge("x", "a")));
    assertThat(job.assignments()).hasSize(1);
  }

  @Test
  void aKeyThatOnlyLooksEncodedWaitsAndThenGetsAHint() {
    settings.put("coverstream.waiting.max.ms", "1000");
    Driver job = start();
    job.define("h", named("a"));
    for (String key : List.of("\"h\"", "{\"id\":\"h\"}", "\0\0\0\0\0\0\0\7", "h\n", "other")) {
      job.send(key, edge("x", "a"));
    }
    assertThat(job.deadLetters()).isEmpty();
    job.advance(Duration.ofSeconds(5));

    assertThat(job.deadLetters())
        .allMatch(letter -> letter.reason().equals("undefined-hypergraph"))
        .map(DeadLetter::message)
        .satisfiesExactlyInAnyOrder(
            message -> assertThat(message).contains("in quotes"),
            message -> assertThat(message).contains("JSON object"),
            message -> assertThat(message).contains("binary number"),
            message -> assertThat(message).contains("white space"),
            message -> assertThat(message).endsWith("1000 ms"));
  }
}
