package io.coverstream.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coverstream.core.engine.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which nodes the unfinished colors lack, in a grid of bounded size. The scarcest nodes and the
 * nearest colors keep a row or a column each, since they decide the next cover. The rest share
 * bands, and a large cell is judged from an even sample.
 */
final class HeatMap {
  static final int ROWS = 28;
  static final int COLUMNS = 48;

  /** The most nodes, and the most colors, that one cell looks at. */
  private static final int SAMPLED_NODES = 128;

  private static final int SAMPLED_COLORS = 8;

  /** Consecutive ranks. */
  record Band(int first, int size) {
    int last() {
      return first + size - 1;
    }

    IntStream sample(int most) {
      int taken = Math.min(size, most);
      return IntStream.range(0, taken).map(i -> first + (int) ((2L * i + 1) * size / (2L * taken)));
    }
  }

  private HeatMap() {}

  static ObjectNode of(RankedSnapshot copy) {
    Engine engine = copy.engine();
    List<Band> rows = bands(copy.nodeCount(), ROWS);
    List<Band> columns = bands(copy.unfinished(), COLUMNS);
    ObjectNode json = Response.object();
    json.put(
        "sampled",
        rows.stream().anyMatch(row -> row.size() > SAMPLED_NODES)
            || columns.stream().anyMatch(column -> column.size() > SAMPLED_COLORS));
    ArrayNode heads = json.putArray("columns");
    for (Band column : columns) {
      heads
          .addObject()
          .put("color", copy.nearest(column.first()))
          .put("colors", column.size())
          .put("leastMissing", engine.missingNodes(copy.nearest(column.first())))
          .put("mostMissing", engine.missingNodes(copy.nearest(column.last())));
    }
    List<long[]> colors =
        columns.stream()
            .map(column -> column.sample(SAMPLED_COLORS).mapToLong(copy::nearest).toArray())
            .toList();
    ArrayNode lines = json.putArray("rows");
    for (Band row : rows) {
      int[] nodes = row.sample(SAMPLED_NODES).map(copy::scarcest).toArray();
      ArrayNode cells =
          lines
              .addObject()
              .put("name", copy.name(copy.scarcest(row.first())))
              .put("nodes", row.size())
              .put("leastDegree", engine.degree(copy.scarcest(row.first())))
              .put("mostDegree", engine.degree(copy.scarcest(row.last())))
              .putArray("missing");
      colors.forEach(column -> cells.add(missingShare(engine, nodes, column)));
    }
    return json;
  }

  /** Splits {@code count} ranks into {@code most} bands at most, the first half of them single. */
  static List<Band> bands(int count, int most) {
    int single = count <= most ? count : most / 2;
    List<Band> bands = new ArrayList<>();
    for (int next = 0; next < count; next += bands.get(bands.size() - 1).size()) {
      bands.add(new Band(next, next < single ? 1 : (count - next) / (most - bands.size())));
    }
    return bands;
  }

  /** Rounds up, so that one gap among many pairs still shows. */
  private static double missingShare(Engine engine, int[] nodes, long[] colors) {
    int gaps = 0;
    for (int node : nodes) {
      for (long color : colors) {
        gaps += engine.holds(node, color) ? 0 : 1;
      }
    }
    return Math.ceil(1000.0 * gaps / (nodes.length * colors.length)) / 1000;
  }
}
