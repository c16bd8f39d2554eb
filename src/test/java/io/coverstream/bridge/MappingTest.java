package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.TextNode;
import io.coverstream.avro.Change;
import io.coverstream.core.names.Limits;
import io.coverstream.settings.Settings;
import io.coverstream.settings.UsageException;
import io.coverstream.wire.headers.DeadLetter;
import io.coverstream.wire.headers.RecordPosition;
import java.nio.ByteBuffer;
import java.util.Map;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the flags make of an event. */
class MappingTest extends BridgeTestBase {
  private static final byte[] VALUE = json("{'nodes':['a']}");

  @Test
  void withNoIdAnEdgeIsNamedByItsPosition() {
    start();

    assertThat(map("{'nodes':['a','b']}")).isEqualTo("h events-0@0 a|b");
    assertThat(map("{'nodes':['a','b']}")).isEqualTo("h events-0@1 a|b");
  }

  @Test
  void anIdAndAHypergraphMayBeNestedStringsOrWholeNumbers() {
    start("id=/who/a~1b", "hypergraph-from=/sites/1");

    assertThat(map("{'who':{'a/b':'Zoë'},'sites':[0,'north'],'nodes':[1,2.0]}"))
        .isEqualTo("north Zoë 1|2");
    assertThat(map("{'who':{'a/b':12345678901234567890123},'sites':[0,7e1],'nodes':3}"))
        .isEqualTo("70 12345678901234567890123 3");
  }

  @Test
  void aKeyMayBeTextQuotedTextJsonOrABinaryInteger() {
    start("id=key", "hypergraph-from=key");
    assertThat(map(json("ann"), VALUE)).isEqualTo("ann ann a");
    assertThat(map(json("'ann'"), VALUE)).isEqualTo("ann ann a");
    assertThat(map(null, VALUE))
        .startsWith("missing-key: the pointer 'key' of --hypergraph-from found null");
    assertThat(map(new byte[] {(byte) 0xE9}, VALUE)).startsWith("invalid-utf8");
    assertThat(map(ByteBuffer.allocate(4).putInt(7).array(), VALUE)).endsWith("use key:integer");
    assertThat(map(ByteBuffer.allocate(8).putLong(7).array(), VALUE)).endsWith("use key:integer");

    start("id=key/id");
    assertThat(map(json("{'id':5}"), VALUE)).isEqualTo("h 5 a");

    start("id=key:integer");
    assertThat(map(ByteBuffer.allocate(4).putInt(-7).array(), VALUE)).isEqualTo("h -7 a");
    assertThat(map(ByteBuffer.allocate(8).putLong(1L << 40).array(), VALUE))
        .isEqualTo("h 1099511627776 a");
    assertThat(map(json("ann"), VALUE)).startsWith("wrong-type: the key has 3 bytes");
  }

  @Test
  void aStringOfNodesIsSplitAndTrimmedAndAnArraysItemsAreNot() {
    start();
    assertThat(map("{'nodes':' a, b c ,,d,'}")).endsWith(" a|b c|d");
    assertThat(map("{'nodes':'[\\'a,b\\', \\'c\\']'}")).endsWith(" a,b|c");
    assertThat(map("{'nodes':['a,b',' c']}")).endsWith(" a,b| c");

    start("separator=;");
    assertThat(map("{'nodes':'a,b;c'}")).endsWith(" a,b|c");
    start("separator=space");
    assertThat(map("{'nodes':'a  b\\tc'}")).endsWith(" a|b|c");
    start("separator=none");
    assertThat(map("{'nodes':'a,b'}")).endsWith(" a,b");
  }

  @Test
  void aStringThatHoldsJsonIsReadAsThatJson() {
    start();
    assertThat(map(null, column("['b, c', 'say \\'hi\\'', 7]"))).endsWith(" b, c|say \"hi\"|7");
    assertThat(map(null, column("{a,b}"))).as("PostgreSQL's own form").endsWith(" a|b");
    assertThat(map(null, column("[a, b] "))).endsWith(" a|b");
    assertThat(map(null, column("{}"))).startsWith("empty-edge");
    assertThat(map(null, column("[{'name':'a'}]"))).contains("wrong-type", "/items/*/name");
    assertThat(map(null, column("{'a':true,'b':false}"))).startsWith("wrong-type");

    start("nodes=/nodes/has/*/name", "id=/nodes/id", "withdraw-if=/nodes/gone=true");
    assertThat(map(null, column("{'id':1,'has':[{'name':'a'},{'name':'b'}]}")))
        .isEqualTo("h 1 a|b");
    assertThat(map(null, column("{'id':1,'gone':true}"))).isEqualTo("h withdraw 1");
    assertThat(map(null, column("{'id':1"))).contains("found nothing: '/nodes' is the string");
  }

  @Test
  void aStarTakesAFieldOfEveryItem() {
    start("nodes=/items/*/sku");

    assertThat(map("{'items':[{'sku':'a,b'},{'sku':2}]}")).endsWith(" a,b|2");
    assertThat(map("{'items':[{'sku':'a'},{'name':'b'}]}"))
        .endsWith("found nothing: '/items/1' is an object with the field 'name'");
    assertThat(map("{'items':[]}")).startsWith("empty-edge");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'ID':1,'nodes':['a']}         | missing-value: the pointer '/id' of --id found nothing: the value is an object with the fields 'ID', 'nodes'
          [1,2]                          | missing-value: the pointer '/id' of --id found nothing: the value is an array of 2
          {'id':null,'nodes':['a']}      | missing-value: the pointer '/id' of --id found null;
          {'id':'','nodes':['a']}        | missing-value: the pointer '/id' of --id found the string '';
          {'id':1.5,'nodes':['a']}       | wrong-type: the pointer '/id' of --id found the number '1.5';
          {'id':1e999999999}             | wrong-type: the pointer '/id' of --id found the number
          {'id':NaN}                     | wrong-type: the pointer '/id' of --id found the number 'NaN'
          {'id':'\\ud800'}               | invalid-utf8: the pointer '/id' of --id found a string with half
          {'id':1,'nodes':true}          | wrong-type: the pointer '/nodes' of --nodes found true as node 1;
          {'id':1,'nodes':['a',['b']]}   | wrong-type: the pointer '/nodes' of --nodes found an array of 1 as node 2;
          {'id':1,'nodes':['a',null]}    | missing-value: the pointer '/nodes' of --nodes found null as node 2;
          {'id':1,'nodes':{'\\u001b':1}} | wrong-type: the pointer '/nodes' of --nodes found an object with the field '\\u001b'
          {'id':1,'nodes':[]}            | empty-edge: the pointer '/nodes' of --nodes found an empty array
          {'id':1,'nodes':null}          | empty-edge: the pointer '/nodes' of --nodes found null
          {'id':1,'nodes':' , '}         | empty-edge: the pointer '/nodes' of --nodes found the string ' , '
          {'id':1,'nodes':'\\'a,b'}      | malformed: the pointer '/nodes' of --nodes found the string '"a,b', whose quotes
          """)
  void aDeadLetterNamesThePointerAndWhatWasFound(String event, String start) {
    start("id=/id");

    assertThat(map(event)).startsWith(start);
    assertThat(output.value()).isEqualTo(json(event));
    assertThat(map("{'id':2,'nodes':['a']}")).isEqualTo("h 2 a");
  }

  @Test
  void whatTheJobOrKafkaWouldRefuseForItsSizeIsADeadLetter() {
    start("id=/id");
    String longest = "é".repeat(Limits.NAME_BYTES / 2);

    assertThat(map("{'id':'" + longest + "','nodes':'a'}")).isEqualTo("h " + longest + " a");
    assertThat(map("{'id':'x" + longest + "','nodes':'a'}")).contains("too-large", "257 bytes");
    assertThat(map("{'id':1,'nodes':'" + "a,".repeat(Limits.NODES_PER_EDGE) + "'}"))
        .startsWith("h 1 a|a");
    assertThat(map("{'id':1,'nodes':'" + "a,".repeat(Limits.NODES_PER_EDGE + 1) + "'}"))
        .startsWith("too-large: the pointer '/nodes'");
    assertThat(map(null, VALUE, new RecordHeader("big", new byte[1 << 16])))
        .contains("too-large", "bytes of headers");

    assertThat(map("{'id':1,'nodes':'" + (longest + ",").repeat(5_000) + "'}"))
        .startsWith("too-large: the edge would take");
    assertThat(output.value()).hasSize(1_024);
    assertThat(DeadLetter.in(output.headers()).orElseThrow())
        .extracting(DeadLetter::truncated, DeadLetter::origin)
        .containsExactly(true, new RecordPosition("events", 0, 5));
  }

  @Test
  void anEdgeKeepsTheEventsTraceButNotItsTimeOrOurHeaders() {
    start();
    long before = System.currentTimeMillis() - 60_000;

    map(
        null,
        VALUE,
        new RecordHeader("traceparent", json("t")),
        new RecordHeader("__key_schema_id", new byte[5]),
        new RecordHeader("coverstream.reason", json("malformed")));

    assertThat(output.headers()).map(Header::key).containsExactly("traceparent");
    assertThat(output.timestamp()).isGreaterThan(before);
  }

  @Test
  void anyConditionMarksAWithdrawalWhichNeedsNoNodes() {
    start("id=/id", "withdraw-if=/op=d", "withdraw-if=/on=false", "withdraw-if=/goneAt!=null");

    assertThat(map("{'id':1,'op':'c','on':true,'goneAt':null,'nodes':'a'}")).isEqualTo("h 1 a");
    assertThat(map("{'id':1,'nodes':'a'}")).isEqualTo("h 1 a");
    assertThat(map("{'id':1,'op':'d'}")).isEqualTo("h withdraw 1");
    assertThat(map("{'id':2,'on':false}")).isEqualTo("h withdraw 2");
    assertThat(map("{'id':3,'goneAt':{'day':1}}")).isEqualTo("h withdraw 3");
    assertThat(map("{'op':'d'}")).startsWith("missing-value: the pointer '/id' of --id");
  }

  @Test
  void aTombstoneWithdrawsOnlyWhenAskedTo() {
    start("id=key");
    assertThat(map(json("ann"), null)).contains("missing-value", "--withdraw-if tombstone");

    start("id=key", "withdraw-if=tombstone", "withdraw-if=/op=d");
    assertThat(map(json("ann"), null)).isEqualTo("h withdraw ann");
    assertThat(map(json("ann"), VALUE)).isEqualTo("h ann a");
  }

  @Test
  void aWithdrawalHasOnePartAndAnIdThatOnlyARetryRepeats() {
    Change first = withdrawal("group=one");

    assertThat(first.getParts()).isEqualTo(1);
    assertThat(first.getId()).hasToString("events-0@0/7a6c86f1");
    assertThat(withdrawal("group=one")).isEqualTo(first);
    assertThat(withdrawal("group=two").getId()).isNotEqualTo(first.getId());
  }

  @Test
  void theLongestTopicNamesStillMakeValidAndDistinctIds() {
    String topic = "t".repeat(248);
    String id = Ids.ofWithdrawal(new RecordPosition(topic + "a", 1 << 30, Long.MAX_VALUE), "g");

    assertThat(id.getBytes(UTF_8).length).isLessThanOrEqualTo(Limits.NAME_BYTES);
    assertThat(Ids.ofWithdrawal(new RecordPosition(topic + "b", 1 << 30, Long.MAX_VALUE), "g"))
        .isNotEqualTo(id);
  }

  @Test
  void theGroupDependsOnTheTopicAndTheHypergraphAlone() {
    String group = Ids.ofGroup(options(), Settings.parse(Map.of()));

    assertThat(group).isEqualTo("coverstream-bridge-events-6858b32b");
    assertThat(Ids.ofGroup(options("nodes=/other", "id=key"), Settings.parse(Map.of())))
        .isEqualTo(group);
    assertThat(Ids.ofGroup(options("table="), Settings.parse(Map.of())))
        .isEqualTo("coverstream-bridge-events-6433d34a");
    assertThat(Ids.ofGroup(options("hypergraph=other"), Settings.parse(Map.of())))
        .isNotEqualTo(group);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          from=hyperedges                  | would read its own output
          from=dead-letters                | would read its own output
          from=color-assignments           | would read its own output
          from=coverstream-reroute         | would read its own output
          from=a,b                         | the name of one topic
          nodes=$.order.skus               | try '/order/skus'
          nodes=/a~b                       | write ~ as ~0
          id=/items/*                      | names one value
          separator=::                     | one character
          hypergraph=h&hypergraph-from=/h  | either --hypergraph or --hypergraph-from
          withdraw-if=/op=d                | needs --id
          id=/id&withdraw-if=/op           | takes POINTER=VALUE
          id=/id&withdraw-if=/op==d        | takes POINTER=VALUE
          id=/id&withdraw-if=/op = d       | no spaces
          id=/id&withdraw-if=tombstone     | must point to the key
          group=coverstream                | own group
          """)
  void flagsThatMakeNoSenseAreRefusedAtOnce(String flags, String message) {
    assertThatThrownBy(() -> new Bridge(options(flags.split("&", -1)), Settings.parse(settings)))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(message);
  }

  /** Returns an event whose field {@code nodes} is a string that holds this JSON. */
  private static byte[] column(String json) {
    return ("{\"nodes\":" + new TextNode(json.replace('\'', '"')) + "}").getBytes(UTF_8);
  }

  private Change withdrawal(String group) {
    start("id=/id", "withdraw-if=/op=d", group);
    map("{'id':1,'op':'d'}");
    return (Change) decoded();
  }
}
