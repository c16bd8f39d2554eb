package io.coverstream.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.files.text.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Files of kinds that no rule can read unasked, and files that are easily misread. */
class SayingWhatIsMeantTest {
  private static final Path FILES = Path.of("src/test/resources/formats");

  static Stream<Arguments> expected() throws IOException {
    try (CSVParser rows =
        CSVFormat.RFC4180.parse(Files.newBufferedReader(FILES.resolve("expected.csv")))) {
      return rows.getRecords().stream().skip(1).map(row -> Arguments.of((Object[]) row.values()));
    }
  }

  @ParameterizedTest
  @MethodSource("expected")
  void eachFileHasAWayIn(String file, String flags, int nodes, int edges, int minDegree)
      throws IOException {
    Read read = read(file, flags);

    assertThat(List.of(read.nodes().size(), read.edges().size(), (int) read.minDegree()))
        .containsExactly(nodes, edges, minDegree);
    assertThat(read.report()).doesNotContain("Warning");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bit_strings.txt | Every edge has only one node | 1,2,3,4,5",
        "colon_sections.txt | words with colons | 1,2,3",
        "listing_no_header.txt | stand in columns | host-ash,host-elm,host-fir",
        "repeated_heading.csv | 'Preferred' | Evening,Morning,Noon",
        "json_wrapped_records.json | has no array | barn,gate,pond",
        "json_nodes_as_objects.jsonl | are objects | jam,oats,tea"
      })
  void whatCannotBeDecidedIsSaidWithACommandThatWorks(String file, String said, String nodes)
      throws IOException {
    String message;
    try {
      message = read(file, "").report();
    } catch (InputException refused) {
      message = refused.getMessage();
    }

    assertThat(message).contains(said);
    assertThat(Read.commandsIn(message)).hasSizeBetween(1, 3);
    assertThat(String.join(",", read(file, Read.commandsIn(message).get(0)).nodes()))
        .isEqualTo(nodes);
  }

  @Test
  void aDozenNodesAreAllNamedSoThatAStrayColumnIsSeen() throws IOException {
    assertThat(read("matrix_stray_flag.csv", "").report())
        .contains("The nodes are 'Monday', 'Tuesday', 'Wednesday', 'Paid'.");
    assertThat(Read.text("a b c d e f g h i j k l m\n").report()).doesNotContain("The nodes are");
  }

  @Test
  void aCompoundIsNamedByItsValuesOrByItsHeadingAndItem() throws IOException {
    assertThat(read("node_of_two_columns.csv", "--node-column Day,Ward --compound-nodes").nodes())
        .containsExactly("Mon East", "Mon West", "Tue East", "Tue West");
    assertThat(
            Read.text(
                    "Name,Mon,Tue\nAl,late night,early\nBo,,early\n",
                    "node-column=2-3",
                    "compound-nodes")
                .edges())
        .containsExactly("Al:Mon late night,Tue early", "Bo:Tue early");
    Read.assertRefused(
        "Nurse,Day,Ward\nAl,Mon,East\nAl,Tue,\n",
        "line 3: 'Al,Tue,' has only some",
        "node-column=2-3",
        "compound-nodes");
  }

  @Test
  void aRowIsATotalOnlyIfItsNumbersAre() {
    String rows = "firm,oil,gas\nShell,1,0\nBP,1,1\n";

    assertThat(Read.text(rows + "Total,0,1\n").edges()).contains("Total:gas");
    assertThat(Read.text(rows + "Total,2,1\nAverage,1.0,0.5\n").edges()).hasSize(2);
    assertThat(
            Read.text(rows + "UK total,2,1\nEni,0,1\nOMV,0,1\nEU total,0,2\nGrand total,2,3\n")
                .edges())
        .hasSize(4);
  }

  @Test
  void recordsMayStandDeepBelowKeysAndHoldObjects() {
    String text =
        "{'n': 2, 'data': {'links': [{'a': 1}], 'edges': [{'id': 'x', 'items': [{'c': 7}, {'c': ['a', 'b']}]}]}, 'z': []}"
            .replace('\'', '"');

    assertThat(Read.text(text, "node-column=/items/*/c").edges()).containsExactly("x:7,a,b");
    Read.assertRefused(text, "leads nowhere", "node-column=/items/*/d");
    assertThat(
            Read.text("{\"id\":\"x\",\"items\":[{\"c\":\"a\"}]}", "node-column=/items/*/c").edges())
        .containsExactly("x:a");
  }

  private static Read read(String file, String flags) throws IOException {
    return Read.named(
        file,
        Files.readString(FILES.resolve(file)),
        Stream.of(flags.split(" ?--", -1))
            .skip(1)
            .map(flag -> flag.replaceFirst(" ", "="))
            .toArray(String[]::new));
  }
}
