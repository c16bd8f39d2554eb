package io.coverstream.stream.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.coverstream.core.Assignment;
import io.coverstream.stream.store.PreCommitStore;
import io.coverstream.stream.store.WritableStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

class JournalTest {
  private final PreCommitStore rows =
      new PreCommitStore(Stores.inMemoryKeyValueStore("rows").get());
  private final WritableStore store = new WritableStore(rows);
  private final Journal journal = new Journal(0);

  @Test
  void aPageKeepsEachEdgesNodesColorAndVeto() {
    append(5, true, 0, 200, 999_999);
    append(1L << 40, false, 7);

    assertThat(replay(new Journal(0)))
        .containsExactly("[0, 200, 999999] 5 true", "[7] 1099511627776 false");
  }

  @Test
  void pagesWaitForTheCommitOnlyOnceTheStoreHasHeardOfOne() {
    append(1, false, 1);
    assertThat(store.writes()).isOne();

    rows.flushCache();
    append(2, false, 2);
    append(3, false, 3);
    assertThat(store.writes()).isOne();
    rows.flushCache();
    assertThat(store.writes()).isEqualTo(2);
  }

  @Test
  void thePageOfAnAbortedTransactionIsNeverWritten() {
    rows.flushCache();
    append(1, false, 1);
    rows.clearCache();

    assertThat(replay(new Journal(0))).isEmpty();
  }

  @Test
  void anEdgeInTheSameMomentAsACheckpointStartsANewPage() {
    append(1, false, 1);
    journal.clear(store);
    append(2, false, 2);

    assertThat(replay(new Journal(0))).containsExactly("[2] 2 false");
  }

  @Test
  void aReplayedJournalStillCountsTowardTheNextCheckpoint() {
    rows.flushCache();
    for (int i = 0; i < 1_000; i++) {
      append(1, false, i);
    }
    Journal replayed = new Journal(0);
    replay(replayed);

    assertThat(replayed.bytes()).isBetween(journal.bytes(), 2 * journal.bytes());
  }

  private void append(long color, boolean vetoed, int... nodes) {
    journal.begin(store, 0);
    journal.append(
        store, null, nodes, nodes.length, new Assignment(1, color, 1, 1, vetoed), Totals.NONE);
  }

  private List<String> replay(Journal target) {
    rows.flushCache();
    List<String> edges = new ArrayList<>();
    for (Map.Entry<byte[], byte[]> page : store.list(Journal.prefix(0), Journal.prefix(0), 100)) {
      target.replay(
          page.getValue(),
          new Journal.Reader() {
            @Override
            public void edge(byte[] id, int[] nodes, long color, boolean vetoed, long time) {
              edges.add(Arrays.toString(nodes) + " " + color + " " + vetoed);
            }

            @Override
            public void change(JournaledChange change, long time) {
              edges.add(change.toString());
            }
          });
    }
    return edges;
  }
}
