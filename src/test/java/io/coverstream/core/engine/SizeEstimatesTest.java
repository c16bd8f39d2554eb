package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.core.Policy;
import io.coverstream.core.names.NodeNames;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * The job bounds its heap and times its checkpoints by these estimates. Each test asks that an
 * estimate is no less than the data itself, and not many times more.
 */
class SizeEstimatesTest {
  private static final PolicySettings GREEDY = PolicySettings.of(Policy.GREEDY);

  private final TreeMap<byte[], byte[]> store = new TreeMap<>(Arrays::compareUnsigned);

  @Test
  void aNodeCostsAReferenceUntilItsFirstEdgeAndAnObjectAfter() {
    int nodes = 10_000;
    Engine engine = new Engine(nodes, GREEDY);
    assertThat(engine.heapBytes()).isBetween(4L * nodes, 8L * nodes);

    engine.color(IntStream.range(0, nodes).toArray(), nodes);
    assertThat(engine.heapBytes()).isBetween(100L * nodes, 300L * nodes);
  }

  @Test
  void scatteredColorsOfManyNodesCountBeforeAndAfterARestore() {
    int nodes = 200;
    int words = 200;
    Engine engine = new Engine(nodes, GREEDY);
    int[] all = IntStream.range(0, nodes).toArray();
    for (long word = 0; word < words; word++) {
      engine.replay(all, nodes, 64 * word + 1, false);
    }
    long sets = 2L * Long.BYTES * words * nodes;

    assertThat(engine.heapBytes()).isBetween(sets, 3 * sets);
    assertEstimatesItsCheckpoint(engine);
    assertThat(
            Engine.restore(Requirements.plain(nodes), GREEDY, store.entrySet().iterator())
                .heapBytes())
        .isBetween(sets, 3 * sets);
  }

  @Test
  void unfinishedColorsCount() {
    int words = 500;
    Engine engine = new Engine(2, GREEDY);
    for (long color = 1; color <= 64L * words; color++) {
      engine.replay(new int[1], 1, color, false);
    }
    long counts = 64L * Integer.BYTES * words;

    assertThat(engine.heapBytes()).isBetween(counts, 3 * counts);
    assertEstimatesItsCheckpoint(engine);
  }

  @Test
  void listedNamesCountAndNumberedOnesDoNot() {
    List<String> names =
        IntStream.range(100_000, 101_000).mapToObj(i -> "x".repeat(14) + i).toList();

    assertThat(NodeNames.of(names).heapBytes()).isBetween(24L * names.size(), 60L * names.size());
    assertThat(NodeNames.numbered(1_000_000).heapBytes()).isBetween(1L, 100L);
  }

  private void assertEstimatesItsCheckpoint(Engine engine) {
    long estimate = engine.checkpointBytes();
    engine.checkpoint(store::put);
    long written =
        store.entrySet().stream()
            .mapToLong(row -> row.getKey().length + row.getValue().length)
            .sum();
    assertThat(estimate).isBetween(written / 2, written * 2);
  }
}
