package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.core.Policy;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What broken covers take, in the heap and in a checkpoint. */
class VacanciesTest {
  private static final PolicySettings GUARDED = PolicySettings.of(Policy.GUARDED);
  private static final int NODES = 200;

  @Test
  void aRunOfBrokenCoversTakesAFewBytesEachHoweverManyPlacesTheyLack() {
    Engine few = broken(300, 1);
    Engine many = broken(3_000, 1);

    assertThat(many.heapBytes() - few.heapBytes()).isLessThan(10 * 2_700);
  }

  @Test
  void scatteredOnesTakeAFewBitsAPlaceAndComeBackFromSmallRows() {
    Engine engine = broken(3_000, 2);
    TreeMap<byte[], byte[]> rows = new TreeMap<>(Arrays::compareUnsigned);
    engine.checkpoint(rows::put);

    Engine restored = Engine.restore(engine.requirements(), GUARDED, rows.entrySet().iterator());

    assertThat(engine.heapBytes()).isLessThan(1_500L * engine.places());
    assertThat(rows.values()).allMatch(row -> row.length < 66_000);
    assertThat(CheckpointTest.describe(restored)).isEqualTo(CheckpointTest.describe(engine));
    assertThat(restored.missing(2_999)).hasSize(NODES + 3 * 1_000);
    assertThat(restored.covers()).isEqualTo(1_500);
  }

  /** Breaks one in so many covers of one edge each, and then adds 1,000 nodes. */
  private static Engine broken(int covers, int oneIn) {
    Engine engine = new Engine(new Requirements(NODES, Map.of(), 0, true), GUARDED);
    int[] all = IntStream.range(0, NODES).toArray();
    IntStream.range(0, covers).forEach(edge -> engine.color(all, NODES));
    for (long color = 1; color <= covers; color += oneIn) {
      Streams.withdraw(engine, color, all, List.of());
    }
    engine.amend(new Amendment(List.of(), Collections.nCopies(1_000, 3)));
    return engine;
  }
}
