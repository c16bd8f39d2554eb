package io.coverstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.coverstream.avro.Change;
import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.engine.Engine;
import io.coverstream.stream.state.CommittedState;
import io.coverstream.testing.RandomChanges;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/** The topics of members and of groups, as a sink that upserts them would see them. */
class OutputTablesTest extends RegistryTestBase {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Hypergraph PAIR =
      Hypergraph.newBuilder().setNodes(List.of("a", "b")).setWithdrawals(true).build();

  @Test
  void aRowIsWrittenWhenItChangesAndAWithdrawalIsATombstone() {
    MockTask task = new MockTask(withTables("json"), List.of());
    task.define("h", PAIR);
    task.send("h", new Hyperedge("say \"hi\"", List.of("a")));
    task.send("h", new Hyperedge("y", List.of("b")));
    task.send("h", new Hyperedge("y", List.of("b")));
    task.deliver(0, "h", Change.newBuilder().setId("w").setKind("withdraw").setEdgeId("y").build());
    task.define("h", null);
    task.advance(1_000);

    assertThat(lines(task, "members"))
        .isEqualTo(
            """
        {"hypergraph":"h","edge":"say \\"hi\\""} {"hypergraph":"h","edge":"say \\"hi\\"","color":1,"sequence":1,"definitionOffset":0}
        {"hypergraph":"h","edge":"y"} {"hypergraph":"h","edge":"y","color":1,"sequence":2,"definitionOffset":0}
        {"hypergraph":"h","edge":"y"} null
        """);
    assertThat(lines(task, "groups"))
        .isEqualTo(
            """
        {"hypergraph":"h","color":1} {"hypergraph":"h","color":1,"complete":false,"missingNodes":1,"definitionOffset":0}
        {"hypergraph":"h","color":1} {"hypergraph":"h","color":1,"complete":true,"missingNodes":0,"definitionOffset":0}
        {"hypergraph":"h","color":1} {"hypergraph":"h","color":1,"complete":false,"missingNodes":1,"definitionOffset":0}
        """);
  }

  @Test
  void theFormForConnectHasASchemaBesideThePayload() {
    MockTask task = new MockTask(withTables("connect-json"), List.of());
    task.define("h", PAIR);
    task.send("h", new Hyperedge("x", List.of("a", "b")));

    assertThat(lines(task, "groups").split(" ", -1)[0])
        .isEqualTo(
            "{'schema':{'type':'struct','optional':false,'fields':["
                .concat("{'field':'hypergraph','type':'string','optional':false},")
                .concat("{'field':'color','type':'int64','optional':false}]},")
                .concat("'payload':{'hypergraph':'h','color':1}}")
                .replace('\'', '"'));
    for (String table : List.of("members", "groups")) {
      JsonNode value = json(task.rowsOf(table).get(0).value());
      assertThat(value.get("payload").fieldNames())
          .toIterable()
          .hasSize(5)
          .containsExactlyElementsOf(value.get("schema").findValuesAsText("field"));
    }
  }

  @Test
  void theTablesFollowEveryMixOfChangesAcrossRestarts() {
    for (int seed = 0; seed < 150; seed++) {
      RandomChanges input = RandomChanges.of(seed, 100);
      MockTask task = new MockTask(withTables("json"), List.of());
      task.nanosPerLook = seed % 2 * 30_000_000L;
      task.define("h", input.definition());
      for (int i = 0; i < input.records().size(); i++) {
        task.deliver(0, "h", input.records().get(i));
        if (i % 17 == seed % 17) {
          task.restart();
        }
      }
      drain(task);

      assertThat(members(task)).as("seed " + seed).isEqualTo(present(task.assignments(), true));
      assertGroupsAreTrue(task, seed);
      assertThat(table(task, "groups", "color").keySet())
          .isEqualTo(
              task.assignments().stream()
                  .map(each -> "" + each.getColor())
                  .collect(Collectors.toSet()));
    }
  }

  @Test
  void turningTheTablesOnFillsThemInBoundedStepsAndOnlyOnce() {
    for (int seed = 0; seed < 40; seed++) {
      RandomChanges input = seed == 0 ? manyInOneColor() : RandomChanges.of(seed, 200);
      MockTask before = new MockTask(settings, List.of());
      before.define("h", input.definition());
      input.records().forEach(record -> before.deliver(0, "h", record));
      drain(before);

      MockTask task = new MockTask(withTables("json"), before.dump());
      task.nanosPerLook = 100_000_000;
      do {
        int written = task.outputs();
        task.advance(1_000);
        assertThat(task.outputs() - written).isLessThan(1_100);
        task.restart();
      } while (!task.waitingRows().isEmpty());

      assertThat(members(task))
          .as("seed " + seed)
          .isEqualTo(present(before.assignments(), input.definition().getWithdrawals()));
      assertGroupsAreTrue(task, seed);
      int written = task.outputs();
      task.advance(1_000);
      assertThat(task.outputs()).isEqualTo(written);
    }
  }

  @Test
  void tablesThatWereOffForAWhileAreFilledAgain() {
    MockTask on = new MockTask(withTables("json"), List.of());
    on.define("h", PAIR);
    MockTask off = new MockTask(settings, on.dump());
    off.seek(10);
    off.send("h", new Hyperedge("x", List.of("a")));
    assertThat(off.outputs()).isEqualTo(1);

    MockTask again = new MockTask(withTables("json"), off.dump());
    drain(again);
    assertThat(members(again)).isEqualTo(Map.of("x", "1 1"));
  }

  private static RandomChanges manyInOneColor() {
    return new RandomChanges(
        Hypergraph.newBuilder().setNodeCount(3_000).setWithdrawals(true).build(),
        IntStream.rangeClosed(1, 3_000)
            .<SpecificRecord>mapToObj(i -> new Hyperedge("e" + i, List.of("" + i)))
            .toList());
  }

  private static void drain(MockTask task) {
    do {
      task.advance(1_000);
    } while (!task.waitingRows().isEmpty());
  }

  private static void assertGroupsAreTrue(MockTask task, int seed) {
    CommittedState state = task.state();
    Engine engine = state.find("h").flatMap(state::snapshot).orElseThrow().hypergraph().engine();
    Map<String, JsonNode> groups = table(task, "groups", "color");
    groups.forEach(
        (color, row) -> {
          assertThat(row.get("missingNodes").asInt())
              .as("seed %d, color %s", seed, color)
              .isEqualTo(engine.missingNodes(Long.parseLong(color)));
          assertThat(row.get("complete").asBoolean())
              .isEqualTo(engine.isCover(Long.parseLong(color)));
        });
    table(task, "members", "edge")
        .values()
        .forEach(row -> assertThat(groups).containsKey(row.get("color").asText()));
  }

  private static Map<String, String> present(List<ColorAssignment> answers, boolean spareToo) {
    Map<String, String> present = new TreeMap<>();
    for (ColorAssignment answer : answers) {
      if (answer.getWithdrawn()) {
        present.remove(answer.getEdgeId().toString());
      } else if (spareToo || answer.getNewNodes() > 0) {
        present.put(answer.getEdgeId().toString(), answer.getColor() + " " + answer.getSequence());
      }
    }
    return present;
  }

  private static Map<String, String> members(MockTask task) {
    Map<String, String> members = new TreeMap<>();
    table(task, "members", "edge")
        .forEach((edge, row) -> members.put(edge, row.get("color") + " " + row.get("sequence")));
    return members;
  }

  private static Map<String, JsonNode> table(MockTask task, String topic, String key) {
    Map<String, JsonNode> rows = new TreeMap<>();
    task.rowsOf(topic)
        .forEach(
            row ->
                rows.compute(
                    json(row.key()).get(key).asText(),
                    (same, old) -> row.value() == null ? null : json(row.value())));
    return rows;
  }

  private static JsonNode json(byte[] bytes) {
    try {
      return JSON.readTree(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String lines(MockTask task, String topic) {
    return task.rowsOf(topic).stream()
        .map(
            row ->
                new String(row.key(), UTF_8)
                    + " "
                    + (row.value() == null ? null : new String(row.value(), UTF_8))
                    + "\n")
        .collect(Collectors.joining());
  }

  private Map<String, String> withTables(String format) {
    Map<String, String> all = new HashMap<>(settings);
    all.putAll(
        Map.of(
            "coverstream.topic.members",
            "members",
            "coverstream.topic.groups",
            "groups",
            "coverstream.tables.format",
            format));
    return all;
  }
}
