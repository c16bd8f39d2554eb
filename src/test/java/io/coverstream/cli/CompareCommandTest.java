package io.coverstream.cli;

import static io.coverstream.cli.ColorCommandTest.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.core.Coloring;
import io.coverstream.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class CompareCommandTest {
  @TempDir Path directory;

  private Cli compare(String name, String text, Object... flags) throws IOException {
    Path file = Files.writeString(directory.resolve(name), text);
    return Cli.run(
        Stream.concat(Stream.of("compare", file), Stream.of(flags)).map(String::valueOf).toList());
  }

  @Test
  void everyPolicyStandsBesideAnOptimumThatGreedyMisses() throws IOException {
    String text = "a\n".repeat(8) + "b\n".repeat(8);
    List<JsonNode> rows = json(compare("e.txt", text, "--json"));
    assertThat(rows.stream().map(row -> row.get("policy").asText()))
        .containsExactly("guarded", "det", "greedy", "random", "known-degree", "offline");
    assertThat(rows.get(2).toString())
        .contains("\"covers\":1,\"minDegree\":8,\"shareOfMinDegree\":0.125", "\"optimal\":false");
    assertThat(rows.get(5).toString()).contains("\"covers\":8,", "\"optimal\":true");
    assertThat(compare("e.txt", text).out()).containsPattern("offline +8 +100.0% +100.0% +optimal");
  }

  @Test
  void aTargetThatHelpsIsShownWithItsCommandAndGivesThoseCovers() throws IOException {
    String text =
        Cli.run("generate", "uniform", "--nodes", "20", "--edges", "400", "--size", "4")
            .succeeded()
            .out();
    Cli compared = compare("e.txt", text, "--json", "--search-seconds", "0");

    JsonNode with = json(compared).get(5);
    assertThat(with.get("policy").asText()).isEqualTo("guarded-with-target");
    assertThat(with.get("covers").asInt())
        .isGreaterThan(json(compared).get(0).get("covers").asInt());
    assertThat(compared.err())
        .contains("coverstream define ID --target-covers " + with.get("targetCovers") + " -- ");
    Coloring coloring =
        Coloring.ofNodeCount(20).targetCovers(with.get("targetCovers").asLong()).build();
    text.lines().forEach(line -> coloring.color(List.of(line.split(" ", -1))));
    assertThat(coloring.covers()).isEqualTo(with.get("covers").asLong());
    assertThat(compare("e.txt", "a b\n".repeat(9)).out()).doesNotContain("target");
  }

  @Test
  void belowTheBoundItClaimsNoOptimum() throws IOException {
    assertThat(compare("e.txt", "a b\nb c\na c\n", "--search-seconds", "0").out())
        .contains("best found")
        .doesNotContain("optimal");
  }

  @Test
  void aNodeThatNeverOccursGivesNoShares() throws IOException {
    Path plot = directory.resolve("p.svg");
    assertThat(json(compare("e.hgr", "1 2\n1\n", "--json", "--plot", plot)))
        .allMatch(row -> row.get("shareOfMinDegree").isNull());
    assertThat(plot).content(UTF_8).doesNotContain("NaN", "Infinity");
  }

  @Test
  void thePlotIsXmlWithEveryPolicyAndTheNameAsText() throws Exception {
    Path plot = directory.resolve("p.svg");
    compare("a&b 'c'.txt", "a b\n".repeat(500), "--plot", plot);
    Document svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(plot.toFile());
    assertThat(svg.getDocumentElement().getTextContent())
        .contains(
            "a&b 'c'.txt",
            "500 δ",
            "500 greedy",
            "guarded",
            "det",
            "random",
            "known-degree",
            "500 offline, optimal");
  }
}
