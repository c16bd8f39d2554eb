package io.coverstream.files;

import static io.coverstream.files.Read.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.core.names.Limits;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EdgeFileTest {
  private static final String RAW = "a b\nrare\na b c\nb c\n";

  @Test
  void anEdgeLeftEmptyIsCountedAndShiftsNoId() {
    Read read = Read.text(RAW, "min-degree=2");
    assertThat(read.edges()).containsExactly("1:a,b", "3:a,b,c", "4:b,c");
    assertThat(read.report())
        .contains("3 nodes, 3 edges, minimum degree δ = 2", "Left out 1 node", "1 empty edge: '2'");
  }

  @Test
  void scarceNodesAreNamedWithTheFlagsThatHelp() {
    assertThat(Read.text(RAW).report())
        .contains("'rare' (1 edge)", "--min-degree 2 (keeps 3 of 4 nodes)", "--nodes FILE");
    assertThat(Read.text(RAW, "min-degree=2").report()).doesNotContain("scarcest");
    assertRefused(RAW, "leaves no node; the greatest degree is 3", "min-degree=4");
  }

  @Test
  void aListedNodeThatNeverOccursIsKeptAndReported() {
    Read read = Read.text(RAW, "nodes=a,ghost");
    assertThat(read.nodes()).containsExactly("a", "ghost");
    assertThat(read.minDegree()).isZero();
    assertThat(read.edges()).containsExactly("1:a", "3:a");
    assertThat(read.report())
        .contains("never occurs: 'ghost'", "does not list out of 4 edges: 'b', 'rare', 'c'");
  }

  @Test
  void aRepeatedIdChangesNothingAndWithOtherNodesIsAnError() {
    Read read = Read.text("id,nodes\ne,a b\nf,a\ne,b a a\n");
    assertThat(read.edges()).containsExactly("e:a,b", "f:a");
    assertThat(read.minDegree()).isEqualTo(1);
    assertThat(read.report()).contains("1 duplicate");
    assertRefused("id,nodes\ne,a b\nf,a\ne,a\n", "line 4: the id 'e' was used before");
  }

  @Test
  void idsAreRememberedAndPairsGatheredPastWhatTheHeapHolds() {
    int edges = 150_000;
    StringBuilder list = new StringBuilder("id,nodes\n");
    StringBuilder pairs = new StringBuilder("edge,node\n");
    for (int i = 0; i < edges; i++) {
      list.append('e').append(i).append(",a").append(i % 7).append(" b").append(i % 5).append('\n');
      pairs.append('e').append(i).append(",a").append(i % 7).append('\n');
    }
    for (int i = edges - 1; i >= 0; i--) {
      pairs.append('e').append(i).append(",b").append(i % 5).append('\n');
    }
    List<String> expected =
        IntStream.range(0, edges).mapToObj(i -> "e" + i + ":a" + i % 7 + ",b" + i % 5).toList();
    assertThat(Read.text(pairs.toString()).edges()).isEqualTo(expected);
    assertRefused(list + "e3,a0\n", "line 150002: the id 'e3'");
  }

  @Test
  void theFingerprintFollowsIdsNodesAndOrderAlone() {
    String fingerprint = Read.text(RAW).fingerprint();
    assertThat(Read.text("b,a\r\nrare\r\nc,b,a\r\nc,b,b").fingerprint()).isEqualTo(fingerprint);
    assertThat(Read.text(RAW, "nodes=a").fingerprint()).isEqualTo(fingerprint);
    assertThat(
            Stream.of(
                    RAW,
                    "rare\na b\na b c\nb c\n",
                    RAW + "a\n",
                    "a\nb rare\na b c\nb c\n",
                    "id,nodes\ne,a\n",
                    "id,nodes\nf,a\n")
                .map(text -> Read.text(text).fingerprint()))
        .doesNotHaveDuplicates();
  }

  /** If it changed, sending a file again after an upgrade would add every edge twice. */
  @Test
  void theFingerprintIsTheSameInEveryRelease() {
    assertThat(Read.text(RAW).fingerprint()).isEqualTo("5281b7fc98c9");
  }

  @Test
  void theFlagForAMatrixLeavesNoChoiceOpenAndPositionsCanBeKeptAsIds() {
    assertThat(Read.text("Shift,a,b\nx,1,0\ny,1,1\n", "format=matrix").edges())
        .containsExactly("x:a", "y:a,b");
    assertThat(Read.text("a,b,name\n1,0,ann\n1,1,bo\n", "edge-column=none").edges())
        .containsExactly("1:a", "2:a,b");
  }

  @Test
  void limitsAreThoseOfTheJob() {
    assertThat(Read.text("é".repeat(128)).nodes()).hasSize(1);
    assertRefused("a\n" + "é".repeat(129), "line 2");
    assertThat(Read.text("a ".repeat(Limits.NODES_PER_EDGE)).edges()).containsExactly("1:a");
    assertRefused("a ".repeat(Limits.NODES_PER_EDGE + 1), "more than 100,000 nodes");
  }

  @Test
  void aListOfNodesMayBeWrittenInManyWays() {
    assertThat(nodes("node\n# wanted\nwhole milk \n\n\"Li, Bo\"\n#tag,\nwhole milk"))
        .containsExactly("whole milk", "Li, Bo", "#tag");
    assertThat(nodes("a b c\n")).containsExactly("a", "b", "c");
    assertThat(nodes("whole milk, tea")).containsExactly("whole milk", "tea");
    assertThat(nodes("1 2\n3,4\n")).containsExactly("1", "2", "3", "4");
    assertThatThrownBy(() -> nodes("\n")).hasMessageContaining("lists no nodes");
  }

  @Test
  void aCountAfterANameIsItsNeedUnlessItTellsNamesApart() {
    assertThat(list("cook,2\nwhole milk\t3\n\"Li, Bo\"; 4\nkeys"))
        .isEqualTo(
            new NodeList(
                List.of("cook", "whole milk", "Li, Bo", "keys"),
                Map.of("cook", 2, "whole milk", 3, "Li, Bo", 4)));
    assertThat(list("node,need\n1,2\n2,1"))
        .isEqualTo(new NodeList(List.of("1", "2"), Map.of("1", 2, "2", 1)));
    assertThat(list("A,1\nA,2")).isEqualTo(new NodeList(List.of("A,1", "A,2"), Map.of()));
    assertThat(list("Room 2\nRoom 3").doubt()).isEmpty();
    assertThat(list("cook 2\nkeys").doubt()).get().asString().contains("'cook 2' is a node's name");
    assertThatThrownBy(() -> list("a\nb,0"))
        .hasMessageContainingAll("line 2", "'b'", "from 1 to 1000");
    assertThatThrownBy(() -> list("node,need\na,2\na,3"))
        .hasMessageContainingAll("line 3", "another need");
  }

  @Test
  void theAdviceOffersTheTolerancesThatRaiseTheBound() {
    assertThat(Read.text("a b c d\n" + "a b c\n".repeat(9)).report())
        .contains("pass --tolerance 1 (up to 10 covers) or --tolerance 50% (up to 15 covers).");
  }

  private static List<String> nodes(String text) {
    return list(text).names();
  }

  private static NodeList list(String text) {
    return NodeList.read("nodes", new ByteArrayInputStream(text.getBytes(UTF_8)), null);
  }
}
