package io.coverstream.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowWriterTest {
  private static String write(boolean json, Object value) {
    StringWriter out = new StringWriter();
    new RowWriter(new PrintWriter(out), json, "v").row(value);
    return out.toString();
  }

  private static String cell(Object value) throws IOException {
    return CSVParser.parse(write(false, value), CSVFormat.RFC4180).getRecords().get(1).get(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1+2", "@SUM(A1)", " =1", "\t1", "\r=1", "=\"a\",\"b\""})
  void aFormulaStaysText(String id) throws IOException {
    assertThat(cell(id)).isEqualTo("'" + id);
  }

  @ParameterizedTest
  @ValueSource(strings = {"e1", "-5", "a,b", "say \"hi\"", "two\nlines", "a;=1", "é $1"})
  void otherTextReadsBackAsItWas(String id) throws IOException {
    assertThat(cell(id)).isEqualTo(id);
  }

  @Test
  void csvCannotSteerATerminal() throws IOException {
    assertThat(cell("a\033[2J")).isEqualTo("a\\u001b[2J");
  }

  @Test
  void jsonKeepsTextExactly() throws IOException {
    String id = " =1\"\\\n\033é😀";
    JsonNode row = new ObjectMapper().readTree(write(true, List.of(id, 7L, true)));
    assertThat(row.get("v")).isEqualTo(new ObjectMapper().valueToTree(List.of(id, 7, true)));
  }
}
