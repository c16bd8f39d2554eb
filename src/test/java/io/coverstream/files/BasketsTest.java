package io.coverstream.files;

import static io.coverstream.files.Read.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BasketsTest {
  @Test
  void spacesTabsAndCommasSplitNumbers() {
    assertThat(Read.text("3 1 2\n1,2\n2\t3, 4 # why\n4 4\n").edges())
        .containsExactly("1:1,2,3", "2:1,2", "3:2,3,4", "4:4");
  }

  @Test
  void quotesKeepSeparatorsInNames() {
    assertThat(Read.text("\"Smith, Ann\",\"12\"\" pizza\"\n7\" pie,tea\n").nodes())
        .containsExactly("12\" pizza", "7\" pie", "Smith, Ann", "tea");
    assertThat(Read.text("\"whole milk\" tea\ntea\n").edges())
        .containsExactly("1:tea,whole milk", "2:tea");
    assertThat(Read.text("Smith, Ann;Li\nLi;Bo\n").nodes())
        .containsExactly("Bo", "Li", "Smith, Ann");
  }

  @Test
  void anOpenQuoteIsRefusedWhereItStarts() {
    assertRefused("a,b\n\"c,d\ne,f\n", "line 2: a quote is not closed");
    assertRefused("a,b\n\"c,d\ne\",f\n", "line 2: the node");
  }

  @Test
  void spacesThatMaySplitOrNotNeedAFormat() {
    String text = "a,b\nb,c\na c\n";
    assertRefused(text, "line 3: 'a c' may be one node or several");
    assertThat(Read.text(text, "format=lines").edges()).endsWith("3:a,c");
    assertThat(Read.text(text, "format=csv").edges()).endsWith("3:a c");
    assertRefused("a b\tb c\nc a\tb a\na b c\tc b\na c\n", "may be one node or several");
    assertThatThrownBy(() -> Read.named("one.CSV", "whole milk\ntea\n"))
        .hasMessageContaining("--format csv");
  }

  @Test
  void twoLikelySeparatorsNeedAFlag() {
    assertRefused("a,b;c\nb;c,d\n", "--separator");
    assertThat(Read.text("a,b;c\nb;c,d\n", "separator=;").nodes())
        .containsExactly("a,b", "b", "c", "c,d");
  }

  @Test
  void aSeparatorThatFirstShowsPastTheSampleIsNotMisread() {
    assertRefused("whole milk\n".repeat(30_000) + "whole milk,tea\n", "line 30001");
    assertRefused("tea\n".repeat(3_000) + "tea;milk\n", "line 3001");
  }

  @Test
  void aTitleAboveNumbersIsSkippedAndSaidSo() {
    Read read = Read.text("Sensor field, May 2024\n1 2\n2 3 4\n1\n");
    assertThat(read.edges()).containsExactly("1:1,2", "2:2,3,4", "3:1");
    assertThat(read.report()).contains("Skipped as a title: 'Sensor field, May 2024'");
  }

  @Test
  void aFirstLineThatMayBeATitleIsPointedOut() {
    String text = "Groceries\nmilk,tea\ntea\nmilk\n";
    assertThat(Read.text(text).report()).contains("--skip 1");
    assertThat(Read.text(text, "skip=1").edges()).containsExactly("1:milk,tea", "2:tea", "3:milk");
  }

  @Test
  void namesThatStartLikeCommentsAreNotDropped() {
    assertRefused("#java #kafka\n#avro\n", "line 1: this line starts with '#'");
    assertRefused("#avro\njava #kafka\n", "line 1");
    assertRefused("pen,ink\n#2 pencil,ink\n", "line 2");
    assertThat(Read.text("#java #kafka\n#avro\n", "comments=").edges())
        .containsExactly("1:#java,#kafka", "2:#avro");
    assertThat(Read.text("#note\n1 2 3\n#1 3\n% more\n2\n").report())
        .contains("2 edges", "Skipped 3 comment lines");
  }

  @Test
  void aFirstColumnThatMayHoldIdsIsPointedOut() {
    String pairs = "e1,a\ne1,b\ne2,a\ne3,b\n";
    assertThat(Read.offered(pairs))
        .startsWith("--format pairs --no-header")
        .endsWith("--format csv");
    assertThat(Read.text("e1,a\ne2,a\ne3,b\n").report())
        .contains("3 edges", "--format list --no-header");
    assertThat(Read.text(pairs, "format=pairs", "no-header").edges())
        .containsExactly("e1:a,b", "e2:a", "e3:b");
    String list = "e1,a,b\ne2,a\ne3,b\ne4,b,a\n";
    assertThat(Read.offered(list)).startsWith("--format list --no-header");
    assertThat(Read.text(list, "min-degree=2").nodes()).containsExactly("a", "b");
    assertThat(Read.text(list, "format=list", "no-header").edges())
        .containsExactly("e1:a,b", "e2:a", "e3:b", "e4:a,b");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-01,1,tea\n2026-03-01,1,jam\n2026-03-02,2,tea\n",
        "Ann,mon,3\nAnn,tue,0\nBo,mon,1\nBo,tue,2\n",
        "Ann,\"cook, driver\"\nBo,cook\nCy,driver\n",
        "Ann,E,E,L\nBo,L,,L\nAnn,,E,E\nBo,L,L,E\n",
        "Ann,3,0,3\nBo,0,0,2\nCy,1,1,0\n"
      })
  void aTableWithNoHeaderIsNotReadAsBaskets(String text) {
    assertRefused(text, "line 1: this looks like a table with no header");
    assertThat(Read.text(text, "format=csv").edges()).hasSize((int) text.lines().count());
  }

  @Test
  void countsAboveTheEdgesAreRefusedOrPointedOut() {
    String edges = "1 2\n2 3\n1 3\n3\n1\n2\n";
    assertThat(Read.offered("3\n6\n" + edges)).startsWith("--skip 2");
    assertThat(Read.text("6\n" + edges).report()).contains("may be counts", "read --skip 1");
  }

  @Test
  void declarationsAreNotNodes() {
    String spmf = "@CONVERTED_FROM_TEXT\n@ITEM=1=tea\n1 2\n2\n";
    assertThat(Read.offered(spmf)).containsExactly("--comments @#%");
    assertThat(Read.text(spmf, "comments=@#%").edges()).containsExactly("1:1,2", "2:2");
    assertRefused("% from Weka\n@RELATION shop\n@data\n", "ARFF");
    assertThat(Read.text("@ann @bo\n@bo\n").nodes()).containsExactly("@ann", "@bo");
  }

  @Test
  void lookalikesAndMissingValuesAreKeptAndPointedOut() {
    assertThat(Read.text("Milk,tea\nmilk,NaN\n").report())
        .contains("'Milk' and 'milk'", "empty cells: 'NaN'");
    assertThat(Read.text("1,2.0\n2,1\n").report()).contains("'2.0' and '2'");
  }

  @Test
  void listedNodesSettleWhetherSpacesSplit() {
    assertThat(Read.text("a b\nb,c\n", "nodes=a,b,c").edges()).containsExactly("1:a,b", "2:b,c");
    assertThat(Read.text("whole milk\ntea\n", "nodes=whole milk,tea").edges())
        .containsExactly("1:whole milk", "2:tea");
  }
}
