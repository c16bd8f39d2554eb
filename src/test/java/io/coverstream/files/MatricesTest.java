package io.coverstream.files;

import static io.coverstream.files.Read.assertRefused;
import static io.coverstream.files.Read.offered;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MatricesTest {
  private static final List<String> EDGES = List.of("Ann:Cook", "Bo:Driver", "Cy:Cook,Driver");

  private static String matrix(String corner, String yes, String no) {
    return (corner + ",Cook,Driver\nAnn,Y,N\nBo,N,Y\nCy,Y,Y\n")
        .replace(",Y", "," + yes)
        .replace(",N", "," + no);
  }

  @ParameterizedTest
  @CsvSource({
    "3,0",
    "2.5,''",
    "4 - Expert,0 - None",
    "80%,0%",
    "1,-1",
    "✔️,✘",
    "○,×",
    "★,''",
    "x,-",
    "Ja,Nein",
    "Sí,No",
    "Trained,Not trained",
    "Disponible,No disponible"
  })
  void marksMayBeLevelsSignsOrWords(String yes, String no) {
    assertThat(Read.text(matrix("Osoba", yes, no)).edges()).isEqualTo(EDGES);
  }

  @Test
  void wordsThatAreNotKnownNeedAFlag() {
    String text = matrix("Nimi", "Kyllä", "Ei");
    assertThat(offered(text)).contains("--marks Ei", "--marks Kyllä");
    assertThat(Read.text(text, "marks=KYLLÄ").edges()).isEqualTo(EDGES);
    assertThat(offered(matrix("Name", "✓", "x"))).containsExactly("--marks ✓", "--marks ✓,x");
    assertThat(Read.text(matrix("Name", "9-5", "off"), "marks=filled").edges()).isEqualTo(EDGES);
  }

  @Test
  void levelsWithNoZeroNeedTheLeastThatCounts() {
    String text = matrix("Name", "4", "1");
    assertThat(offered(text)).containsSubsequence("--min-level 1", "--min-level 4");
    assertThat(Read.text(text, "min-level=3").edges()).isEqualTo(EDGES);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Name,Cook,Driver,Yhteensä\nAnn,x,,1\nBo,,x,1\nCy,x,x,2\n,2,2,4\n",
        "Name,Total,Cook,Driver\nAnn,3,3,0\nBo,1,0,1\nSubtotal,4,3,1\nCy,4,2,2\n",
        "Name,Age,Cook,Driver,Phone\nAnn,31,3,0,5550001\nBo,45,0,1,5550002\nCy,27,2,2,5550003\n",
        "Name,Cook,Driver,Spare\nAnn,1,0,\nBo,0,1,\nCy,1,1,\n",
        "Name,Cook,Driver,Notes\nAnn,x,,\nBo,,x,\nCy,x,x,\n",
        "Team,Name,Cook,Driver\nRed,Ann,1,0\nRed,Bo,0,1\nBlue,Cy,1,1\n",
        "Cook,Driver,Who\n3,0,Ann\n0,1,Bo\n2,2,Cy\n",
        "Skills in May,,\n,Kitchen,\nName,Cook,Driver\nAnn,x\nBo,,x\nCy,x,x\n",
        "| Name | Cook | Driver |\n|:---|:---:|:---:|\n| Ann | x | |\n| Bo | | x |\n| Cy | x | x |\n"
      })
  void whatIsNoNodeIsLeftOut(String text) {
    Read read = Read.text(text);
    assertThat(read.edges()).isEqualTo(EDGES);
    assertThat(read.nodes()).containsExactly("Cook", "Driver");
  }

  @Test
  void theReportSaysWhatWasUsedAndWhatWasNot() {
    assertThat(
            Read.text("#,Name,Cook,First aid,Total\n1,Ann,3,0,3\n2,Bo,0,1,1\n3,Cy,2,2,4\n")
                .report())
        .contains(
            "An edge is a row named by '#', such as '1'. A node is a column, such as 'Cook'.",
            "2 nodes",
            "Cells that count: '1', '2', '3'. Those that do not: '0', and empty ones.",
            "Columns that are not used: 'Name', 'Total'.");
  }

  @Test
  void anEmptyColumnAmongTicksIsANodeThatNobodyHas() {
    Read read = Read.text("Name,Cook,Driver,Pilot\nAnn,x,,\nBo,,x,\nCy,x,x,\n");
    assertThat(read.minDegree()).isZero();
    assertThat(read.report()).contains("never occurs: 'Pilot'");
  }

  @Test
  void rowsThatMayBeNeedsAreNeverTakenSilentlyForEdges() {
    String text = "Role,Ann,Bo,Cy\nCook,x,,x\nDriver,,x,x\n";
    assertThat(offered(text)).contains("--format matrix --edge-column Role --transpose");
    assertThat(Read.text(text, "transpose").edges()).isEqualTo(EDGES);
    assertThat(Read.text(text, "node-column=Role").edges()).isEqualTo(EDGES);
    assertThat(Read.text(text.replace("Role", "Skill"), "transpose").edges()).isEqualTo(EDGES);
    assertThat(Read.text(text.replace("Role", "Rooli")).report()).contains("read --transpose");
    assertRefused(",Ann,Bo\n2026-05-04,1,0\n2026-05-05,1,1\n", "several ways");
  }

  @Test
  void columnsMayBeChosenByListAndRange() {
    String text = "First,Last,Cook,Driver,Car\nAnn,Li,1,0,1\nAnn,Wu,0,1,1\nBo,Li,1,1,0\n";
    assertThat(Read.text(text, "edge-column=First,Last", "node-column=3-4").edges())
        .containsExactly("Ann Li:Cook", "Ann Wu:Driver", "Bo Li:Cook,Driver");
    assertThat(offered(text)).containsExactly("--edge-column none");
  }

  @Test
  void aRowOrColumnThatOnlyHappensToAddUpIsKept() {
    assertThat(Read.text("Name,a,b,c\nAnn,0,1,1\nBo,2,1,3\n").nodes()).hasSize(3);
    assertThat(Read.text(",Name,a,b\n0,Ann,1,\n1,Bo,1,1\n2,Cy,,1\n3,Dee,,1\n").edges()).hasSize(4);
  }

  /** A live writer may pause after one row, and the layout is then judged on that. */
  @ParameterizedTest
  @ValueSource(strings = {"e,3,0,5", "e,0,,1", "e,x,,"})
  void oneRowLeavesNoColumnOut(String row) {
    assertThat(Read.text("id,a,b,c\n" + row, "format=matrix").nodes())
        .containsExactly("a", "b", "c");
  }

  @Test
  void numbersThatAreSeldomZeroAreNoLevels() {
    assertRefused("id,x,y\ns1,0.5,3\ns2,0,1\ns3,4,2\ns4,1,7\ns5,3,5\n", "cannot tell where");
  }

  @Test
  void aTableThatGivesNoEdgeIsRefused() {
    assertRefused(matrix("Name", "no", "no"), "no row gives an edge");
    assertRefused("Timestamp,Name,Roles,Notes\n", "a header with no rows");
    assertRefused(matrix("Name", "1", "0"), "no row gives an edge", "min-level=2");
  }

  @Test
  void tablesOneBelowAnotherAreRefused() {
    assertRefused(
        "Name,Sun 1,Mon 2\nAnn,E,E\nBo,L,L\n\nName,Sun 8,Mon 9\nAnn,L,L\nBo,E,L\n",
        "line 5: another table begins here");
  }

  @Test
  void aMarkThatFirstShowsPastTheSampleIsNotGuessed() {
    String rows =
        IntStream.range(0, 3_000)
            .mapToObj(i -> "e" + i + ",yes,no\n")
            .collect(Collectors.joining());
    assertRefused("id,a,b\n" + rows + "z,maybe,no\n", "line 3002: the column 'a' holds 'maybe'");
  }

  @Test
  void aMatrixMayHaveTensOfThousandsOfColumns() {
    String header =
        IntStream.range(0, 20_000).mapToObj(i -> ",s" + i).collect(Collectors.joining());
    Read read =
        Read.text("id" + header + "\na" + ",0,3".repeat(10_000) + "\nb" + ",2,0".repeat(10_000));
    assertThat(read.report()).contains("20,000 nodes, 2 edges, minimum degree δ = 1");
  }
}
