package io.coverstream.audit;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.Change;
import io.coverstream.avro.Hypergraph;
import io.coverstream.testing.RandomChanges;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TablesAuditTest extends AuditTestBase {
  @TempDir Path dir;

  @Test
  void theTablesOfRandomMixesAreCleanWithNothingLeftUnchecked() {
    Recording run =
        withTables("connect-json")
            .play(
                dir,
                script -> {
                  for (int seed = 0; seed < 60; seed++) {
                    RandomChanges input = RandomChanges.of(seed, 120);
                    script.define("h" + seed % 30, null);
                    script.define("h" + seed % 30, input.definition());
                    for (SpecificRecord record : input.records()) {
                      script.add(
                          EDGES,
                          "h" + seed % 30,
                          record instanceof Change change
                              ? Change.newBuilder(change).setId(seed + "/" + change.getId()).build()
                              : record);
                    }
                    script.advance(Duration.ofSeconds(1));
                  }
                });

    assertThat(textOf(run.audit())).contains("No violations.").doesNotContain("Not checked");
    for (String topic : List.of(EDGES, ASSIGNMENTS, COVERS, "members", "groups")) {
      Recording trimmed = run.copy();
      trimmed.trim(topic, run.topic(topic).size() / 3 + 7);
      assertThat(textOf(trimmed.audit()))
          .as(topic)
          .contains("No violations in what could be checked.");
    }
  }

  @Test
  void aStaleRowAndAForeignOneAreFoundAndAnAbsentOneIsCounted() {
    Recording run =
        withTables("json")
            .play(
                dir,
                script -> {
                  script.define(
                      "h",
                      Hypergraph.newBuilder()
                          .setNodes(List.of("a", "b"))
                          .setWithdrawals(true)
                          .build());
                  script.send("h", "x", "a");
                  script.send("h", "y", "b");
                  script.add(
                      EDGES,
                      "h",
                      Change.newBuilder().setId("w").setKind("withdraw").setEdgeId("y").build());
                });
    assertThat(run.audit().violations()).isEmpty();

    assertThat(after(run, copy -> copy.remove("members", 2)))
        .contains(
            "wrong-row: in members, the row of 'y' in hypergraph 'h' is (color 1, sequence 2), and should be (deleted)");
    assertThat(after(run, copy -> copy.remove("groups", 2)))
        .contains("is (complete, 0 missing), and should be (unfinished, 1 missing)");
    assertThat(after(run, copy -> copy.add("groups", "not JSON", null)))
        .contains("wrong-row: the row at ");
    assertThat(after(run, copy -> copy.remove("members", 0)))
        .contains("Not checked: 1 rows", "No violations");
    assertThat(
            after(
                run,
                copy -> {
                  copy.settledCovers = 0;
                  copy.remove("groups", 2);
                }))
        .as("a row may be on its way")
        .contains("No violations.");
  }

  private static Recording withTables(String format) {
    Recording run = blank();
    run.settings.putAll(
        Map.of(
            "coverstream.topic.members",
            "members",
            "coverstream.topic.groups",
            "groups",
            "coverstream.tables.format",
            format));
    return run;
  }

  private static String after(Recording run, Consumer<Recording> damage) {
    Recording copy = run.copy();
    damage.accept(copy);
    return textOf(copy.audit());
  }
}
