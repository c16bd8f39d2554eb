package io.coverstream.http.query;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.advice.Ranking;
import io.coverstream.core.engine.Engine;
import io.coverstream.http.server.Response;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Which nodes the nearest colors lack, in a grid of bounded size. Colors that are mostly empty are
 * left out, since they lack nearly everything. The nodes that are lacked most get a row each, and
 * the rest share the last one.
 */
final class HeatMap {
  static final int ROWS = 20;
  static final int COLUMNS = 48;

  /** So many colors are shown however empty they are. */
  static final int MIN_COLUMNS = 8;

  private HeatMap() {}

  static ObjectNode of(Ranking ranking, IntFunction<String> names) {
    Engine engine = ranking.engine();
    long[] nearest = ranking.nearestFew(COLUMNS).toArray();
    long halfFull =
        Arrays.stream(nearest)
            .filter(color -> 2L * engine.missingNodes(color) <= engine.places())
            .count();
    long[] colors = Arrays.stream(nearest).limit(Math.max(MIN_COLUMNS, halfFull)).toArray();
    ObjectNode json = Response.object().put("sampled", false);
    json.put("omittedColors", ranking.unfinished() - colors.length);
    ArrayNode heads = json.putArray("columns");
    int[] lackedBy = new int[engine.nodeCount()];
    int[] unlisted = new int[colors.length];
    for (int i = 0; i < colors.length; i++) {
      int missing = engine.missingNodes(colors[i]);
      heads
          .addObject()
          .put("color", colors[i])
          .put("colors", 1)
          .put("leastMissing", missing)
          .put("mostMissing", missing);
      int[] gaps = ranking.gaps(colors[i]).toArray();
      // A gap counts for more in a color that is nearer to completion.
      int weight = colors.length - i;
      Arrays.stream(gaps).forEach(node -> lackedBy[node] += weight);
      unlisted[i] = gaps.length;
    }
    int[] nodes =
        IntStream.range(0, ranking.nodeCount())
            .mapToLong(rank -> (long) -lackedBy[ranking.scarcest(rank)] << Integer.SIZE | rank)
            .sorted()
            .mapToInt(packed -> ranking.scarcest((int) packed))
            .toArray();
    ArrayNode rows = json.putArray("rows");
    int lacked =
        (int) Arrays.stream(nodes).limit(ROWS - 1).filter(node -> lackedBy[node] > 0).count();
    int single = nodes.length <= ROWS ? nodes.length : lacked;
    for (int row = 0; row < single; row++) {
      ArrayNode cells = addRow(rows, engine, names, Arrays.copyOfRange(nodes, row, row + 1));
      for (int i = 0; i < colors.length; i++) {
        int gap = engine.holds(nodes[row], colors[i]) ? 0 : 1;
        cells.add((double) gap);
        unlisted[i] -= gap;
      }
    }
    if (single < nodes.length) {
      int[] rest = Arrays.copyOfRange(nodes, single, nodes.length);
      ArrayNode cells = addRow(rows, engine, names, rest);
      // Rounded up, so that one gap among many nodes still shows.
      Arrays.stream(unlisted)
          .forEach(gaps -> cells.add(Math.ceil(1000.0 * gaps / rest.length) / 1000));
    }
    return json;
  }

  private static ArrayNode addRow(
      ArrayNode rows, Engine engine, IntFunction<String> names, int[] nodes) {
    LongSummaryStatistics degrees =
        Arrays.stream(nodes).mapToLong(engine::degree).summaryStatistics();
    return rows.addObject()
        .put("name", names.apply(nodes[0]))
        .put("nodes", nodes.length)
        .put("leastDegree", degrees.getMin())
        .put("mostDegree", degrees.getMax())
        .putArray("missing");
  }
}
