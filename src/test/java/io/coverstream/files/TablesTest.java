package io.coverstream.files;

import static io.coverstream.files.Read.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
  @Test
  void pairsAreGatheredInTheOrderOfTheirFirstRows() {
    assertThat(Read.text("qty,Item,Order No\n1,x,b\n2,y,a\n1,y,b\n1,y,b\n").edges())
        .containsExactly("b:x,y", "a:y");
    assertThat(Read.text("edge node\n7 1\n7 2\n8 2\n").edges()).containsExactly("7:1,2", "8:2");
    assertThat(Read.text("# edge,node\n7,1\n7,2\n").edges()).containsExactly("7:1,2");
    assertThat(Read.text("edge,node\n7,1\n7,2\n", "format=csv").edges()).containsExactly("7:1,2");
  }

  @Test
  void aPluralHeadingAloneOnItsLineHeadsAColumnOfLists() {
    for (String rows :
        List.of(
            "a;b\nb\na;b\n",
            "\"a, b\"\nb\n\"b, a\"\n",
            "\"['a', 'b']\"\n['b']\n\"['a', 'b']\"\n")) {
      assertThat(Read.text("Skills\n" + rows).edges())
          .as(rows)
          .containsExactly("1:a,b", "2:b", "3:a,b");
    }
    assertThat(Read.text("nodes\n\"whole milk, tea\"\ntea\n").edges())
        .containsExactly("1:tea,whole milk", "2:tea");
  }

  @Test
  void aMemberBesideSkillsIsAPerson() {
    String matrix = "Member,Java,SQL\nAnn,1,0\nBo,1,1\n";
    assertThat(Read.text(matrix).edges()).containsExactly("Ann:Java", "Bo:Java,SQL");
    assertThat(Read.text(matrix, "format=matrix").edges())
        .containsExactly("Ann:Java", "Bo:Java,SQL");
    assertThat(Read.text("Member,target\n1,x1\n1,x2\n2,x1\n", "format=pairs").edges())
        .containsExactly("1:x1,x2", "2:x1");
  }

  @Test
  void numberedColumnsHoldNodesEvenWhereAnIdEqualsOne() {
    assertThat(Read.text("Staff,item1,item2\n1,1\n2,3\n3,3,2\n").edges())
        .containsExactly("1:1", "2:3", "3:2,3");
  }

  @Test
  void anUnknownHeaderIsNeverReadAsAnEdge() {
    String text = "Report\npaper,year,author\np1,2001,Ann\np1,2001,Bo\np2,2003,Ann\n";
    assertRefused(text, "line 2: cannot tell where the edges and nodes are among 'paper', 'year'");
    assertThat(Read.offered(text))
        .startsWith("--format pairs --edge-column paper --node-column author");
    assertThat(Read.text(text, "edge-column=PAPER", "node-column=author").edges())
        .containsExactly("p1:Ann,Bo", "p2:Ann");
    assertThat(Read.text(text, "edge-column=1", "node-column=3").edges())
        .containsExactly("p1:Ann,Bo", "p2:Ann");
    assertRefused(
        text, "no column 'writer' among 'paper'", "edge-column=paper", "node-column=writer");
    assertRefused("u v\n1 2\n2 3\n1 3\n", "--skip 1 --format lines");
    assertRefused("source,target\n1,2\n2,3\n", "--skip 1 --format csv");
    assertRefused("id,milk,tea\n", "a header with no rows");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Volunteer,Role\nAnn,cook\nAnn,driver\nBo,cook\n",
        "Skill,Member\ncook,Ann\ndriver,Ann\ncook,Bo\n",
        "id,user,item\n1,Ann,cook\n2,Ann,driver\n3,Bo,cook\n",
        ",Name,Round 2026\n0,Ann,\"cook, driver\"\n1,Bo,cook\n",
        "Name,Skill,Level\nAnn,cook,3\nAnn,driver,1\nBo,cook,5\nBo,driver,0\n",
        "Name,Day,Status\nAnn,cook,Fit\nAnn,driver,Fit\nBo,cook,Fit\nBo,driver,Unfit\n"
      })
  void peopleAndWhatTheyOfferNeedNoFlags(String text) {
    assertThat(Read.text(text).edges()).containsExactly("Ann:cook,driver", "Bo:cook");
  }

  @Test
  void aThirdColumnSaysWhetherAPairCounts() {
    String text = "worker,day,ok\n1,mon,yes\n1,tue,no\n2,mon,maybe\n2,tue,no\n";
    assertThat(Read.offered(text))
        .contains("--marks yes", "--marks yes,maybe", "--mark-column none");
    Read read = Read.text(text, "marks=yes,maybe");
    assertThat(read.edges()).containsExactly("1:mon", "2:mon");
    assertThat(read.report()).contains("never occurs: 'tue'");
    assertThat(Read.text("Name,Skill,Level\nAnn,a,3\nAnn,b,1\n", "min-level=2").edges())
        .containsExactly("Ann:a");
  }

  @Test
  void aColumnThatMayBeAboutSomethingElseIsOnlyPointedOut() {
    for (String text :
        List.of(
            "edge,node,weight\n1,a,0\n1,b,2\n", "order,item,place,reordered\n1,a,1,0\n1,b,2,1\n")) {
      Read read = Read.text(text);
      assertThat(read.edges()).containsExactly("1:a,b");
      assertThat(read.report()).contains("Every pair counts", "read --mark-column");
    }
  }

  @Test
  void datesAreNotTakenForNeedsBesideOtherNames() {
    String text = "Person,Date,Bought\nAnn,2026-05-04,tea\nAnn,2026-05-05,jam\nBo,2026-05-04,tea\n";
    assertThat(Read.offered(text))
        .startsWith("--format pairs --edge-column Person --node-column Bought");
  }

  @Test
  void aFormsOptionsMayHoldCommas() {
    assertThat(
            Read.text(
                    "Name,When?\nAnn,\"Yes, on Monday, Driver\"\nBo,\"Yes, on Friday\"\nCy,Driver\n")
                .nodes())
        .containsExactly("Driver", "Yes, on Friday", "Yes, on Monday");
    assertThat(Read.text("Name,Jobs\nAnn,\"Cook, wash;Drive;\"\nBo,Drive;\n").nodes())
        .containsExactly("Cook, wash", "Drive");
    assertThat(Read.text("id,nodes\na,\"Java, jQuery\"\nb,Go\n").nodes())
        .containsExactly("Go", "Java", "jQuery");
  }

  @Test
  void aListMayHoldNumbersOrOnePhrase() {
    assertThat(Read.text("id,name,can\n1,Ann,1 4 10\n2,Bo,4 1\n").edges())
        .containsExactly("1:1,10,4", "2:1,4");
    String rows =
        IntStream.range(0, 12)
            .mapToObj(i -> "p" + i + "," + List.of("First aid", "Cook", "Drive").get(i % 3) + "\n")
            .collect(Collectors.joining());
    assertThat(Read.text("name,skills\n" + rows).nodes())
        .containsExactly("Cook", "Drive", "First aid");
  }

  @Test
  void anyFormatMayBeTurnedRound() {
    for (String text :
        List.of(
            "edge,node\n1,a\n2,a\n2,b\n",
            "id,nodes\n1,a\n2,a b\n",
            "a\na b\n",
            "[[\"a\"], [\"a\", \"b\"]]")) {
      assertThat(Read.text(text, "transpose").edges()).as(text).containsExactly("a:1,2", "b:2");
    }
    assertRefused("Role,People\ncook,\"Ann, Bo\"\ndriver,Bo\n", "--transpose");
  }

  @Test
  void adviceOnALargeFileIsTriedOnItsStart() {
    assertRefused(
        "paper,year,author\n" + "p1,2001,Ann\np1,2001,Bo\np2,2002,Bo\n".repeat(20_000),
        "--node-column author\n    in the first ");
  }

  @Test
  void twoColumnsNeedOnlyTheFormat() {
    assertThat(Read.text("paper,author\np1,Ann\np1,Bo\n", "format=pairs").edges())
        .containsExactly("p1:Ann,Bo");
    assertRefused("p1,Ann\np1,Bo\n", "--no-header", "format=pairs");
  }

  @Test
  void columnsInDoubtNeedAFlag() {
    assertThat(Read.offered("order,basket,item\n1,7,tea\n1,8,jam\n"))
        .startsWith(
            "--format pairs --edge-column order --node-column item",
            "--format pairs --edge-column basket --node-column item");
    assertRefused("id,team,item\n1,u,tea\n2,u,jam\n", "several ways");
    assertThat(Read.offered("id,item\n1,x y\n2,y\n"))
        .startsWith(
            "--format list --edge-column id --node-column item",
            "--format pairs --edge-column id --node-column item");
  }

  @Test
  void badRowsNameTheirLine() {
    assertRefused("edge,node\na,x\na,y\nb,Smith, Ann\n", "line 4: 'b,Smith, Ann' has 3 cells");
    assertRefused("edge,node\na,x\n\nb\n", "line 4");
    assertRefused("edge,node\na,x\n,y\n", "line 3: the id in 'edge' is empty");
    assertRefused("edge,node\n#12,x\n", "line 2: this line starts with '#'");
    assertRefused("edge,node,note\na,x,\"two\nlines\"\n,y,\n", "line 4");
  }

  @Test
  void idsThatLookAlikeArePointedOut() {
    assertThat(Read.text("edge,node\n1,x\n1.0,y\n").report()).contains("'1.0' on line 3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x y",
        "x;y",
        "x | y",
        "\"x, y\"",
        "x,y",
        "\"['x', 'y']\"",
        "\"[\"\"x\"\",\"\"y\"\"]\"",
        "\"{x,y}\"",
        "[x y]"
      })
  void aListMayBeWrittenInManyWays(String cell) {
    assertThat(Read.text("id,nodes\na," + cell + "\nb,y\n").edges())
        .containsExactly("a:x,y", "b:y");
  }

  @Test
  void listsInDoubtNeedAFlag() {
    assertRefused("id,nodes\na,x;y|z\n", "--list-separator");
    assertThat(Read.text("id,nodes\na,x;y|z\n", "list-separator=;").edges())
        .containsExactly("a:x,y|z");
    assertRefused("id,nodes\n" + "a,x\n".repeat(3_000) + "b,x;y\n", "line 3002: earlier lists");
  }

  @Test
  void nodesMayHaveAColumnEachAndIdsMayBeAbsent() {
    assertThat(Read.text("id,Item 1,Item 2\na,rye bread,y\nb,y,\n").edges())
        .containsExactly("a:rye bread,y", "b:y");
    assertThat(Read.text("item1,item2\nx,y\ny,\n").edges()).containsExactly("1:x,y", "2:y");
    assertThat(Read.text("V1,V2\nx,y\ny,\n").edges()).containsExactly("1:x,y", "2:y");
    assertThat(Read.text("worker,skills\nann,x;y\nbo,y\n").edges())
        .containsExactly("ann:x,y", "bo:y");
    assertThat(Read.text("item1,item2\nitem2,item3\n").edges()).hasSize(2);
    assertThat(Read.text("nodes\nx y\ny\n").edges()).containsExactly("1:x,y", "2:y");
    assertThat(Read.text("nodes\nx;y\ny\n").edges()).containsExactly("1:x,y", "2:y");
    assertThat(Read.text("nodes\nx,y\ny\n").edges()).containsExactly("1:x,y", "2:y");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y,z\n1,1,0\n0,0,1\n",
        "x y z\n1 1 0\n0 0 1\n",
        "x,y,z\n6,2,0\n0,0,12\n",
        ",x,y,z\n1,True,True,False\n2,False,False,True\n",
        "id;x;y;z\n1;1,0;1e0;0\n2;0;0.00;1\n",
        "id,x,y,z\n1,x,x,\n2,,,x\n",
        "x,y,z,id\n1,1,0,1\n0,0,1,2\n",
        "id,x,y,z,remark\n1,1,1,0,late\n2,0,0,1,on time\n",
        "node,1,2\nx,1,0\ny,1,0\nz,0,1\n"
      })
  void aMatrixMayBeWrittenInManyWays(String text) {
    assertThat(Read.text(text).edges()).containsExactly("1:x,y", "2:z");
  }

  @Test
  void idsAreToldFromMarksAndCounts() {
    assertThat(Read.text("name,a,b\nx,1,0\ny,0,1\n").edges()).containsExactly("x:a", "y:b");
    assertThat(Read.text("id,x,y\ne1,2,0\ne2,0,3\ne3,1,1\n").edges())
        .containsExactly("e1:x", "e2:y", "e3:x,y");
  }

  @Test
  void aMatrixDeclaresItsNodes() {
    Read read = Read.text("id,1,2,3\na,1,1,0\nb,0,0,0\nc,1,0,0\n");
    assertThat(read.nodes()).containsExactly("1", "2", "3");
    assertThat(read.report()).contains("1 declared node never occurs: '3'", "1 empty edge: 'b'");
  }

  @Test
  void aMatrixWithNoHeaderNeedsFlags() {
    String text = "1,0,1\n0,1,0\n";
    assertRefused(text, "--format matrix --no-header");
    assertRefused(text, "--no-header", "format=matrix");
    assertThat(Read.text(text, "format=matrix", "no-header").edges())
        .containsExactly("1:1,3", "2:2");
  }

  @Test
  void badMatrixCellsNameTheirLine() {
    assertRefused(
        "id,x,y,z\na,n/a,1,0\nb,0,1,1\nc,1,0,1\nd,1,1,0\n", "line 2: the column 'x' holds 'n/a'");
    assertRefused("id,x,y,z\na,1,1,0\nb,0,1,1\nc,1,0,1\nd,1,1\n", "line 5");
    assertRefused("id,x,x\na,1,1\n", "two columns are named 'x'");
  }

  @Test
  void aMatrixWiderThanTheSampleIsNotReadAsBaskets() {
    String header =
        IntStream.range(0, 60_000)
            .mapToObj(i -> "a-rather-long-name-" + i)
            .collect(Collectors.joining(","));
    assertRefused(
        header + "\n" + "0,1,".repeat(30_000) + "\n",
        "line 2: this looks like a row of a 0/1 matrix");
  }
}
