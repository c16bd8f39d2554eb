package io.coverstream.bridge;

import static io.coverstream.testing.AvroBytes.record;
import static io.coverstream.testing.AvroBytes.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import io.coverstream.testing.DeployFiles;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.junit.jupiter.api.Test;

/** {@code --table} on Debezium's events. Those in files were captured from PostgreSQL. */
class DebeziumTest extends BridgeTestBase {
  private static final String PLACEHOLDER = "__debezium_unavailable_value";

  /** Returns a file's events, each as its key and its value. */
  static List<byte[][]> captured(String name) {
    return DeployFiles.text(Path.of("src/test/resources/debezium", name + ".tsv"))
        .lines()
        .map(
            line ->
                Arrays.stream(line.split("\t"))
                    .map(part -> part.equals("NULL") ? null : part.getBytes(UTF_8))
                    .toArray(byte[][]::new))
        .toList();
  }

  @Test
  void eventsWithSchemasBecomeTheirDifferences() {
    start("table=", "nodes=/skills", "hypergraph-from=/site");

    assertThat(play("volunteers"))
        .containsExactly(
            "north 1 keys|first-aid",
            "north 4 first-aid|spanish",
            "south 5 keys|first-aid",
            "north withdraw 1",
            "north 1 first-aid",
            "north withdraw 4",
            "south 4 first-aid|spanish",
            "north 2 keys",
            "north 3 spanish",
            "south 6 spanish",
            "north withdraw 3",
            "north 3 keys");
  }

  @Test
  void anEnvelopeAndAFlattenedRowMeanTheSame() {
    for (String file : List.of("full-identity", "flattened")) {
      start("table=", "nodes=/skills", "hypergraph-from=/site");

      assertThat(play(file))
          .containsExactly(
              "east 1 keys|first-aid",
              "east withdraw 1",
              "west 1 keys|first-aid",
              "east 2 spanish",
              "east withdraw 2");
    }
  }

  @Test
  void aSoftDeleteWithdrawsAndATruncateNamesItsCure() {
    start("table=", "nodes=/skills", "withdraw-if=/active=false");
    List<String> sent = play("soft-delete-and-truncate");

    assertThat(sent).hasSize(5).startsWith("h 1 keys", "h withdraw 1", "h 1 keys", "h withdraw 1");
    assertThat(sent.get(4)).contains("invalid-change", "TRUNCATE", "tombstone");
  }

  @Test
  void aPlaceholderKeepsTheOldNodes() {
    start("table=", "nodes=/skills");
    assertThat(play("large-array")).singleElement().asString().startsWith("h 1 c4ca4238");

    start("table=", "hypergraph-from=/site");
    byte[] bytes = PLACEHOLDER.getBytes(UTF_8);
    update("{'site':'s0','nodes':['a']}");
    List<String> forms =
        List.of(
            "'" + PLACEHOLDER + "'",
            "['" + PLACEHOLDER + "']",
            "['" + UUID.nameUUIDFromBytes(bytes) + "']",
            Arrays.toString(bytes));
    for (int i = 0; i < forms.size(); i++) {
      assertThat(update("{'site':'s" + (i + 1) + "','nodes':" + forms.get(i) + "}"))
          .containsExactly("s" + i + " withdraw 1", "s" + (i + 1) + " 1 a");
    }
  }

  @Test
  void aPlaceholderStandsForEveryPointerIntoItsColumn() {
    start("table=", "nodes=/d/has", "id=/d/id", "hypergraph-from=/d/at", "withdraw-if=/d/on!=true");
    String unchanged = "{'d':'" + PLACEHOLDER + "'}";

    assertThat(update(unchanged)).singleElement().asString().contains("REPLICA IDENTITY");
    assertThat(update("{'d':{'id':7,'at':'s','has':['a'],'on':true}}")).containsExactly("s 7 a");
    assertThat(update(unchanged)).isEmpty();
  }

  @Test
  void aNumericIdIsDecodedByItsSchemaAndRefusedWithoutOne() {
    start("table=", "nodes=/skills");
    assertThat(play("numeric-id"))
        .satisfiesExactly(
            letter -> assertThat(letter).contains("wrong-type", "decimal.handling.mode=string"),
            letter -> assertThat(letter).contains("wrong-type", "/items/*/name"),
            letter -> assertThat(letter).contains("wrong-type", "point to a list of names"));

    String decimal = "'name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'%d'}";
    byte[] row = json("{'op':'c','after':{'skills':['a']}}");
    assertThat(send(wrapped("id", decimal.formatted(0), "'EQ=='"), row)).containsExactly("h 17 a");
    assertThat(send(wrapped("id", decimal.formatted(1), "'ALQ='"), row)).containsExactly("h 18 a");
    String variable = "{'scale':0,'value':'Ew=='}";
    assertThat(send(wrapped("id", "'name':'io.debezium.data.VariableScaleDecimal'", variable), row))
        .containsExactly("h 19 a");
    assertThat(map(json("{'id':" + variable + "}"), row)).startsWith("wrong-type");
    assertThat(map(json("{'a':1,'b':'EQ=='}"), row)).contains("decimal.handling.mode");

    assertThat(send(json("EQ=="), json("{'skills':['a']}")))
        .as("not Debezium's")
        .containsExactly("h EQ== a");
    assertThat(
            send(
                json("k"), wrapped("skills", "'items':{" + decimal.formatted(0) + "}", "['EQ==']")))
        .containsExactly("h k 17");
  }

  @Test
  void avroEventsReadAsJsonOnesDo() {
    Schema variable =
        schema(
            "io.debezium.data.VariableScaleDecimal",
            "{'name':'scale','type':'int'},{'name':'value','type':'bytes'}");
    Schema key = schema("Key", "{'name':'id','type':" + variable + "}");
    Schema row =
        schema("Value", "{'name':'nodes','type':{'type':'array','items':['null','string']}}");
    Schema envelope =
        schema(
            "Envelope",
            "{'name':'before','type':['null',%s]},{'name':'after','type':['null','Value']},{'name':'op','type':'string'}"
                .formatted(row));
    GenericData.Record id = new GenericData.Record(variable);
    id.put("scale", 0);
    id.put("value", ByteBuffer.wrap(new byte[] {17}));
    byte[] seventeen = framed(key, record(key, id));
    GenericData.Record after = new GenericData.Record(row);
    start("table=");

    after.put("nodes", Arrays.asList("a", null));
    assertThat(send(seventeen, framed(envelope, record(envelope, null, after, "c"))))
        .containsExactly("h 17 a");
    after.put("nodes", List.of(PLACEHOLDER));
    assertThat(send(seventeen, framed(envelope, record(envelope, null, after, "u")))).isEmpty();
    assertThat(send(seventeen, framed(envelope, record(envelope, after, null, "d"))))
        .containsExactly("h withdraw 17");
  }

  @Test
  void mongoDbsDocumentIsAString() {
    start("table=", "hypergraph-from=/site");
    byte[] key = json("{'id':'1004'}");
    String document =
        new TextNode("{\"_id\": 1004, \"site\": \"s\", \"nodes\": [\"a\"]}").toString();

    assertThat(send(key, json("{'op':'c','after':" + document + "}"))).containsExactly("s 1004 a");
    assertThat(map(key, json("{'op':'u','after':null}"))).contains("change_streams_update_full");
    assertThat(send(key, json("{'op':'d','after':null}"))).containsExactly("s withdraw 1004");
  }

  @Test
  void withNoKeyTheIdNamesTheRow() {
    byte[] create = json("{'op':'c','after':{'id':1,'nodes':['a']}}");
    start("table=");
    assertThat(map(null, create)).contains("missing-key", "give --id");

    start("table=", "id=/id");
    assertThat(send(null, create)).containsExactly("h 1 a");
    assertThat(send(null, json("{'op':'u','before':{'id':1},'after':{'id':2,'nodes':['a']}}")))
        .containsExactly("h withdraw 1", "h 2 a");
    assertThat(map(null, json("{'op':'d','before':null}"))).contains("REPLICA IDENTITY FULL");
    assertThat(send(null, json("{'op':'d','before':{'id':2}}"))).containsExactly("h withdraw 2");
    assertThat(send(null, null)).isEmpty();
  }

  @Test
  void eventsWithNoOrderAmongPartitionsAreRefused() {
    sourcePartitions = 2;
    start("table=", "id=/id");
    update("{'id':1,'nodes':['a']}");

    assertThat(map("{'id':1,'nodes':['b']}")).contains("missing-key", "message.key.columns");
    assertThat(send(json("{'id':1}"), null)).containsExactly("h withdraw 1");
  }

  private static byte[] wrapped(String field, String type, String value) {
    return json(
        "{'schema':{'type':'struct','fields':[{'field':'%s',%s}]},'payload':{'%s':%s}}"
            .formatted(field, type, field, value));
  }

  private List<String> update(String row) {
    return send(json("{'id':1}"), json("{'op':'u','before':null,'after':" + row + "}"));
  }

  private List<String> play(String file) {
    List<String> outputs = new ArrayList<>();
    captured(file).forEach(event -> outputs.addAll(send(event[0], event[1])));
    return outputs;
  }
}
