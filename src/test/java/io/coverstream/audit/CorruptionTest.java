package io.coverstream.audit;

import static io.coverstream.audit.Violation.COLORED_TWICE;
import static io.coverstream.audit.Violation.FALSE_COVER;
import static io.coverstream.audit.Violation.FOREIGN_RECORD;
import static io.coverstream.audit.Violation.LOST_EDGE;
import static io.coverstream.audit.Violation.OUT_OF_ORDER;
import static io.coverstream.audit.Violation.OVERLAPPING_COVERS;
import static io.coverstream.audit.Violation.SEQUENCE_GAP;
import static io.coverstream.audit.Violation.SEQUENCE_REPEATED;
import static io.coverstream.audit.Violation.UNANNOUNCED_COVER;
import static io.coverstream.audit.Violation.WRONG_COUNT;
import static io.coverstream.audit.Violation.WRONG_DEFINITION;
import static io.coverstream.audit.Violation.WRONG_DUPLICATE;
import static io.coverstream.audit.Violation.WRONG_EDGE;
import static io.coverstream.audit.Violation.WRONG_PARTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Each case damages the small run in one way, and names all that the audit must then report. */
class CorruptionTest extends AuditTestBase {
  private final List<DynamicTest> cases = new ArrayList<>();
  private final Set<Violation> planted = EnumSet.noneOf(Violation.class);

  @TestFactory
  List<DynamicTest> everyKindOfCorruptionIsCaught() {
    damageAssignments();
    damageDuplicates();
    damageCovers();
    damageInputs();
    plant(
        "an assignment claims to be a withdrawal",
        run -> {
          run.assignment(7).setWithdrawn(true);
          run.assignment(7).setRevision(1);
        },
        Violation.WRONG_WITHDRAWAL);
    // TablesAuditTest plants the wrong rows.
    assertThat(planted).isEqualTo(EnumSet.complementOf(EnumSet.of(Violation.WRONG_ROW)));
    return cases;
  }

  @Test
  void aReportCountsEveryViolationAndShowsAFewAsPlainText() {
    Recording run = smallRun();
    run.define("x\n\033[2J", greedy("a"));
    for (int i = 0; i < 25; i++) {
      run.send("x\n\033[2J", "lost" + i, "a");
    }
    assertThat(textOf(run.audit()))
        .contains("lost-edge: the edge at hyperedges-0@9, of hypergraph 'x\\u000a\\u001b[2J'")
        .contains("lost-edge: and 15 more", "Violations: 25")
        .doesNotContain("\033", "No violations");
  }

  private void damageAssignments() {
    plant("the last assignment is missing", run -> run.remove(ASSIGNMENTS, 7), LOST_EDGE);
    plant("a middle one is missing", run -> run.remove(ASSIGNMENTS, 1), LOST_EDGE, SEQUENCE_GAP);
    plant("a dead letter is missing", run -> run.remove(DEAD_LETTERS, 0), LOST_EDGE);
    plant(
        "a sequence is skipped", run -> run.assignment(7).setSequence(9), SEQUENCE_GAP, WRONG_EDGE);
    plant(
        "an assignment is committed twice",
        run -> addCopy(run, 1, copy -> {}),
        COLORED_TWICE,
        SEQUENCE_REPEATED);
    plant(
        "an edge with no id is colored again after a crash",
        run ->
            addCopy(
                run,
                7,
                copy -> {
                  copy.setSequence(8);
                  copy.setEdgeId("#8");
                  copy.setNewNodes(0);
                }),
        COLORED_TWICE);
    plant(
        "an edge is both colored and refused",
        run -> run.assignment(7).setSourceOffset(8),
        COLORED_TWICE,
        LOST_EDGE,
        WRONG_EDGE);
    plant(
        "two edges are colored in the other order",
        run -> {
          Collections.swap(run.topic(EDGES), 0, 1);
          run.assignment(0).setSourceOffset(1);
          run.assignment(1).setSourceOffset(0);
        },
        OUT_OF_ORDER);
    plant("an edge has another color", run -> run.assignment(1).setColor(9), WRONG_COUNT);
    plant("newNodes is wrong", run -> run.assignment(3).setNewNodes(1), WRONG_COUNT);
    plant("missingNodes is wrong", run -> run.assignment(7).setMissingNodes(1), WRONG_COUNT);
    plant("an edge has another name", run -> run.assignment(1).setEdgeId("x"), WRONG_EDGE);
    plant("a color is 0", run -> run.assignment(7).setColor(0), FOREIGN_RECORD, LOST_EDGE);
    plant(
        "an assignment is under another key",
        run -> run.add(ASSIGNMENTS, "g", run.assignment(0)),
        FOREIGN_RECORD);
    for (String topic : List.of(ASSIGNMENTS, COVERS, DEAD_LETTERS)) {
      plant("junk is in " + topic, run -> run.add(topic, "h", new byte[] {7}), FOREIGN_RECORD);
    }
  }

  private void damageDuplicates() {
    plant("a duplicate has another color", run -> run.assignment(5).setColor(2), WRONG_DUPLICATE);
    plant(
        "a duplicate has other nodes", run -> run.edge(5).setNodes(List.of("c")), WRONG_DUPLICATE);
    plant("a duplicate has no first", run -> run.assignment(5).setSequence(40), WRONG_DUPLICATE);
    plant(
        "a remembered id is taken for new",
        run -> {
          run.send("h", "e2", "a");
          addCopy(
              run,
              1,
              copy -> {
                copy.setSequence(8);
                copy.setSourceOffset(9);
                copy.setMissingNodes(0);
              });
        },
        COLORED_TWICE);
  }

  private void damageCovers() {
    plant("a cover is not announced", run -> run.remove(COVERS, 1), UNANNOUNCED_COVER);
    plant("the last is not announced", run -> run.remove(COVERS, 2), UNANNOUNCED_COVER);
    plant(
        "retention does not excuse a cover after one that is there",
        run -> {
          run.trim(COVERS, 1);
          run.remove(COVERS, 2);
        },
        UNANNOUNCED_COVER);
    plant("a cover is announced twice", run -> run.add(COVERS, "h", run.cover(0)), WRONG_PARTS);
    plant("a part is missing", run -> run.cover(0).setParts(2), WRONG_PARTS);
    plant("a cover lacks a member", run -> run.cover(0).setEdgeIds(List.of("e1")), FALSE_COVER);
    plant(
        "a cover lists a spare edge",
        run -> run.cover(0).setEdgeIds(List.of("e1", "e2", "e3")),
        FALSE_COVER);
    plant(
        "two covers share an edge",
        run -> run.cover(1).setEdgeIds(List.of("e4", "e1")),
        OVERLAPPING_COVERS);
    plant("a cover names another color", run -> run.cover(1).setColor(4), FALSE_COVER);
    plant("an unfinished color is announced", run -> announce(run, 7), FALSE_COVER);
    plant("a cover comes from no edge", run -> announce(run, 99), FALSE_COVER);
    plant("an ordinal is wrong", run -> run.cover(1).setOrdinal(3), WRONG_COUNT);
    plant("a minimum degree is wrong", run -> run.cover(2).setMinDegree(9), WRONG_COUNT);
  }

  /** The outputs agree with each other, so only a recount from the inputs can tell. */
  private void damageInputs() {
    plant(
        "a cover does not cover",
        run -> run.edge(6).setNodes(List.of("a", "b")),
        WRONG_COUNT,
        FALSE_COVER);
    plant("an unknown node got in", run -> run.edge(1).setNodes(List.of("a", "z")), WRONG_EDGE);
    plant("an edge was never sent", run -> run.remove(EDGES, 1), WRONG_EDGE);
    plant("nothing defines it", run -> run.remove(DEFINITIONS, 0), WRONG_DEFINITION);
    plant(
        "the state is lost, and the same definition opens it anew",
        run -> {
          run.define("h", greedy("a", "b", "c"));
          run.send("h", "e1", "a", "b");
          addCopy(
              run,
              0,
              copy -> {
                copy.setDefinitionOffset(1);
                copy.setSourceOffset(9);
              });
        },
        WRONG_DEFINITION);
  }

  private static void addCopy(Recording run, int offset, Consumer<ColorAssignment> change) {
    ColorAssignment copy = Recording.copyOf(run.assignment(offset));
    change.accept(copy);
    run.add(ASSIGNMENTS, "h", copy);
  }

  private static void announce(Recording run, long sequence) {
    run.add(COVERS, "h", new CoverCompleted("h", 4L, 4L, sequence, 4L, List.of("#7"), 1, 1, 0, 0L));
  }

  private void plant(String name, Consumer<Recording> damage, Violation... expected) {
    planted.addAll(List.of(expected));
    cases.add(
        dynamicTest(
            name,
            () -> {
              Recording run = smallRun();
              damage.accept(run);
              AuditReport report = run.audit();
              assertThat(report.violations())
                  .as(textOf(report))
                  .containsExactlyInAnyOrder(expected);
            }));
  }
}
