package io.coverstream.files;

import static io.coverstream.files.Read.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumberFormatsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2 3\n1 2\n3\n",
        "2 3 1\n9 1 2\n9 3\n",
        "2 3 10\n1 2\n3\n5\n5\n5\n",
        "2 3 11\n9 1 2\n9 3\n5\n5\n5\n",
        "c hi\np hs 3 2\n1 2\nc there\n3\n"
      })
  void weightsAndCommentsAreNotNodes(String text) {
    assertThat(Read.named("x.HGR.gz", text).edges()).containsExactly("1:1,2", "2:3");
  }

  @Test
  void bothOrLibraryLayoutsGiveTheSameEdges() {
    Read rows = Read.text("3 2\n7 7\n1 1\n2 1\n2\n1 2", "format=orlib");
    assertThat(rows.edges()).containsExactly("1:1,2", "2:2,3");
    assertThat(Read.text("3 2\n7 2 1 2\n7 2\n2 3", "format=orlib-rail").fingerprint())
        .isEqualTo(rows.fingerprint());
  }

  @Test
  void aFirstLineThatMayBeAHeaderIsNeverTakenSilently() {
    assertThat(Read.offered("4 7\n1 2\n1 7 5 6\n5 6 4\n2 3 4\n"))
        .containsExactly("--format hgr", "--format lines");
    assertThat(Read.text("2 3\n1 2\n1 3\n").report()).contains("3 edges", "--format hgr");
    assertThat(Read.text("% made by a tool\n2 3\n1 2\n1 3\n").report()).contains("as hgr");
    assertThat(Read.text("60 3\n" + "1 2 3\n".repeat(60)).report()).contains("as hgr");
    assertThat(Read.text("1 0\n2 0\n".repeat(5)).report()).contains("as lines");
    assertThat(Read.offered("60 3\n" + "1 2 4\n".repeat(60))).startsWith("--skip 1");
  }

  @Test
  void aFileThatIsCutShortIsNotReadAsLines() {
    assertRefused(
        "3 99\n" + "1 2 1 3\n".repeat(9), "announces 99 columns, but the file ends after 9");
    assertRefused("3 99\n" + "1 1 1 1 1 1 1 1 1 2\n".repeat(5), "announces 99 costs");
    assertRefused("99999 3\n" + "1 2 3\n".repeat(70_000), "announces 99,999 edges");
  }

  @Test
  void theHeaderIsHeldAgainstWhatFollows() {
    assertRefused("p hs 3 1\n1 4\n", "line 2: the node 4 is not between 1 and 3");
    assertRefused("p hs 3 1\n0 1\n", "the node 0");
    assertRefused("p hs 3 1\n1\n2\n", "line 3: there is more");
    assertRefused("p hs 3 1\n1 x\n", "found 'x'");
    assertRefused("p ds 3 1\n1 2\n", "not a hitting set");
    assertRefused("1 3 7\n1\n", "kind of weights", "format=hgr");
    assertRefused("1 3 10\n1\n5\n", "3 node weights", "format=hgr");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hgr", "orlib", "orlib-rail"})
  void absurdSizesAreRefused(String format) {
    assertRefused("2000000000 2000000000\n1\n", "the header claims", "format=" + format);
    assertRefused("9".repeat(30) + " 5\n1\n", "expected the number", "format=" + format);
    assertRefused(
        format.equals("hgr") ? "999999999999 5\n" : "5 999999999999\n",
        "the file ends after 0",
        "format=" + format);
  }
}
