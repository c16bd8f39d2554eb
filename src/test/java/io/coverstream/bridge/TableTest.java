package io.coverstream.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.Limits;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code --table} and {@code --define-like} send. */
class TableTest extends BridgeTestBase {
  @Test
  void onlyOtherNodesOrAnotherHypergraphAreADifference() {
    start("table=", "hypergraph-from=/site", "withdraw-if=tombstone");

    assertThat(row("ann", "{'site':'n','nodes':['a','b']}")).containsExactly("n ann a|b");
    assertThat(row("ann", "{'site':'n','nodes':['b','a',null,'a'],'phone':1}")).isEmpty();
    assertThat(row("ann", "{'site':'n','nodes':'b'}")).containsExactly("n withdraw ann", "n ann b");
    assertThat(row("ann", "{'site':'s','nodes':'b'}")).containsExactly("n withdraw ann", "s ann b");
    assertThat(send(json("ann"), null)).containsExactly("s withdraw ann");
    assertThat(send(json("ann"), null)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'has':null}",
        "{'has':[]}",
        "{'has':'[]'}",
        "{'has':[null,{'name':null}]}",
        "{'has':[{'name':'a'}],'__deleted':'true'}",
        "{'has':[{'name':'a'}],'__deleted':true}",
        "{'schema':null,'payload':null}"
      })
  void aRowThatIsDeletedOrHasNoNodesIsWithdrawnOnce(String value) {
    start("table=", "nodes=/has/*/name");
    row("k", "{'has':[{'name':'a'}]}");

    assertThat(row("k", value)).containsExactly("h withdraw k");
    assertThat(row("k", value)).isEmpty();
  }

  @Test
  void aKeyIsItsOneFieldOrCompactJson() {
    start("table=");
    assertThat(row("{'id': 17}", "{'nodes':'a'}")).containsExactly("h 17 a");
    assertThat(row("'17'", "{'nodes':'a'}")).isEmpty();
    assertThat(row("{'site': 'n', 'no': 2}", "{'nodes':'a'}"))
        .containsExactly("h {\"site\":\"n\",\"no\":2} a");

    start("table=", "id=key/no", "hypergraph-from=key/site");
    assertThat(row("{'site': 'n', 'no': 2}", "{'nodes':'a'}")).containsExactly("n 2 a");

    start("table=", "id=key:integer");
    byte[] seven = ByteBuffer.allocate(4).putInt(7).array();
    assertThat(send(seven, json("{'nodes':'a'}"))).containsExactly("h 7 a");
    assertThat(send(seven, null)).containsExactly("h withdraw 7");
  }

  @Test
  void aRowWithColumnsNamedLikeAnEnvelopesIsARow() {
    start("table=");

    assertThat(row("k", "{'op':'d','source':'web','nodes':'a'}")).containsExactly("h k a");
  }

  @Test
  void aBadEventLeavesTheLastGoodState() {
    start("table=", "hypergraph-from=/site", "id=/id");
    String good = "{'id':1,'site':'n','nodes':'a'}";
    row("k", good);

    Map.of(
            "{'id':1,'site':'n'",
            "malformed",
            "{'id':1,'site':'n'}",
            "missing-value",
            good.replace("'n'", "null"),
            "--withdraw-if /site=null",
            good.replace("1", "'" + "x".repeat(Limits.NAME_BYTES + 1) + "'"),
            "257 bytes",
            good.replace("'a'", "'" + names("", Limits.NODES_PER_EDGE + 1) + "'"),
            "100000 nodes",
            good.replace("'a'", "'" + names("x".repeat(200), 6_000) + "'"),
            "the edge would take")
        .forEach((bad, why) -> assertThat(map(json("k"), json(bad))).contains(why));

    assertThat(row("k", good)).isEmpty();
    assertThat(send(json("k"), null)).containsExactly("n withdraw 1");
  }

  @Test
  void aChangedKeyIsRefusedOnlyWhereItsDeleteCouldComeLate() {
    Header changed = new RecordHeader("__debezium.oldkey", json("1"));
    byte[] ann = json("{'id':2,'badge':'ann','nodes':'a'}");
    start("table=", "id=/badge");
    send(json("1"), ann);
    assertThat(send(json("1"), null)).containsExactly("h withdraw ann");
    assertThat(send(json("2"), ann, changed)).containsExactly("h ann a");

    sourcePartitions = 2;
    start("table=", "id=/id");
    assertThat(send(json("2"), ann, changed)).containsExactly("h 2 a");

    start("table=", "id=/badge");
    assertThat(map(json("2"), ann, changed)).contains("conflicting-edge", "message.key.columns");
    assertThat(send(json("2"), ann)).containsExactly("h ann a");
  }

  @Test
  void theSameOffsetNeverRepeatsAChangeId() {
    Set<String> ids = new TreeSet<>();
    for (int reading = 0; reading < 2; reading++) {
      start("table=");
      row("k", "{'nodes':'a'}");
      send(json("k"), null);
      ids.add(((Change) decoded()).getId().toString());
      assertThat(((Change) decoded()).getParts()).isEqualTo(1);
    }
    assertThat(ids).hasSize(2);
  }

  @Test
  void whatWasSentAlwaysAddsUpToTheTable() {
    start("table=", "hypergraph-from=/site", "id=/badge");
    Random random = new Random(25);
    Map<String, Map.Entry<String, List<String>>> table = new HashMap<>();
    Map<String, Set<String>> edges = new HashMap<>();
    for (int step = 0; step < 600; step++) {
      String key = "k" + random.nextInt(12);
      String site = "s" + random.nextInt(2);
      String badge = key + random.nextInt(2);
      List<String> nodes = random.ints(random.nextInt(3), 0, 4).mapToObj(n -> "n" + n).toList();
      List<String> sent;
      if (random.nextInt(4) == 0) {
        table.remove(key);
        sent = send(json(key), null);
      } else {
        table.put(key, Map.entry(site + " " + badge, nodes));
        sent = row(key, "{'site':'%s','badge':'%s','nodes':'%s'}".formatted(site, badge, nodes));
      }
      for (String output : sent) {
        String[] words = output.split(" ", 3);
        if (words[1].equals("withdraw")) {
          assertThat(edges.remove(words[0] + " " + words[2])).isNotNull();
        } else {
          assertThat(edges.put(words[0] + " " + words[1], Set.of(words[2].split("\\|")))).isNull();
        }
      }
      Map<String, Set<String>> expected = new HashMap<>();
      table
          .values()
          .forEach(
              row ->
                  row.getValue()
                      .forEach(
                          node ->
                              expected
                                  .computeIfAbsent(row.getKey(), id -> new TreeSet<>())
                                  .add(node)));
      assertThat(edges).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"id=key", "table="})
  void aHypergraphIsDefinedOnceWheneverItIsNotOpen(String flag) {
    Definitions open = new Definitions(Hypergraph.newBuilder().setNodeCount(3).build());
    definitions = open;
    open.add(definition(0, "old", new byte[1]));
    open.add(definition(1, "old", null));
    start(flag, "hypergraph-from=/site");

    assertThat(definedBy("1", "old")).isEmpty();
    assertThat(definedBy("2", "new")).containsExactly("new");
    assertThat(definedBy("3", "new")).isEmpty();

    open.add(definition(0, "new", new byte[1]));
    open.add(definition(0, "new", null));
    driver.advanceWallClockTime(Duration.ofSeconds(2));
    assertThat(definedBy("4", "old")).isEmpty();
    assertThat(definedBy("5", "new")).containsExactly("new");
  }

  private List<String> definedBy(String key, String site) {
    assertThat(row(key, "{'site':'" + site + "','nodes':1}")).hasSize(1);
    return drain("hypergraphs").stream().map(record -> new String(record.key(), UTF_8)).toList();
  }

  private static ConsumerRecord<byte[], byte[]> definition(int partition, String id, byte[] value) {
    return new ConsumerRecord<>("hypergraphs", partition, 0, json(id), value);
  }

  private static String names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(n -> prefix + n).collect(Collectors.joining(","));
  }

  private List<String> row(String key, String value) {
    return send(json(key), json(value));
  }
}
