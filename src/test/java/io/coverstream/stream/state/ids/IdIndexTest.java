package io.coverstream.stream.state.ids;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.core.bytes.RowEncoder;
import io.coverstream.stream.store.StoreReader;
import io.coverstream.stream.store.WritableStore;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdIndexTest {
  /** Small enough for a few thousand entries to fill three levels. */
  private static final int NODE_BYTES = 1 << 11;

  private final KeyValueStore<Bytes, byte[]> rows = Stores.inMemoryKeyValueStore("rows").get();
  private final WritableStore store = new WritableStore(rows);
  private final SplittableRandom random = new SplittableRandom(1);
  private int reads;
  private Runnable afterNextRead = () -> {};

  @ParameterizedTest
  @ValueSource(longs = {0, 5_000, 1 << 30})
  void everyStemGivesItsNewestValueWhateverTheHeapAndTheBatches(long heap) {
    Map<String, Long> model = new HashMap<>();
    IdIndex index = open(heap);
    for (long time = 1; time <= 200; time++) {
      Set<String> batch = new HashSet<>();
      for (int left = random.nextInt(time % 10 == 0 ? 1_000 : 20); left > 0; left--) {
        batch.add("id-" + random.nextInt(20_000));
      }
      put(index, batch, time, 0);
      for (String stem : batch) {
        model.put(stem, time);
      }
      index = time % 37 == 0 ? open(heap) : index;
    }

    for (int i = 0; i < 20_000; i++) {
      assertThat(valueOf(index, "id-" + i)).isEqualTo(model.get("id-" + i));
    }
    assertThat(index.heapBytes()).isLessThanOrEqualTo(2 * heap);
  }

  @Test
  void aNewStemSeldomCostsAReadAndNothingIsReadAtTheStart() {
    fill(open(1 << 30), 100, 500);
    reads = 0;
    IdIndex index = open(1 << 30);
    assertThat(valueOf(index, "new")).isNull();
    assertThat(reads).as("the nodes of one path").isBetween(2, 6);

    IntStream.range(0, 50_000).forEach(i -> valueOf(index, "warm-" + i));
    reads = 0;
    IntStream.range(0, 10_000).forEach(i -> valueOf(index, "new-" + i));
    assertThat(reads).isLessThan(100);
  }

  @Test
  void noBatchWritesMuchMoreThanTheOthersAndNoRowOutgrowsItsNode() {
    IdIndex index = open(1 << 30);
    List<Long> writes = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      long before = store.writes();
      fill(index, 1, 200);
      writes.add(store.writes() - before);
    }

    // Were all of a level to overflow together, one batch would write some 30 times the mean.
    assertThat(Collections.max(writes)).isLessThan(10 * store.writes() / writes.size());
    assertThat(store.list(new byte[0], new byte[0], Integer.MAX_VALUE))
        .allMatch(row -> row.getValue().length < NODE_BYTES);
  }

  @Test
  void expiredEntriesMakeRoomSoThatTheTrieStopsGrowing() {
    IdIndex index = open(1 << 30);
    for (long time = 1; time <= 2_000; time++) {
      put(index, List.of("id-" + time), time, time - 10);
    }

    assertThat(valueOf(index, "id-1990")).isEqualTo(1_990);
    assertThat(rows.approximateNumEntries()).isLessThanOrEqualTo(1 + IdIndexNode.MAX_TABLES);
  }

  @Test
  void rowsThatTheSweepDeletedLoseNoLaterEntry() {
    IdIndex index = open(1 << 30);
    for (long time = 1; time <= 100; time++) {
      long now = time;
      put(index, IntStream.range(0, 100).mapToObj(i -> now + "/" + i).toList(), time, 0);
      store.list(new byte[0], new byte[0], Integer.MAX_VALUE).stream()
          .filter(row -> IdIndex.isOlderThan(now - 20, row.getValue()))
          .forEach(row -> store.delete(row.getKey()));
    }

    for (IdIndex reader : List.of(index, open(0))) {
      assertThat(IntStream.range(8_000, 10_100))
          .allMatch(i -> Objects.equals(valueOf(reader, i / 100 + "/" + i % 100), i / 100L));
    }
  }

  @Test
  void aReaderFindsAStemThatMovesBetweenTwoOfItsReads() {
    IdIndex writer = open(1 << 30);
    put(writer, List.of("first"), 1, 0);
    put(writer, List.of("moves"), 2, 0);

    afterNextRead = () -> fill(writer, 1, 1_000);

    assertThat(valueOf(open(0), "moves")).isEqualTo(2);
  }

  private IdIndex open(long heap) {
    StoreReader watched =
        new StoreReader(
            rows,
            read -> {
              Object row = read.get();
              reads++;
              Runnable next = afterNextRead;
              afterNextRead = () -> {};
              next.run();
              return row;
            });
    IdIndex index = new IdIndex(3, watched, NODE_BYTES, random.split()::nextLong, null);
    index.limitHeap(heap);
    return index;
  }

  private void fill(IdIndex index, int batches, int size) {
    for (int i = 0; i < batches; i++) {
      put(index, random.longs(size).mapToObj(Long::toHexString).toList(), 3, 0);
    }
  }

  private void put(IdIndex index, Collection<String> stems, long time, long cutoff) {
    RowEncoder value = new RowEncoder(8).raw(Long.toString(time).getBytes(UTF_8));
    index.putAll(
        store,
        0,
        batch -> stems.forEach(stem -> batch.add(stem.getBytes(UTF_8), time, value)),
        cutoff);
  }

  private static Long valueOf(IdIndex index, String stem) {
    IdIndex.Entry entry = index.get(stem.getBytes(UTF_8));
    if (entry == null) {
      return null;
    }
    assertThat(new String(entry.value(), UTF_8)).isEqualTo(Long.toString(entry.time()));
    return entry.time();
  }
}
