package io.coverstream.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.coverstream.core.Policy;
import io.coverstream.core.bytes.RowDecoder;
import io.coverstream.core.bytes.RowEncoder;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** A checkpoint's rows one by one: those that are damaged, and those that must be deleted. */
class CheckpointRowsTest {
  private static final PolicySettings GREEDY = PolicySettings.of(Policy.GREEDY);
  private static final int BLOCK = 1;
  private static final int PAGE = 2;

  /** With a color in each of this many words, a node's block needs two parts. */
  private static final int WORDS = 8_000;

  private final TreeMap<byte[], byte[]> store = new TreeMap<>(Arrays::compareUnsigned);
  private final Engine engine = new Engine(1, GREEDY);

  @Test
  void aRowWithBytesLeftOverIsRefused() {
    saveColors(1);
    store.compute(key(BLOCK, 0, 0), (key, value) -> Arrays.copyOf(value, value.length + 1));

    assertRefused("a row is too long");
  }

  @Test
  void aRowWithNoContentIsRefused() {
    saveColors(1);
    for (byte[] value : new byte[][] {{}, {1}, {1, 0}}) {
      store.put(key(BLOCK, 0, 0), value);
      assertRefused("cannot be restored: a row is cut short");
    }
  }

  @Test
  void aBlockPastTheLastNodeIsRefused() {
    saveColors(1);
    store.put(key(BLOCK, 1, 0), store.get(key(BLOCK, 0, 0)));

    assertRefused("a block is past the last node");
  }

  @Test
  void aSetThatClaimsMoreThanItsRowHoldsIsRefusedBeforeItIsAllocated() {
    saveColors(1);
    // The version, no further part, a degree of 1, one color held, and a set of two pairs.
    store.put(key(BLOCK, 0, 0), Arrays.copyOf(new byte[] {1, 0, 1, 1, 2}, 14));

    assertRefused("a set is longer than its row");
  }

  @Test
  void aRecordThatLacksAPartIsRefused() {
    saveColors(WORDS);
    byte[] first = store.remove(key(BLOCK, 0, 0));
    assertRefused("a part is missing");

    store.put(key(BLOCK, 0, 0), first);
    store.remove(key(BLOCK, 0, 1));
    assertRefused("a part is missing");

    store.tailMap(key(PAGE, 0, 0)).clear();
    assertRefused("a part is missing");
  }

  @Test
  void aRecordThatShrinksLosesItsLaterPartsWithNoRestartBetween() {
    saveColors(WORDS);
    assertThat(store.get(key(BLOCK, 0, 1))).isNotNull();

    for (long color = 64L * WORDS; color >= 1; color--) {
      engine.replay(new int[1], 1, color, false);
    }
    save();

    assertThat(store.keySet()).containsExactly(key(0, 0, 0), key(BLOCK, 0, 0));
  }

  @Test
  void theRowOfAPageIsDeletedEvenIfManyPagesFinishBeforeTheNextCheckpoint() {
    saveColors(1);
    for (long color = 2; color <= 64 * 5; color++) {
      engine.replay(new int[1], 1, color, false);
    }
    save();

    assertThat(store.tailMap(key(PAGE, 0, 0))).isEmpty();
  }

  @Test
  void theBufferGrowsForWordsThatFollowNoVarint() {
    RowEncoder buffer = new RowEncoder(256);
    long[] words = LongStream.range(-100, 100).toArray();
    Arrays.stream(words).forEach(buffer::int64);
    RowDecoder in = new RowDecoder(buffer.toArray(), 0);

    assertThat(LongStream.generate(in::int64).limit(words.length).toArray()).isEqualTo(words);
  }

  /** Gives the node the first color of each of so many words. */
  private void saveColors(int words) {
    for (long word = 0; word < words; word++) {
      engine.replay(new int[1], 1, 64 * word + 1, false);
    }
    save();
  }

  private void save() {
    engine.checkpoint((key, value) -> store.compute(key, (same, old) -> value));
  }

  private void assertRefused(String reason) {
    assertThatIllegalStateException()
        .isThrownBy(
            () -> Engine.restore(Requirements.plain(1), GREEDY, store.entrySet().iterator()))
        .withMessageContaining(reason);
  }

  private static byte[] key(int kind, long number, int part) {
    return ByteBuffer.allocate(13).put((byte) kind).putLong(number).putInt(part).array();
  }
}
