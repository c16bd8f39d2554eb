package io.coverstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.files.text.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

class WorkbookTest {
  private static final String STAFF =
      row(1, "Staff")
          + row(3, "Name", "First\naid", "Li, \"Bo\"")
          + row(4, "Ann", 3.0)
          + row(5, 7, 0, 0.1 + 0.2)
          + row(6, "#1", true, 2);

  /** Writes a row; a one-element array is a number in the style of a date. */
  private static String row(int number, Object... cells) {
    StringBuilder xml = new StringBuilder("<row r='" + number + "'>");
    for (Object cell : cells) {
      if (cell instanceof String text) {
        xml.append("<c t='inlineStr'><is><t>").append(text).append("</t></is></c>");
      } else if (cell instanceof int[] date) {
        xml.append("<c s='1'><v>").append(date[0]).append("</v></c>");
      } else {
        xml.append(
            cell instanceof Boolean ? "<c t='b'><v>1</v></c>" : "<c><v>" + cell + "</v></c>");
      }
    }
    return xml + "</row>";
  }

  /** Writes sheets named S1, S2 and so on, and a part of so many megabytes of zeros. */
  private static byte[] workbook(int megabytes, String... sheets) throws IOException {
    Map<String, String> parts = new LinkedHashMap<>();
    StringBuilder list = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int i = 1; i <= sheets.length; i++) {
      list.append("<sheet name='S# x' sheetId='#' r:id='r#'/>".replace("#", "" + i));
      links.append("<Relationship Id='r#' Target='s#.xml'/>".replace("#", "" + i));
      parts.put(
          "xl/s" + i + ".xml",
          "<worksheet><sheetData>" + sheets[i - 1] + "</sheetData></worksheet>");
    }
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/styles.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>");
    parts.put(
        "xl/styles.xml",
        "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets>"
            + list
            + "</sheets></workbook>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
      zip.putNextEntry(new ZipEntry("zeros"));
      byte[] zeros = new byte[1 << 20];
      for (int i = 0; i < megabytes; i++) {
        zip.write(zeros);
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void theOnlySheetWithCellsReadsAsItsCsvWould() throws IOException {
    Read read = Read.bytes("f", workbook(0, row(1, ""), STAFF));
    assertThat(read.edges())
        .containsExactly("Ann:First aid", "7:Li, \"Bo\"", "#1:First aid,Li, \"Bo\"");
    assertThat(read.report()).contains("as matrix (sheet 'S2 x')", "'0.3'", "title: 'Staff'");
  }

  @Test
  void datesAreNotTakenForNumbers() throws IOException {
    String rota =
        row(1, "Name", new int[] {46146}, new int[] {46147})
            + row(2, "Ann", 1, 0)
            + row(3, "Bo", 1, 1);
    assertThat(Read.bytes("f", workbook(0, rota)).nodes())
        .containsExactly("2026-05-04", "2026-05-05");
  }

  @Test
  void severalSheetsNeedAFlag() throws IOException {
    byte[] book = workbook(0, row(1, "Name", "Skill") + row(2, "Ann", "cook"), STAFF);
    assertThatThrownBy(() -> Read.bytes("f", book))
        .hasMessageContainingAll(
            "--sheet S1 x\n    1 node, 1 edge", "--sheet S2 x\n    2 nodes, 3 edges");
    assertThat(Read.bytes("f", book, "sheet=s1 X").edges()).containsExactly("Ann:cook");
    assertThat(Read.bytes("f", book, "sheet=2").edges()).hasSize(3);
    assertThatThrownBy(() -> Read.bytes("f", book, "sheet=3"))
        .hasMessageContaining("no sheet '3' among 'S1 x', 'S2 x'");
  }

  @Test
  void aFaultNamesItsRow() throws IOException {
    byte[] book = workbook(0, STAFF + row(9, "Eve", "maybe", 1));
    assertThatThrownBy(() -> Read.bytes("f", book))
        .hasMessageContainingAll(
            "f, row 9: the column 'First aid' holds 'maybe'", "read --min-level");
  }

  @Test
  void aWorkbookThatIsDamagedOrUnpacksPastTheLimitIsRefused() throws IOException {
    byte[] large = workbook(513, STAFF);
    assertThatThrownBy(() -> Read.bytes("f", large))
        .hasMessage("f: unpacks to more than 512 MB; save the sheet as CSV");
    for (String sheet : List.of(STAFF + "<row", row(1, "a") + "<row><c t='?'/></row>")) {
      byte[] damaged = workbook(0, sheet);
      assertThatThrownBy(() -> Read.bytes("f", damaged)).isInstanceOf(InputException.class);
    }
  }
}
