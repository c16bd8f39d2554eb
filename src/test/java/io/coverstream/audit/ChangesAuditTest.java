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

/** The audit's own recount of needs, tolerance, withdrawals and amendments. */
class ChangesAuditTest extends AuditTestBase {
  @TempDir Path dir;

  @Test
  void randomMixesAreCleanWithNothingLeftUnchecked() {
    Recording run =
        blank()
            .play(
                dir,
                script -> {
                  for (int seed = 0; seed < 40; seed++) {
                    RandomChanges input = RandomChanges.of(seed, 120);
                    script.define("h" + seed, input.definition());
                    for (SpecificRecord record : input.records()) {
                      script.add(EDGES, "h" + seed, record);
                    }
                    script.advance(Duration.ofSeconds(1));
                  }
                });

    assertThat(textOf(run.audit()))
        .contains("Withdrawals: ", "Covers broken", "No violations.")
        .doesNotContain("Not checked");
    for (String topic : List.of(EDGES, ASSIGNMENTS, COVERS, DEFINITIONS)) {
      Recording trimmed = run.copy();
      trimmed.trim(topic, run.topic(topic).size() / 3 + 7);
      assertThat(textOf(trimmed.audit()))
          .as(topic)
          .contains("No violations in what could be checked.");
    }
  }

  @Test
  void eachKindOfWrongAnswerToAChangeIsFound() {
    Recording run =
        blank()
            .play(
                dir,
                script -> {
                  script.define(
                      "h",
                      Hypergraph.newBuilder()
                          .setNodes(List.of("a", "b", "c"))
                          .setNeeds(Map.of("a", 2))
                          .setTolerance(1)
                          .setWithdrawals(true)
                          .build());
                  script.send("h", "x", "a", "b");
                  script.send("h", "y", "a"); // Cover 0, which lacks c.
                  script.add(
                      EDGES,
                      "h",
                      Change.newBuilder()
                          .setId("w")
                          .setKind("withdraw")
                          .setEdgeId("y")
                          .build()); // Assignment 2, and event 1.
                  script.add(
                      EDGES,
                      "h",
                      Change.newBuilder()
                          .setId("r")
                          .setKind("amend")
                          .setRetire(List.of("c"))
                          .build()); // Cover 2.
                  script.send("h", "z", "b");
                });
    assertThat(run.audit().violations()).isEmpty();

    assertFound(run, copy -> copy.cover(0).setMissing(List.of("b")), Violation.FALSE_COVER);
    assertFound(run, copy -> copy.assignment(1).setNewNodes(2), Violation.WRONG_COUNT);
    assertFound(run, copy -> copy.remove(COVERS, 1), Violation.UNANNOUNCED_COVER);
    assertFound(run, copy -> copy.cover(1).setBroken(false), Violation.FALSE_COVER);
    assertFound(run, copy -> copy.remove(COVERS, 2), Violation.UNANNOUNCED_COVER);
    assertFound(run, copy -> copy.assignment(2).setMissingNodes(1), Violation.WRONG_COUNT);
    assertFound(run, copy -> copy.assignment(2).setEdgeId("x"), Violation.WRONG_WITHDRAWAL);
    assertFound(run, copy -> copy.remove(ASSIGNMENTS, 2), Violation.WRONG_COUNT);
    assertFound(
        run,
        copy -> ((Change) copy.topic(EDGES).get(3).value()).setRetire(List.of("b")),
        Violation.FALSE_COVER);
  }

  private static void assertFound(Recording run, Consumer<Recording> damage, Violation expected) {
    Recording copy = run.copy();
    damage.accept(copy);
    AuditReport report = copy.audit();
    assertThat(report.violations()).as(textOf(report)).contains(expected);
  }
}
