package io.coverstream.http.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.coverstream.advice.Ranking;
import io.coverstream.core.Policy;
import io.coverstream.core.engine.Engine;
import io.coverstream.core.engine.PolicySettings;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HeatMapTest {
  private static final int NODES = 100;

  private final Engine engine = new Engine(NODES, PolicySettings.of(Policy.GUARDED));

  @Test
  void theNodesThatAreLackedGetTheRowsAndMostlyEmptyColorsAreLeftOut() {
    // Color c lacks the last c nodes. Twenty more colors have one node each.
    IntStream.rangeClosed(1, 30).forEach(color -> fill(color, NODES - color));
    IntStream.rangeClosed(31, 50).forEach(color -> fill(color, 1));

    JsonNode map = HeatMap.of(new Ranking(engine), Integer::toString);

    assertThat(map.get("columns")).hasSize(30);
    assertThat(map.get("omittedColors").asInt()).isEqualTo(20);
    assertThat(map.get("rows").findValuesAsText("name"))
        .hasSize(HeatMap.ROWS)
        .startsWith("99", "98");
    assertThat(map.at("/rows/1/missing")).map(JsonNode::asDouble).startsWith(0.0, 1.0, 1.0);
    JsonNode rest = map.get("rows").get(HeatMap.ROWS - 1);
    assertThat(rest.get("nodes").asInt()).isEqualTo(81);
    assertThat(rest.at("/missing/18").asDouble()).isZero();
    assertThat(rest.at("/missing/19").asDouble()).as("1 of 81").isEqualTo(0.013);
  }

  @Test
  void theNearestFewColorsAreShownHoweverEmptyTheyAre() {
    IntStream.rangeClosed(1, 20).forEach(color -> fill(color, color));

    JsonNode columns = HeatMap.of(new Ranking(engine), Integer::toString).get("columns");

    assertThat(columns.findValuesAsText("color"))
        .hasSize(HeatMap.MIN_COLUMNS)
        .startsWith("20", "19");
  }

  private void fill(long color, int nodes) {
    engine.replay(IntStream.range(0, nodes).toArray(), nodes, color, false);
  }
}
