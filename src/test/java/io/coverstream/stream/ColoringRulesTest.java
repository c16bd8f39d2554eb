package io.coverstream.stream;

import static io.coverstream.stream.Records.edge;
import static io.coverstream.stream.Records.named;
import static io.coverstream.stream.Records.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.avro.ColorAssignment;
import io.coverstream.avro.CoverCompleted;
import io.coverstream.avro.Hyperedge;
import io.coverstream.avro.Hypergraph;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.PolicySettings;
import io.coverstream.files.generate.Generator;
import io.coverstream.files.generate.Generators;
import io.coverstream.stream.store.Stores;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;

class ColoringRulesTest extends DriverTestBase {
  @Test
  void aCoverListsTheEdgesThatAddedANodeAndNotTheSpareOnes() {
    Driver job = start();
    job.define("h", named("a", "b", "c"));
    job.send("h", edge("x", "a", "b", "a"));
    job.send("h", edge("spare", "b"));
    job.send("h", edge(null, "c", "b"));

    assertThat(job.summaries())
        .containsExactly("x #1 color 1 +2 -1", "spare #2 color 1 +0 -1", "#3 #3 color 1 +1 -0");
    CoverCompleted cover = job.covers().get(0);
    assertThat(texts(cover.getEdgeIds())).containsExactly("x", "#3");
    assertThat(cover.getHypergraph()).hasToString("h");
    assertThat(List.of(cover.getColor(), cover.getOrdinal(), cover.getSequence()))
        .containsExactly(1L, 1L, 3L);
    assertThat(cover.getMinDegree()).isEqualTo(1);
    assertThat(List.of(cover.getPart(), cover.getParts())).containsExactly(1, 1);
  }

  @Test
  void interleavedHypergraphsGetTheColorsThatEachGetsAlone() {
    Driver job = start();
    Generator stream = Generators.uniform(12, 150, 4, 3);
    for (Policy policy : Policy.values()) {
      job.define(policy.toString(), Records.numbered(12, Records.settingsFor(policy)));
    }
    for (Hyperedge edge : Records.edges(stream)) {
      Arrays.stream(Policy.values()).forEach(policy -> job.send(policy.toString(), edge));
    }

    List<ColorAssignment> all = job.assignments();
    for (Policy policy : Policy.values()) {
      assertThat(all)
          .filteredOn(a -> a.getHypergraph().toString().equals(policy.toString()))
          .map(Records::summary)
          .isEqualTo(Records.expected(stream, Records.settingsFor(policy)));
    }
  }

  @Test
  void anEdgeSentAgainGetsItsFirstAssignmentAndChangesNothing() {
    Driver job = start();
    job.define("h", named("a", "b"));
    job.send("h", edge("x", "a", "b"));
    job.send("h", edge("x", "b", "a", "b"));
    job.send("h", edge("x", "a"));
    job.send("h", edge("y", "a"));

    assertThat(job.summaries())
        .containsExactly(
            "x #1 color 1 +2 -0", "x #1 color 1 +2 -0 duplicate", "y #2 color 2 +1 -1");
    assertThat(job.covers()).hasSize(1);
    assertThat(job.reasons()).containsExactly("conflicting-edge");
  }

  @Test
  void noOtherSetOfNodesPassesForADuplicate() {
    Driver job = start();
    job.define("h", Records.numbered(5, PolicySettings.of(Policy.GREEDY)));
    List<String[]> sets =
        IntStream.range(1, 32)
            .mapToObj(
                bits ->
                    IntStream.rangeClosed(1, 5)
                        .filter(node -> (bits >> (node - 1) & 1) != 0)
                        .mapToObj(Integer::toString)
                        .toArray(String[]::new))
            .toList();

    for (int i = 0; i < sets.size(); i++) {
      job.send("h", edge("e" + i, sets.get(i)));
      for (String[] other : sets.subList(i + 1, sets.size())) {
        job.send("h", edge("e" + i, other));
      }
    }

    assertThat(job.assignments()).hasSize(31);
    assertThat(job.reasons()).hasSize(31 * 15).containsOnly("conflicting-edge");
  }

  @Test
  void idsThatShareARowAreStillDifferentIds() {
    Driver job = start();
    job.define("h", named("a"));
    List<String> ids = List.of("e", "e0", "e00", "e000", "e1", "e01", "e10", "e99", "7", "07", "");
    ids.forEach(id -> job.send("h", edge(id, "a")));
    job.send("h", edge("", "a"));

    assertThat(job.assignments()).hasSize(12).noneMatch(ColorAssignment::getDuplicate);
  }

  @Test
  void anIdIsForgottenAfterTheRetentionTime() {
    settings.put("coverstream.id.retention.ms", "60000");
    Driver job = start();
    job.define("h", named("a"));
    job.send("h", edge("x", "a"));
    job.advance(Duration.ofSeconds(59));
    job.send("h", edge("x", "a"));
    job.advance(Duration.ofSeconds(2));
    job.send("h", edge("x", "a"));
    job.send("h", edge("x", "a"));

    assertThat(job.assignments()).map(ColorAssignment::getSequence).containsExactly(1L, 1L, 2L, 2L);
  }

  @Test
  void expiredIdsAndCoversLeaveTheDiskAndUnfinishedColorsStay() {
    settings.put("coverstream.id.retention.ms", "3600000");
    Driver job = start();
    job.define("h", named("a", "b"));
    IntStream.range(0, 201)
        .forEach(i -> job.send("h", edge("id" + i + "x", i % 2 == 0 ? "a" : "b")));
    job.advance(Duration.ofMinutes(10));
    assertThat(job.rows(Stores.EDGES))
        .as("an idle hypergraph's colors, and two rows for all its ids")
        .isEqualTo(103);

    job.advance(Duration.ofHours(2));
    assertThat(job.rows(Stores.EDGES)).isEqualTo(1);
    job.send("h", edge("last", "b"));
    assertThat(texts(job.covers().get(100).getEdgeIds())).containsExactly("id200x", "last");
  }

  @Test
  void theSameDefinitionAgainDoesNothingAndAnotherIsADeadLetter() {
    Driver job = start();
    job.define("h", named("1", "2"));
    job.send("h", edge("x", "1"));
    job.define("h", named("2", "1"));
    job.define("h", Records.numbered(2, PolicySettings.of(Policy.GREEDY)));
    assertThat(job.reasons()).isEmpty();

    job.define("h", named("1", "3"));
    job.define("h", Records.numbered(2, PolicySettings.of(Policy.DET)));
    job.send("h", edge("y", "2"));

    assertThat(job.deadLetters())
        .allMatch(letter -> letter.reason().equals("conflicting-definition"))
        .satisfiesExactly(
            letter -> assertThat(letter.message()).contains("other node names"),
            letter -> assertThat(letter.message()).contains("policy greedy, not det"));
    assertThat(job.summaries()).containsExactly("x #1 color 1 +1 -1", "y #2 color 1 +1 -0");
  }

  @Test
  void aClosedIdCanBeOpenedAfreshWhileItsOldRowsAreDeleted() {
    Driver job = start();
    job.advance(Duration.ofSeconds(1));
    job.define("other", named("a"));
    int rowsBefore = job.rows(Stores.HYPERGRAPHS);
    job.define("h", named("a", "b"));
    IntStream.range(0, 200).forEach(i -> job.send("h", edge("id" + i + "x", "a")));
    job.advance(Duration.ofMinutes(10));
    long firstDefinition = job.assignments().get(0).getDefinitionOffset();
    assertThat(job.rows(Stores.EDGES)).isPositive();

    job.define("h", null);
    job.define("h", named("a"));
    job.send("h", edge("id0x", "a"));
    job.advance(Duration.ofSeconds(1));
    job.send("h", edge("id0x", "a"));

    List<ColorAssignment> after = job.assignments();
    assertThat(after)
        .map(Records::summary)
        .containsExactly("id0x #1 color 1 +1 -0", "id0x #1 color 1 +1 -0 duplicate");
    assertThat(after.get(0).getDefinitionOffset()).isGreaterThan(firstDefinition);
    job.define("h", null);
    job.advance(Duration.ofSeconds(1));
    assertThat(job.rows(Stores.EDGES)).isZero();
    assertThat(job.rows(Stores.HYPERGRAPHS)).isEqualTo(rowsBefore);
  }

  @Test
  void unknownNodesAreLeftOutWhenTheDefinitionSaysSo() {
    Driver job = start();
    Hypergraph lenient = named("a", "b");
    lenient.setIgnoreUnknownNodes(true);
    job.define("h", lenient);
    job.send("h", edge("x", "a", "stranger"));
    job.send("h", edge("y", "stranger"));

    assertThat(job.summaries()).containsExactly("x #1 color 1 +1 -1");
    assertThat(job.reasons()).containsExactly("empty-edge");
  }

  @Test
  void aLongCoverComesInPartsThatJoinUp() {
    Driver job = start();
    int nodes = 2_500;
    job.define("h", Records.numbered(nodes, PolicySettings.of(Policy.GREEDY)));
    List<String> ids = IntStream.rangeClosed(1, nodes).mapToObj(i -> i + "x".repeat(250)).toList();
    for (int i = 0; i < nodes; i++) {
      job.send("h", edge(ids.get(i), "" + (i + 1)));
    }

    List<CoverCompleted> parts = job.covers();
    assertThat(parts)
        .map(part -> part.getPart() + "/" + part.getParts())
        .containsExactly("1/3", "2/3", "3/3");
    assertThat(parts).flatMap(part -> texts(part.getEdgeIds())).isEqualTo(ids);
  }

  @Test
  void headersPassToTheOutputsButSchemaIdsAndOurOwnDoNot() {
    Driver job = start();
    byte[] framed = job.bytesOf(edge("x", "a"));
    Header trace = new RecordHeader("traceparent", "00-abc".getBytes(UTF_8));
    job.raw(
        job.topics.hyperedges(),
        "h".getBytes(UTF_8),
        Arrays.copyOfRange(framed, 5, framed.length),
        trace,
        new RecordHeader("__value_schema_id", Arrays.copyOf(framed, 5)),
        new RecordHeader("__key_schema_id", Arrays.copyOf(framed, 5)),
        new RecordHeader("coverstream.reason", "forged".getBytes(UTF_8)));
    job.define("h", named("a"));

    assertThat(job.drain(job.topics.assignments()).get(0).headers()).containsExactly(trace);
    assertThat(job.drain(job.topics.covers()).get(0).headers()).containsExactly(trace);
  }
}
