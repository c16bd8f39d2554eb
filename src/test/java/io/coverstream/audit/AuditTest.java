package io.coverstream.audit;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.coverstream.audit.AuditReport.Count;
import io.coverstream.audit.AuditReport.Gap;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.names.Limits;
import io.coverstream.core.names.Text;
import io.coverstream.settings.Setting;
import io.coverstream.settings.Settings;
import io.coverstream.stream.store.StoreKeys;
import io.coverstream.stream.store.Stores;
import io.coverstream.wire.headers.RecordPosition;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditTest extends AuditTestBase {
  @TempDir Path dir;

  @Test
  void theLastEdgesOfAnOpenHypergraphAreNotLostWhileTheJobHasAQueueForIt() {
    Recording run = smallRun();
    run.remove(ASSIGNMENTS, 7);
    run.queued.add("h");

    assertThat(textOf(run.audit())).contains("taken to be waiting: 1", "No violations.");
    run.remove(ASSIGNMENTS, 1);
    assertThat(run.audit().violations())
        .as("a queue keeps its order")
        .contains(Violation.LOST_EDGE);
  }

  @Test
  void theAuditSharesNothingWithThePoliciesOrTheJob() {
    DescribedPredicate<JavaClass> ours =
        DescribedPredicate.describe(
            "the core's or the job's, but for Text, Limits, the encoder and the names of stores and rows",
            type ->
                type.getName().matches("io\\.coverstream\\.(core|stream|compare)\\..*")
                    && !type.getPackageName().endsWith(".core.bytes")
                    && !type.isEquivalentTo(Stores.class)
                    && !type.isEquivalentTo(StoreKeys.class)
                    && !type.isEquivalentTo(Text.class)
                    && !type.isEquivalentTo(Limits.class));
    // The audit uses wire, so wire must not lead to a policy either.
    noClasses()
        .should()
        .dependOnClassesThat(ours)
        .check(
            new ClassFileImporter()
                .importPaths(
                    "target/classes/io/coverstream/audit", "target/classes/io/coverstream/wire"));
  }

  @Test
  void aTrueRunIsCleanAndCounted() {
    assertThat(textOf(smallRun().audit()).lines())
        .containsExactly(
            "Hypergraphs: 1",
            "Colored edges: 7",
            "Duplicates: 1",
            "Covers: 3",
            "Dead letters: 1",
            "No violations.");
  }

  @Test
  void oneHypergraphCanBeAuditedAlone() {
    Recording run = smallRun();
    run.define("other", greedy("a"));
    run.send("other", "lost", "a");
    assertThat(Audit.of(Settings.parse(run.settings), "h", run).isClean()).isTrue();
    assertThat(Audit.of(Settings.parse(run.settings), "other", run).isClean()).isFalse();
    assertThat(Audit.of(Settings.parse(run.settings), "typo", run).isEmpty()).isTrue();
  }

  @Test
  void edgesThatTheJobHasYetToReadOrToRerouteAreNotLost() {
    Recording run = smallRun();
    run.send("h", "rerouted", "a");
    run.send("h", "unread", "a");
    run.consumed.put(EDGES, 10L);
    assertThat(run.audit().violations()).containsExactly(Violation.LOST_EDGE);

    run.add(Recording.TOPICS.reroute(), "h", run.edge(9));
    new RecordPosition(EDGES, 0, 9).addTo(run.topic(Recording.TOPICS.reroute()).get(0).headers());
    assertThat(whole(run).counts()).contains(entry(Count.UNREAD, 2L));
  }

  @Test
  void anEdgeThatALaterOneOvertookIsLostEvenIfTheGroupHasNoOffsets() {
    Recording run = smallRun();
    run.consumed.put(EDGES, 0L);
    run.remove(ASSIGNMENTS, 5);
    assertThat(run.audit().violations()).containsExactly(Violation.LOST_EDGE);
  }

  @Test
  void aCoverThatCommitsJustAfterTheCutIsNotFalse() {
    Recording run = smallRun();
    run.remove(ASSIGNMENTS, 6);
    run.remove(ASSIGNMENTS, 7);
    run.consumed.put(EDGES, 6L);
    run.settledCovers = 2;
    assertThat(whole(run).counts()).contains(entry(Count.COVERS, 2L));
  }

  @Test
  void aCutAmongTheEdgesThatADefinitionReleasesLosesNone() {
    Recording run = smallRun();
    run.remove(ASSIGNMENTS, 7);
    run.consumed.put(DEFINITIONS, 0L);
    assertThat(whole(run).counts()).contains(entry(Count.WAITING, 1L));
  }

  @Test
  void anEdgeWhoseSchemaIsGoneIsNamedAndOneThatIsJunkIsAViolation() {
    Recording run = smallRun();
    run.add(EDGES, "h", new byte[] {0, 0, 9, 9, 9, 0, 0});
    run.topic(EDGES).set(7, run.topic(EDGES).remove(9));
    assertThat(clean(run).gaps()).containsOnlyKeys(Gap.SCHEMAS, Gap.RECOUNTS);

    run.add(EDGES, "h", new byte[] {'{'});
    run.topic(EDGES).set(7, run.topic(EDGES).remove(9));
    assertThat(run.audit().violations()).containsExactly(Violation.WRONG_EDGE);
  }

  @Test
  void edgesWaitWhileTheirDefinitionIsAbsentRefusedClosedOrUnread() {
    Recording run =
        blank()
            .play(
                dir,
                script -> {
                  script.send("absent", "e", "a");
                  script.define("refused", greedy("a", "a"));
                  script.send("refused", "e", "a");
                  script.define("closed", greedy("a"));
                  script.send("closed", "e1", "a");
                  script.define("closed", null);
                  script.send("closed", "e2", "a");
                  script.send("unread", "e", "a");
                });
    run.consumed.put(DEFINITIONS, 3L);
    run.define("unread", greedy("a"));
    assertThat(whole(run).counts()).contains(entry(Count.WAITING, 4L));
  }

  @Test
  void anIdThatTheJobHasForgottenMayBeColoredAgain() {
    Recording run = blank();
    run.settings.put(Setting.ID_RETENTION_MS.key(), "3600000");
    run.play(
        dir,
        script -> {
          script.define("h", greedy("a", "b"));
          script.send("h", "e", "a");
          script.advance(Duration.ofMinutes(61));
          script.send("h", "e", "b");
        });
    assertThat(whole(run).counts()).contains(entry(Count.ASSIGNMENTS, 2L), entry(Count.COVERS, 1L));

    run.settings.remove(Setting.ID_RETENTION_MS.key());
    assertThat(run.audit().violations()).containsExactly(Violation.COLORED_TWICE);
  }

  @Test
  void aCoverInPartsIsPutTogether() {
    int nodes = 1_100;
    Recording run =
        blank()
            .play(
                dir,
                script -> {
                  script.define("h", numbered(nodes, "greedy", false));
                  for (int node = 1; node <= nodes; node++) {
                    script.send("h", node + "x".repeat(250), "" + node);
                  }
                });
    assertThat(run.cover(0).getParts()).isEqualTo(2);
    assertThat(whole(run).counts()).contains(entry(Count.COVERS, 1L));

    run.remove(COVERS, 1);
    assertThat(run.audit().violations()).containsExactly(Violation.WRONG_PARTS);
    run.trim(COVERS, 2);
    assertThat(clean(run).gaps()).containsOnly(entry(Gap.ANNOUNCEMENTS, 1L));
  }

  @Test
  void retentionAndCompactionAreNamed() {
    Recording run = smallRun();
    run.trim(EDGES, 2);
    assertThat(clean(run).gaps()).containsOnly(entry(Gap.EDGES, 2L), entry(Gap.RECOUNTS, 3L));

    run = smallRun();
    run.trim(ASSIGNMENTS, 4);
    assertThat(textOf(clean(run)))
        .contains("Not checked: 4 sequence numbers whose assignments retention has removed")
        .contains("Not checked: 2 announced covers", "No violations in what could be checked.");

    run = smallRun();
    run.trim(DEAD_LETTERS, 1);
    assertThat(clean(run).gaps()).containsOnly(entry(Gap.ANSWERS, 1L));

    run = smallRun();
    run.trim(DEFINITIONS, 1);
    assertThat(clean(run).gaps()).containsOnlyKeys(Gap.DEFINITIONS, Gap.RECOUNTS);
  }

  @Test
  void aColorThatBeginsAfterWhatRetentionTookIsStillRecounted() {
    Recording run = smallRun();
    run.trim(ASSIGNMENTS, 2);
    run.trim(EDGES, 2);
    run.edge(4).setNodes(List.of("b"));
    assertThat(run.audit().violations()).contains(Violation.FALSE_COVER);
  }

  @Test
  void aMessyRunIsCleanWhateverRetentionTakes() {
    Random random = new Random(4);
    Recording run = blank().play(dir, script -> playMessily(script, random));
    AuditReport all = whole(run);
    assertThat(all.counts().get(Count.COVERS)).isGreaterThan(20);
    assertThat(all.counts()).containsKeys(Count.DUPLICATES, Count.DEAD_LETTERS);
    for (int round = 0; round < 25; round++) {
      for (String topic : List.of(DEFINITIONS, EDGES, ASSIGNMENTS, COVERS, DEAD_LETTERS)) {
        run.trim(topic, random.nextBoolean() ? 0 : random.nextInt(run.topic(topic).size() + 1));
      }
      clean(run);
    }
  }

  /** Reopens ids, repeats and contradicts edges, names unknown nodes, and lets edges expire. */
  private static void playMessily(Recording script, Random random) {
    List<String> policies = List.of("guarded", "det", "greedy", "random");
    for (int step = 0; step < 900; step++) {
      String id = "h" + random.nextInt(3);
      int kind = random.nextInt(100);
      if (kind < 5) {
        script.define(
            id, numbered(5 + random.nextInt(2), policies.get(random.nextInt(4)), kind % 2 == 0));
      } else if (kind < 6) {
        script.define(id, null);
      } else if (kind < 7) {
        script.advance(Duration.ofMinutes(11));
      } else {
        int number = kind < 20 ? random.nextInt(step + 1) : step;
        Random nodes = new Random(kind < 10 ? -number : 31L * number * number);
        script.send(
            id,
            kind > 90 ? null : "e" + number,
            nodes
                .ints(3, 1, 8)
                .mapToObj(node -> node == 7 ? "01" : "" + node)
                .toArray(String[]::new));
      }
    }
  }

  private static Hypergraph numbered(int nodes, String policy, boolean ignoreUnknown) {
    return new Hypergraph(List.of(), nodes, policy, null, null, null, ignoreUnknown);
  }

  private static AuditReport clean(Recording run) {
    AuditReport report = run.audit();
    assertThat(report.violations()).as(textOf(report)).isEmpty();
    return report;
  }

  private static AuditReport whole(Recording run) {
    AuditReport report = clean(run);
    assertThat(report.gaps()).isEmpty();
    return report;
  }
}
