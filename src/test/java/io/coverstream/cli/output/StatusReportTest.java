package io.coverstream.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StatusReportTest {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  @Test
  void theTotalsCountEveryHypergraphAndTheTableShowsAFirstPage() {
    assertThat(list(10_000, false))
        .contains(
            "Hypergraphs: 10000. Edges: 30000. Covers: 10000. The first 50 follow; --all lists them all.")
        .filteredOn(line -> line.startsWith("site"))
        .hasSize(50);
    assertThat(list(10_000, true)).filteredOn(line -> line.startsWith("site")).hasSize(10_000);
    assertThat(list(50, false)).contains("Hypergraphs: 50. Edges: 150. Covers: 50.");
  }

  @Test
  void theTimeOfAChangeIsNotShownAsThatOfTheLastEdge() {
    assertThat(overview("09:00", "10:00"))
        .contains("last edge       09:00", "last change     10:00");
    assertThat(overview("09:00", "09:00"))
        .contains("last edge       09:00")
        .noneMatch(line -> line.startsWith("last change"));
  }

  private static List<String> overview(String lastEdgeTime, String time) {
    StringWriter out = new StringWriter();
    new StatusReport(new PrintWriter(out))
        .overview(JSON.objectNode().put("lastEdgeTime", lastEdgeTime).put("time", time));
    return out.toString().lines().toList();
  }

  private static List<String> list(int count, boolean all) {
    List<JsonNode> rows =
        IntStream.range(0, count)
            .<JsonNode>mapToObj(
                n -> JSON.objectNode().put("id", "site" + n).put("edges", 3).put("covers", 1))
            .toList();
    StringWriter out = new StringWriter();
    new StatusReport(new PrintWriter(out)).list(JSON.objectNode(), rows, JSON.arrayNode(), all);
    return out.toString().lines().toList();
  }
}
