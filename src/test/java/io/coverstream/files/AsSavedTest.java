package io.coverstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coverstream.files.text.Format;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AsSavedTest {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final String BOM = String.valueOf((char) 0xFEFF);

  private static void assertSame(Read saved, Read clean, String how) {
    assertThat(saved.edges()).as(how).isEqualTo(clean.edges());
    assertThat(saved.nodes()).as(how).isEqualTo(clean.nodes());
    assertThat(saved.fingerprint()).as(how).isEqualTo(clean.fingerprint());
  }

  @ParameterizedTest
  @EnumSource
  void everyFormatIsDetectedAndNamed(Format format) {
    Read detected = Read.text(Samples.TEXTS.get(format));
    assertThat(detected.report()).startsWith("Read test as " + format + " ");
    assertSame(detected, Read.text(Samples.TEXTS.get(format), "format=" + format), "told");
  }

  @ParameterizedTest
  @EnumSource
  void encodingAndGzipChangeNothing(Format format) throws IOException {
    String text = Samples.TEXTS.get(format);
    Read clean = Read.text(text);
    for (String name : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
      assertSame(Read.bytes("f", (BOM + text).getBytes(name)), clean, name + " with a mark");
    }
    for (String name : List.of("UTF-16LE", "UTF-16BE", "windows-1252")) {
      assertSame(Read.bytes("f", text.getBytes(name)), clean, name);
      assertSame(Read.bytes("f", Read.gzip(text.getBytes(name))), clean, name + ", gzip");
    }
  }

  @ParameterizedTest
  @EnumSource
  void lineEndsBlankLinesCommentsAndAccentsChangeNothing(Format format) {
    String text = Samples.TEXTS.get(format);
    Map<String, UnaryOperator<String>> changes =
        Map.of(
            "CRLF", t -> t.replace("\n", "\r\n"),
            "CR", t -> t.replace("\n", "\r"),
            "no final line end", String::stripTrailing,
            "blank lines", t -> "\n" + t.replace("\n", "\n \n"),
            "comments", t -> "# made today, by me\n" + t.replaceFirst("\n", "\n# note; here\n"),
            "spaces", t -> t.replace("\n", "  \n ").replace(",", " , "),
            "all decomposed", t -> Normalizer.normalize(t, Normalizer.Form.NFD),
            "one decomposed",
                t -> t.replaceFirst("é", Normalizer.normalize("é", Normalizer.Form.NFD)));
    changes.forEach(
        (how, change) -> assertSame(Read.text(change.apply(text)), Read.text(text), how));
  }

  @ParameterizedTest
  @EnumSource(names = {"CSV", "PAIRS", "LIST", "MATRIX"})
  void whatSpreadsheetsDoChangesNothing(Format format) {
    String text = Samples.TEXTS.get(format);
    Map<String, UnaryOperator<String>> changes =
        Map.of(
            "semicolons", t -> t.replace(',', ';'),
            "tabs", t -> t.replace(',', '\t'),
            "sep line", t -> "sep=;\n" + t.replace(',', ';'),
            "padding", t -> t.replace("\n", ",,\n") + ",,,\n",
            "all quoted", t -> t.replaceAll("[^,\n]+", "\"$0\""),
            "title", t -> "Sales of May,,\n,,\n" + t,
            "ruled", t -> t.replaceFirst("\n", "\n---,---\n"),
            "fenced", t -> "```csv\n" + t + "```\n",
            "no-break space", t -> t.replaceFirst("rye bread", "rye" + (char) 0xA0 + "bread"),
            "header case",
                t -> t.replace("edge,node", "Edge ID,NODE").replace("id,nodes", "ID,Nodes"));
    changes.forEach(
        (how, change) -> assertSame(Read.text(change.apply(text)), Read.text(text), how));
  }

  @ParameterizedTest
  @EnumSource
  void bytesThatArriveOneByOneChangeNothing(Format format) throws IOException {
    String text = Samples.TEXTS.get(format).replace("\n", "\r\n");
    for (byte[] bytes :
        List.of(
            text.getBytes(UTF_8), text.getBytes(StandardCharsets.UTF_16), text.getBytes(WINDOWS))) {
      assertSame(Read.stream("f", trickle(bytes)), Read.text(text), "trickled");
    }
  }

  private static InputStream trickle(byte[] bytes) {
    return new ByteArrayInputStream(bytes) {
      @Override
      public synchronized int read(byte[] into, int offset, int length) {
        return super.read(into, offset, Math.min(1, length));
      }

      @Override
      public synchronized int available() {
        return 0;
      }
    };
  }

  @Test
  void everyMemberOfAGzipFromASlowPipeIsRead() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(Read.gzip("a b\n".getBytes(UTF_8)));
    joined.write(Read.gzip("b c\n".getBytes(UTF_8)));
    assertThat(Read.stream("f", trickle(joined.toByteArray())).edges())
        .containsExactly("1:a,b", "2:b,c");
  }

  @Test
  void aGzipThatIsCutShortIsRefused() throws IOException {
    byte[] zipped = Read.gzip("a b\nb c\n".getBytes(UTF_8));
    assertThatThrownBy(() -> Read.bytes("f", Arrays.copyOf(zipped, zipped.length - 3)))
        .hasMessageContaining("cut short");
  }

  @Test
  void windows1252IsFoundLateInAFileAndSaidSo() {
    Read read = Read.bytes("f", ("a b\n".repeat(80_000) + "a €é\n").getBytes(WINDOWS));
    assertThat(read.nodes()).containsExactly("a", "b", "€é");
    assertThat(read.report()).contains("(Windows-1252)", "--encoding");
  }

  @Test
  void aNamedEncodingIsUsed() throws IOException {
    assertThat(Read.bytes("f", "Jeż a\n".getBytes("ISO-8859-2"), "encoding=ISO-8859-2").nodes())
        .containsExactly("Jeż", "a");
  }

  @Test
  void twoEncodingsInOneFileAreRefusedInEitherOrder() {
    String utf8 = new String("café\n".getBytes(UTF_8), WINDOWS);
    for (String mixed : List.of(utf8 + "café\n", "café\n" + utf8)) {
      assertThatThrownBy(() -> Read.bytes("f", mixed.getBytes(WINDOWS)))
          .hasMessageContaining("f, line 2")
          .hasMessageContaining("--encoding");
    }
  }

  @Test
  void filesJoinedEndToEndLoseTheirSecondMarkAndHeader() {
    Read read = Read.text(BOM + "edge,node\na,x\na,y\n" + BOM + "edge,node\nb,x\n");
    assertThat(read.edges()).containsExactly("a:x,y", "b:x");
    assertThat(read.report()).contains("1 repeat of the header");
  }

  @Test
  void whatIsNotTextIsNamed() {
    assertThatThrownBy(() -> Read.bytes("f", new byte[] {'P', 'K', 3, 4, 0}))
        .hasMessageContaining("Excel workbook");
    Read.assertRefused("a b\nc\0d\n", "line 2: a zero byte");
    Read.assertRefused("<!DOCTYPE html>\n<html>\n", "web page");
    Read.assertRefused("\n# nothing\n", "holds no edges");
  }

  @Test
  void aColumnFlagIsNotBlamedForAFileWithNoFirstRow() {
    for (String flag : List.of("edge-column=Nurse", "node-column=Day")) {
      Read.assertRefused("", "holds no edges", flag);
      Read.assertRefused("\n# nothing\n", "holds no edges", flag);
      Read.assertRefused("Nurse,\"Day\na,b\n", "line 1: a quote is not closed", flag);
      Read.assertRefused("# comment\n".repeat(100_000) + "Nurse,Day\na,b\n", "no table near", flag);
    }
  }
}
